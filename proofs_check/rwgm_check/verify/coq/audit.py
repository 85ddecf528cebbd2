"""Whether a theorem compiles, says what it should, and assumes nothing but the real numbers."""

import re
from collections.abc import Sequence
from functools import reduce
from hashlib import sha256

from rwgm_check.verify.coq.compiler import Build, CoqFailure, coqc

#: Evaluation ties the sides of each claim. This guards what it cannot see, such as a precondition
#: that only very large cases fail. After a deliberate change to Paper.v, put in its new digest.
STATEMENTS = "817284eba34831c8"

STANDARD_AXIOMS = {
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "Classical_Prop.classic",
    "FunctionalExtensionality.functional_extensionality_dep",
}


def digest(build: Build) -> str:
    return sha256(" ".join(build.sources["Paper"].split()).encode()).hexdigest()[:16]


def _home(build: Build, name: str) -> str:
    for file, source in build.sources.items():
        if re.search(rf"^ *(Theorem|Lemma|Corollary|Example) {name}\b", source, re.M):
            build.compile(file)
            return file
    raise CoqFailure(f"no file proves {name}")


def _check(build: Build, statements: Sequence[str]) -> None:
    """Nothing is imported, so every axiom is printed with its module."""
    files, terms = {"Tie"}, []
    for name in statements:
        proof, example = (f"{_home(build, x)}.{x}" for x in (f"{name}_proof", f"{name}_example"))
        is_claim = re.search(rf"Definition {name} : claim", build.sources["Paper"])
        terms += [f"({proof} : {'Tie.is_true ' * bool(is_claim)}Paper.{name})", example]
        files |= {proof.split(".")[0], example.split(".")[0]}
    whole = reduce(lambda rest, term: f"conj {term} ({rest})", terms, "I")
    source = f"From Rwgm Require {' '.join(sorted(files))}.\nDefinition audited := {whole}.\n"
    printed = coqc(build.folder, "Audit", source + "Print Assumptions audited.\n")
    assumed = {line.split()[0] for line in printed.splitlines() if line[:1].strip()}
    if strange := assumed - STANDARD_AXIOMS - {"Axioms:", "Closed"}:
        raise CoqFailure(f"its proof assumes {', '.join(sorted(strange))}")


def audit(build: Build, statements: Sequence[str]) -> dict[str, str]:
    """Why each of these statements of Paper.v does not count as proved. Empty if all do."""
    if not statements:
        return {}
    if digest(build) != STATEMENTS:
        return dict.fromkeys(statements, f"Paper.v has changed: its digest is {digest(build)}")
    try:
        _check(build, statements)
    except CoqFailure as failure:
        if len(statements) == 1:
            return {statements[0]: f"{statements[0]}: {failure}"}
        half = len(statements) // 2  # an audit is slow, so the fault is sought by halves
        return audit(build, statements[:half]) | audit(build, statements[half:])
    return {}
