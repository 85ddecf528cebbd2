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
from rwgm_check.sweep.shards import FIRST_STATEMENTS, STATEMENTS, fingerprint
from rwgm_check.sweep.totals import Totals

FORMAT, VERSION = "rwgm sweep checkpoint", 1


def _checksum(content: dict[str, Any]) -> str:
    return sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


class Checkpoint:
    """`names` are the statements of the sweep: those that it began with, once it is loaded."""

    def __init__(self, path: Path, height: int, servers: int) -> None:
        check_target(path)
        self._path, self._size = path, (height, servers)
        self.names: tuple[str, ...] = STATEMENTS

    @cached_property
    def _fingerprint(self) -> str:
        return fingerprint(self.names)

    def save(self, totals: Totals) -> None:
        content = {
            "format": FORMAT,
            "version": VERSION,
            "height": self._size[0],
            "servers": self._size[1],
            "statements": self.names,
            "claims": self._fingerprint,
            "totals": totals.model_dump(),
        }
        text = json.dumps(content | {"checksum": _checksum(content)}, indent=1)
        write_atomically(self._path, text.encode())

    def load(self) -> Totals:
        """The saved totals, or none yet if there is no file. A refused file is left as it is."""
        if not self._path.exists():
            return Totals()
        with at(self._path):
            data = read_bytes(self._path)
            try:
                content = json.loads(decode(data))
            except (ValueError, RecursionError):
                raise InputError("the checkpoint is damaged: it is not valid JSON") from None
            self._check(content)
            try:
                return Totals.model_validate(content.get("totals"))
            except ValidationError:
                raise InputError("the checkpoint is damaged: its totals are not valid") from None

    def _check(self, content: Any) -> None:
        if not isinstance(content, dict) or content.get("format") != FORMAT:
            raise InputError("this is not a sweep's checkpoint")
        if content.get("version") != VERSION:
            raise InputError(
                f"this rwgm reads version {VERSION}, not {brief(content.get('version'))}"
            )
        if content.pop("checksum", None) != _checksum(content):
            raise InputError("the checkpoint is damaged: its checksum does not match")
        size = content.get("height"), content.get("servers")
        if size != self._size:
            raise InputError(f"the checkpoint is for --height {size[0]} --servers {size[1]}")
        names = content.get("statements", [*FIRST_STATEMENTS])
        if known := isinstance(names, list) and all(name in STATEMENTS for name in names):
            self.names = tuple(names)
        if not known or content.get("claims") != self._fingerprint:
            raise InputError("the checkpoint is for other claims than this rwgm checks")
