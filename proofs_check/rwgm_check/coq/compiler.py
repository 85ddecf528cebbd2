"""Running Coq's compiler on a copy of the proofs, in a folder of its own.

From version 9 on, Coq is called Rocq, and may have `rocq compile` in place of `coqc`.
"""

import os
import re
import shutil
import subprocess
from pathlib import Path

from rwgm import InputError
from rwgm.exact.errors import RwgmError
from rwgm_check.errors import EngineDied

THEORIES = Path(__file__).with_name("theories")
SECONDS = 3600  # for one file; each needs a few
HEAP = {"OCAMLRUNPARAM": "s=256k,o=400,h=16M"}  # coqc's own setting is slow to start small files
INNERMOST_COMMENT = re.compile(r"\(\*(?:(?!\(\*).)*?\*\)", re.S)


class CoqFailure(RwgmError):
    """Why something is not proved. If Coq refused a file, this says which, and at which line."""

    def __init__(self, reason: str, file: str = "", line: int = 0) -> None:
        super().__init__(reason)
        self.file = file
        self.line = line


def compiler_command() -> list[str] | None:
    """Return the command that runs Coq's compiler, or None if the PATH has none."""
    if shutil.which("coqc"):
        return ["coqc"]
    if shutil.which("rocq"):
        return ["rocq", "compile"]
    return None


def require_coq() -> list[str]:
    """Return the command that runs Coq's compiler, or raise an error that says how to get it."""
    command = compiler_command()
    if command is None:
        raise InputError(
            "--coq needs coqc or rocq, and neither is on the PATH. Install Coq 8.16 or Rocq 9.2: "
            "`apt install coq`, or `opam install rocq-core rocq-stdlib`"
        )
    return command


def coqc(folder: Path, name: str, source: str | None = None) -> str:
    """Compile a file of the folder, written first if the source is given. Returns its output."""
    if source is not None:
        (folder / f"{name}.v").write_text(source, "utf-8")
    compiler = require_coq()
    program = compiler[0]
    # No one spelling of the library's names is free of warnings in every version.
    command = [*compiler, "-q", "-noglob", "-w", "-all", "-Q", ".", "Rwgm", f"{name}.v"]
    try:
        done = subprocess.run(
            command,
            cwd=folder,
            env=HEAP | os.environ,
            capture_output=True,
            timeout=SECONDS,
            check=False,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise EngineDied(f"{program} gave no answer on {name}.v: {error}") from None
    if done.returncode < 0 or (done.returncode and b"Error" not in done.stderr):
        raise EngineDied.of(f"{program}, at work on {name}.v,", done.returncode)
    if done.returncode:
        said = " ".join(done.stderr.decode(errors="replace").split())
        line = re.search(r", lines? (\d+)", said)
        reason = f"{name}.v does not compile: {said[-300:]}"
        raise CoqFailure(reason, name, int(line[1]) if line else 0)
    return done.stdout.decode(errors="replace")


def without_comments(source: str) -> str:
    """Return Coq source with its comments blanked out. All else keeps its line and column."""
    while INNERMOST_COMMENT.search(source):
        source = INNERMOST_COMMENT.sub(lambda comment: re.sub(".", " ", comment[0]), source)
    return source


class Build:
    """A copy of the Coq files in a folder. Each is compiled once, after those that it requires."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._failures: dict[str, CoqFailure | None] = {}
        files = sorted(THEORIES.rglob("*.v"))
        #: Each file's text by its name. Coq is given this very text, which the audit also reads.
        self.sources: dict[str, str] = {}
        for file in files:
            self.add(file.stem, without_comments(file.read_text("utf-8")))

    def add(self, name: str, source: str) -> None:
        """Write a file into the folder, in place of any of that name that did not compile."""
        self.sources[name] = source
        self._failures.pop(name, None)
        (self.folder / f"{name}.v").write_text(source, "utf-8")

    def stop(self) -> None:
        """Make every later call of `compile` fail. A compiler that is already running goes on."""
        self._failures |= dict.fromkeys(self.sources, CoqFailure("the run was stopped"))

    def required_by(self, name: str) -> list[str]:
        """The files of ours that this one requires directly."""
        lines = re.findall(r"From Rwgm Require\b([^.]*)\.", self.sources[name])
        return [word for word in " ".join(lines).split() if word in self.sources]

    def compile(self, name: str) -> None:
        """Compile this file and all that it requires, or raise the first `CoqFailure`."""
        if name not in self._failures:
            self._failures[name] = None
            try:
                for needed in self.required_by(name):
                    self.compile(needed)
                coqc(self.folder, name)
            except CoqFailure as failure:
                self._failures[name] = failure
        if earlier := self._failures[name]:
            raise earlier
