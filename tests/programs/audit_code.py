"""Print, as JSON, what the installed Python costs the proofs about it.

`lost` has each claim that the audit no longer takes for proved, with the reason. The audit names
only the first proof that breaks. So `broken` has the reason for every file whose own proof breaks,
with the claims that need that file.
"""

import json
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from rwgm_check.coq.audit import audit, files_that_prove, is_about_the_code
from rwgm_check.coq.compiler import Build, CoqFailure
from rwgm_check.coq.shipped import blame, translate
from rwgm_check.coq.theorems import THEOREMS, statements_of


@cache
def with_requirements(file):
    """The file, and all that it requires, directly or not."""
    return {file}.union(*map(with_requirements, build.required_by(file)))


program = translate()
of_the_code = {claim: list(filter(is_about_the_code, statements_of(claim))) for claim in THEOREMS}
with TemporaryDirectory() as folder:
    build = Build(Path(folder))
    faults = audit(build, sorted(set().union(*of_the_code.values())))
    lost = {claim: faults[s] for claim, names in of_the_code.items() for s in names if s in faults}
    broken = {}
    for claim, statements in of_the_code.items():
        proofs = [file for s in statements for file in files_that_prove(build, s)]
        for file in set().union(*map(with_requirements, proofs)):
            try:
                build.compile(file)
            except CoqFailure as failure:
                if failure.file == file:
                    broken.setdefault(blame(failure, build, program), []).append(claim)
print(json.dumps({"lost": lost, "broken": broken}))
