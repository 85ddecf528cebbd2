"""Whether a theorem compiles, says what it should, and assumes nothing but the real numbers.

A *trusted* file is Coq text that no proof checks, so that a reader has to. A *statement* `s` is a
`claim` or a `Prop` that a trusted file defines. The other files must supply `s_proof`, and also
`s_example`, which shows that its hypotheses can be met. The statements of Shipped.v, which are
about the translated Python, share one example.
"""

import re
from collections.abc import Sequence
from hashlib import sha256

from rwgm_check.coq.agreement import check_primitives
from rwgm_check.coq.compiler import Build, CoqFailure, coqc
from rwgm_check.coq.shipped import blame, compile_translation

TRUSTED = ("Paper", "Python", "Shipped", "Tie", "Agreement")

#: Comparing with the Python cannot see every change, such as a precondition that only very large
#: cases fail. After a deliberate change to a trusted file, put the new digest here.
DIGEST = "530247cc2888b3d7"

#: For a statement `s` that is a `Prop`, the type of its example is `s` with this ending.
EXAMPLE_TYPE = "_is_not_vacuous"

STANDARD_AXIOMS = {
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "Classical_Prop.classic",
    "FunctionalExtensionality.functional_extensionality_dep",
}


def digest(build: Build) -> str:
    """A hash of the trusted files, which ignores their comments and layout."""
    texts = (" ".join(build.sources[file].split()) for file in TRUSTED)
    return sha256("\n".join(texts).encode()).hexdigest()[:16]


def _file_that_proves(build: Build, theorem: str) -> str:
    """Return the name of the file in which this theorem or example is proved."""
    for file, source in build.sources.items():
        if re.search(rf"^ *(Theorem|Lemma|Corollary|Example) {theorem}\b", source, re.M):
            return file
    raise CoqFailure(f"no file proves {theorem}")


def is_about_the_code(statement: str) -> bool:
    """Whether the statement is about the translated Python."""
    return statement.startswith("shipped_")


def _required_theorems(build: Build, statement: str) -> dict[str, str]:
    """Return the names of the statement's proof and example, each with its required type."""
    proof, example = f"{statement}_proof", f"{statement}_example"
    for file in TRUSTED:
        if found := re.search(rf"Definition {statement} : (claim|Prop)\b", build.sources[file]):
            name = f"Rwgm.{file}.{statement}"
            if is_about_the_code(statement):
                return {proof: name, "some_games_example": "Rwgm.Shipped.some_games"}
            if found[1] == "Prop":
                return {proof: name, example: name + EXAMPLE_TYPE}
            has_a_case = f"exists x, Rwgm.Paper.require {name} x = true"
            return {proof: f"Rwgm.Tie.is_true {name}", example: has_a_case}
    raise CoqFailure(f"no trusted file states {statement}")


def files_that_prove(build: Build, statement: str) -> list[str]:
    """The names of the files with the statement's proof and its example."""
    return [_file_that_proves(build, theorem) for theorem in _required_theorems(build, statement)]


def _check(build: Build, statements: Sequence[str]) -> None:
    """Raise `CoqFailure` unless each statement's compiled proof and example have the right types.

    They may rest on the standard axioms only.
    """
    build.compile("Tie")
    files = {"Tie"}
    conjunction = "I"
    for statement in statements:
        for theorem, required in _required_theorems(build, statement).items():
            file = _file_that_proves(build, theorem)
            files.add(file)
            conjunction = f"conj (Rwgm.{file}.{theorem} : {required})\n({conjunction})"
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


def _unsound(build: Build, statements: Sequence[str]) -> dict[str, str]:
    """The statements that fail `_check`, each with the reason."""
    try:
        if statements:
            _check(build, statements)
    except CoqFailure as failure:
        if len(statements) == 1:
            return {statements[0]: str(failure)}
        half = len(statements) // 2  # a check is slow, so the fault is sought by halves
        return _unsound(build, statements[:half]) | _unsound(build, statements[half:])
    return {}


def _not_compiling(build: Build, statements: Sequence[str]) -> dict[str, CoqFailure]:
    """Return the statements whose proof or example does not compile, each with the failure."""
    failures = {}
    for statement in statements:
        try:
            for file in files_that_prove(build, statement):
                build.compile(file)
        except CoqFailure as failure:
            failures[statement] = failure
    return failures


def _not_of_the_code(build: Build, statements: Sequence[str]) -> dict[str, str]:
    """Translate the Python, and return the statements about it that fail, each with the reason.

    All fail if the translation does not compile, or disagrees with CPython on the samples.
    """
    if not statements:
        return {}
    try:
        program = compile_translation(build)
        failures = _not_compiling(build, statements)
        reasons = {name: blame(failure, build, program) for name, failure in failures.items()}
    except CoqFailure as failure:
        return dict.fromkeys(statements, str(failure))
    try:
        check_primitives(build, program)
    except CoqFailure as failure:
        return dict.fromkeys(statements, str(failure)) | reasons
    return reasons


def audit(build: Build, statements: Sequence[str]) -> dict[str, str]:
    """Check the proofs of these statements, and return the reason for each that fails.

    A proof must compile, prove the unchanged statement, and use only standard axioms.
    """
    if statements and digest(build) != DIGEST:
        files = ", ".join(f"{file}.v" for file in TRUSTED)
        reasons = dict.fromkeys(
            statements, f"one of {files} has changed: the digest is {digest(build)}"
        )
    else:
        of_the_model = [name for name in statements if not is_about_the_code(name)]
        failures = _not_compiling(build, of_the_model)
        reasons = {name: str(failure) for name, failure in failures.items()}
        reasons |= _not_of_the_code(build, list(filter(is_about_the_code, statements)))
        reasons |= _unsound(build, [name for name in statements if name not in reasons])
    return {name: f"{name} is not proved: {reason}" for name, reason in reasons.items()}
