"""A sweep's totals on disk. Shards are added in order, so their count says where to go on."""

import json
from hashlib import sha256
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from rwgm import InputError
from rwgm.exact.errors import at, brief
from rwgm.files.text import decode, read_bytes
from rwgm.files.writing import check_target, write_atomically
from rwgm_check.sweep.shards import fingerprint
from rwgm_check.sweep.totals import Totals

FORMAT, VERSION = "rwgm sweep checkpoint", 1


def _checksum(content: dict[str, Any]) -> str:
    return sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


class Checkpoint:
    def __init__(self, path: Path, height: int, servers: int) -> None:
        check_target(path)
        self._path = path
        self._header = {
            "format": FORMAT,
            "version": VERSION,
            "height": height,
            "servers": servers,
            "claims": fingerprint(),
        }

    def save(self, totals: Totals) -> None:
        content = self._header | {"totals": totals.model_dump()}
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
        if size != (self._header["height"], self._header["servers"]):
            raise InputError(f"the checkpoint is for --height {size[0]} --servers {size[1]}")
        if content.get("claims") != self._header["claims"]:
            raise InputError("the checkpoint is for other claims than this rwgm checks")
