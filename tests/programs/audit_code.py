"""Print, as JSON, each claim that the installed Python costs its proof, with the reason.

The argument is a folder in which the model is compiled already, since it does not depend on the
Python. The test that calls this has pickled its `Build` there.
"""

import json
import pickle
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from rwgm_check.verify.coq.audit import audit, is_about_the_code
from rwgm_check.verify.coq.theorems import THEOREMS, statements_of

model = Path(sys.argv[1])
build = pickle.loads((model / "build.pickle").read_bytes())
of_the_code = {claim: list(filter(is_about_the_code, statements_of(claim))) for claim in THEOREMS}
with TemporaryDirectory() as folder:
    build.folder = Path(shutil.copytree(model, folder, dirs_exist_ok=True))
    faults = audit(build, sorted(set().union(*of_the_code.values())))
lost = {claim: faults[s] for claim, names in of_the_code.items() for s in names if s in faults}
print(json.dumps(lost))
