"""A sweep's totals on disk. Shards are added in order, so their count says where to go on."""

import json
from functools import cached_property
from hashlib import sha256
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from rwgm import InputError
from rwgm.exact.errors import at, brief
from rwgm.files.text import decode, read_bytes
from rwgm.files.writing import check_target, write_atomically
from rwgm_check.sweep.conjectures import ClaimsFile
from rwgm_check.sweep.shards import FIRST_STATEMENTS, STATEMENTS, fingerprint
from rwgm_check.sweep.totals import Totals

FORMAT = "rwgm sweep checkpoint"
VERSION = 1


def _checksum(content: dict[str, Any]) -> str:
    """The SHA-256 hash, in hexadecimal, of the content written as JSON with sorted keys."""
    return sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


class Checkpoint:
    """The file in which a sweep of one size keeps its progress.

    `names` are the ids of the statements to check. After `load`, they are those that the saved
    sweep began with. `file` defines them, if they are a user's.
    """

    def __init__(
        self, path: Path, height: int, servers: int, names: tuple[str, ...], file: ClaimsFile | None
    ) -> None:
        check_target(path)
        self._path = path
        self._height = height
        self._servers = servers
        self._file = file
        self.names = names

    @cached_property
    def _fingerprint(self) -> str:
        """The statements' fingerprint, which exposes progress saved by another version."""
        return fingerprint(self.names, self._file)

    def save(self, totals: Totals) -> None:
        """Atomically write the counts so far, with the instance size and the statements checked."""
        content = {
            "format": FORMAT,
            "version": VERSION,
            "height": self._height,
            "servers": self._servers,
            "statements": self.names,
            "claims": self._fingerprint,
            "totals": totals.model_dump(),
        }
        text = json.dumps(content | {"checksum": _checksum(content)}, indent=1)
        write_atomically(self._path, text.encode())

    def load(self) -> Totals:
        """The saved totals, or empty ones if there is no file. A refused file is left alone."""
        if not self._path.exists():
            return Totals()
        with at(self._path):
            data = read_bytes(self._path)
            try:
                content = json.loads(decode(data))
            except (ValueError, RecursionError):
                raise InputError("the checkpoint is damaged: it is not valid JSON") from None
            self._check_header(content)
            self._adopt_statements(content)
            try:
                return Totals.model_validate(content.get("totals"))
            except ValidationError:
                raise InputError("the checkpoint is damaged: its totals are not valid") from None

    def _check_header(self, content: Any) -> None:
        """Refuse content that is not a whole checkpoint of this version, for this size."""
        if not isinstance(content, dict) or content.get("format") != FORMAT:
            raise InputError("this is not a sweep's checkpoint")
        if content.get("version") != VERSION:
            raise InputError(
                f"this rwgm reads version {VERSION}, not {brief(content.get('version'))}"
            )
        if content.pop("checksum", None) != _checksum(content):
            raise InputError("the checkpoint is damaged: its checksum does not match")
        height, servers = content.get("height"), content.get("servers")
        if (height, servers) != (self._height, self._servers):
            raise InputError(f"the checkpoint is for --height {height} --servers {servers}")

    def _adopt_statements(self, content: dict[str, Any]) -> None:
        """Set `names` to the statement ids in the checkpoint. Refuse unknown or changed ones."""
        names = content.get("statements", [*FIRST_STATEMENTS])
        if self._file:
            if content.get("claims") == self._fingerprint:
                return
            raise InputError(
                f"the checkpoint is not for the claims of {self._file.path.name} as they are now"
            )
        if isinstance(names, list) and all(name in STATEMENTS for name in names):
            self.names = tuple(names)
            if content.get("claims") == self._fingerprint:
                return
        raise InputError(
            "the checkpoint is for other claims than this rwgm checks; did it begin with --claims?"
        )
