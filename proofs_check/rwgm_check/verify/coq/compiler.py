"""Running `coqc` on a copy of the proofs, in a folder of its own."""

import os
import re
import shutil
import subprocess
from pathlib import Path

from rwgm import InputError
from rwgm.exact.errors import RwgmError
from rwgm_check.verify.evidence import EngineDied

THEORIES = Path(__file__).parents[2] / "coq"
SECONDS = 3600  # for one file; each needs a few
HEAP = {"OCAMLRUNPARAM": "s=256k,o=400,h=16M"}  # coqc's own setting is slow to start small files


class CoqFailure(RwgmError):
    """Coq refused a file."""


def require_coq() -> None:
    if not shutil.which("coqc"):
        raise InputError(
            "--coq needs coqc, which is not on the PATH. Install Coq 8.16: "
            "`apt install coq` on Debian 12, or `opam install coq.8.16.1`"
        )


def coqc(folder: Path, name: str, source: str | None = None) -> str:
    """Compile a file of the folder, written first if the source is given. Returns its output."""
    if source is not None:
        (folder / f"{name}.v").write_text(source, "utf-8")
    command = ["coqc", "-q", "-noglob", "-Q", ".", "Rwgm", f"{name}.v"]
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
        raise EngineDied(f"coqc gave no answer on {name}.v: {error}") from None
    if done.returncode < 0 or (done.returncode and b"Error" not in done.stderr):
        raise EngineDied.of(f"coqc, at work on {name}.v,", done.returncode)
    if done.returncode:
        said = " ".join(done.stderr.decode(errors="replace").split())[-300:]
        raise CoqFailure(f"{name}.v does not compile: {said}")
    return done.stdout.decode(errors="replace")


def without_comments(source: str) -> str:
    return re.sub(r"\(\*.*?\*\)", "", source, flags=re.S)


class Build:
    """Compiles each file once, after those that it requires."""

    def __init__(self, folder: Path) -> None:
        self.folder, self._failures = folder, dict[str, CoqFailure | None]()
        files = sorted(THEORIES.rglob("*.v"))
        self.sources = {file.stem: without_comments(file.read_text("utf-8")) for file in files}
        for file in files:
            shutil.copyfile(file, folder / file.name)

    def stop(self) -> None:
        """Start on no further file."""
        self._failures |= dict.fromkeys(self.sources, CoqFailure("the run was stopped"))

    def compile(self, name: str) -> None:
        if name not in self._failures:
            self._failures[name] = None
            try:
                lines = re.findall(r"From Rwgm Require\b([^.]*)\.", self.sources[name])
                for needed in (word for word in " ".join(lines).split() if word in self.sources):
                    self.compile(needed)
                coqc(self.folder, name)
            except CoqFailure as failure:
                self._failures[name] = failure
        if earlier := self._failures[name]:
            raise earlier
