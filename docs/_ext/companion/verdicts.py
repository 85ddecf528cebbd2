"""A real run of `rwgm verify`, and the page that each claim is on."""

import pickle
import re
from collections.abc import Collection
from hashlib import sha256
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.errors import ExtensionError

import rwgm.paper
from rwgm.machine.cores import usable_cores
from rwgm_check.coq.compiler import compiler_command
from rwgm_check.verify.report.records import Result
from rwgm_check.verify.run import verify

ROOT = Path(__file__).parents[3]
HAS_COQ = compiler_command() is not None

#: The modules of `rwgm.paper`, in the reading order that its docstring gives.
PAPER_MODULES = re.findall(r"^    (\w+)", rwgm.paper.__doc__, re.M)

entries: dict[str, Result] = {}
pages: dict[str, str] = {}


def find_pages(folder: Path, ids: Collection[str]) -> dict[str, str]:
    """Each claim must be on exactly one page, and each page may name only claims that exist."""
    found: dict[str, str] = {}
    for path in sorted(folder.rglob("*.md")):
        page = path.relative_to(folder).with_suffix("").as_posix()
        uses = re.findall(r"^```\{(claims|counterexample)\}(.*)", path.read_text("utf-8"), re.M)
        for directive, name in ((d, name) for d, names in uses for name in names.split()):
            if name not in ids:
                raise ExtensionError(f"{page} names the claim {name}, which does not exist")
            if directive == "claims" and found.setdefault(name, page) != page:
                raise ExtensionError(f"the claim {name} is on both {found[name]} and {page}")
    if missing := [name for name in ids if name not in found]:
        raise ExtensionError(f"these claims have no page: {', '.join(missing)}")
    return found


def load(app: Sphinx) -> None:
    """The run is reused for as long as no source file changes."""
    from rwgm_specs.registry import claims

    pages.update(find_pages(Path(app.srcdir), claims()))
    sources = sorted(
        p
        for room in ("reference", "specs", "proofs_check")
        for p in (ROOT / room).rglob("*.*")
        if p.suffix in (".py", ".v")
    )
    digest = sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:16]
    saved = Path(app.doctreedir) / f"verify-{digest}-{HAS_COQ}.pickle"
    if not saved.exists():
        if not (report := verify(coq=HAS_COQ, workers=min(usable_cores(), 4))).passed:
            raise ExtensionError("`rwgm verify` fails; run it to see why")
        saved.parent.mkdir(parents=True, exist_ok=True)
        saved.write_bytes(pickle.dumps(report.claims))
    entries.update({entry.id: entry for entry in pickle.loads(saved.read_bytes())})


def address(name: str, here: str) -> str:
    """A link to a claim's card from the page `here`."""
    return f"{'../' * here.count('/')}{pages[name]}.html#claim-{name}"
