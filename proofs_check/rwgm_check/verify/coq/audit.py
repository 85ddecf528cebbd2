"""Whether a theorem compiles, says what it should, and assumes nothing but the real numbers.

A *trusted* file is Coq text that no proof checks, so that a reader has to. A *statement* `s` is a
`claim` or a `Prop` that a trusted file defines. The other files must supply `s_proof`, and also
`s_example`, which shows that its hypotheses can be met.
"""

import re
from collections.abc import Sequence
from hashlib import sha256

from rwgm_check.verify.coq.compiler import Build, CoqFailure, coqc

TRUSTED = ("Paper", "Tie")

#: Comparing with the Python cannot see every change, such as a precondition that only very large
#: cases fail. After a deliberate change to a trusted file, put the new digest here.
DIGEST = "1737e43413320ee9"

#: For a statement `s` that is a `Prop`, the type of its example is `s` with this ending.
EXAMPLE_TYPE = "_is_not_vacuous"

STANDARD_AXIOMS = {
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "Classical_Prop.classic",
    "FunctionalExtensionality.functional_extensionality_dep",
}


def digest(build: Build) -> str:
    """Return a hash of the trusted files, which ignores their comments and layout."""
    texts = (" ".join(build.sources[file].split()) for file in TRUSTED)
    return sha256("\n".join(texts).encode()).hexdigest()[:16]


def _file_that_proves(build: Build, theorem: str) -> str:
    """Return the name of the file in which this theorem or example is proved."""
    for file, source in build.sources.items():
        if re.search(rf"^ *(Theorem|Lemma|Corollary|Example) {theorem}\b", source, re.M):
            return file
    raise CoqFailure(f"no file proves {theorem}")


def _required_types(build: Build, statement: str) -> tuple[str, str]:
    """Return the Coq types that the statement's proof and its example must have."""
    for file in TRUSTED:
        if found := re.search(rf"Definition {statement} : (claim|Prop)\b", build.sources[file]):
            name = f"Rwgm.{file}.{statement}"
            if found[1] == "Prop":
                return name, name + EXAMPLE_TYPE
            return f"Rwgm.Tie.is_true {name}", f"exists x, Rwgm.Paper.require {name} x = true"
    raise CoqFailure(f"no trusted file states {statement}")


def _check(build: Build, statements: Sequence[str]) -> None:
    """Raise `CoqFailure` unless each statement has a proof and an example of the right types.

    They may rest on the standard axioms only.
    """
    files = set[str]()
    conjunction = "I"
    for statement in statements:
        theorems = f"{statement}_proof", f"{statement}_example"
        for theorem, required in zip(theorems, _required_types(build, statement), strict=True):
            file = _file_that_proves(build, theorem)
            files.add(file)
            conjunction = f"conj (Rwgm.{file}.{theorem} : {required})\n({conjunction})"
    files.add("Tie")
    for file in sorted(files):
        build.compile(file)
    # Nothing is imported, so every axiom is printed with its module.
    source = (
        f"From Rwgm Require {' '.join(sorted(files))}.\n"
        f"Definition audited := {conjunction}.\n"
        "Print Assumptions audited.\n"
    )
    printed = coqc(build.folder, "Audit", source)
    assumed = {line.split()[0] for line in printed.splitlines() if line[:1].strip()}
    if strange := assumed - STANDARD_AXIOMS - {"Axioms:", "Closed"}:
        raise CoqFailure(f"its proof assumes {', '.join(sorted(strange))}")


def audit(build: Build, statements: Sequence[str]) -> dict[str, str]:
    """Return, for each of these statements that does not count as proved, the reason."""
    if not statements:
        return {}
    if digest(build) != DIGEST:
        files = " or ".join(f"{file}.v" for file in TRUSTED)
        return dict.fromkeys(statements, f"{files} has changed: the digest is {digest(build)}")
    try:
        _check(build, statements)
    except CoqFailure as failure:
        if len(statements) == 1:
            return {statements[0]: f"{statements[0]}: {failure}"}
        half = len(statements) // 2  # an audit is slow, so the fault is sought by halves
        return audit(build, statements[:half]) | audit(build, statements[half:])
    return {}
