"""From bytes on disk to text, and from text to JSON with its numbers intact."""

import codecs
import json
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from rwgm.exact.errors import InputError, brief
from rwgm.exact.numbers import MAX_DIGITS
from rwgm.machine.memory import VALUE, require_memory
from rwgm.metrics.arguments import wrong_kind

MAX_BYTES = 256 * 2**20
STANDARD_INPUT = Path("-")


def as_path(value: Any, name: str, example: str) -> Path:
    """An argument as a path. If it is none, the refusal gives its name and the example call."""
    with suppress(TypeError):
        path = Path(value)
        if "\0" not in str(path):
            return path
    raise wrong_kind(name, value, "the path of a file", example)


def read_bytes(path: Path) -> bytes:
    """The bytes of a file. Raises `InputError` if it cannot be read, or is past `MAX_BYTES`."""
    try:
        with path.open("rb") as file:
            # In pieces, since one read of the whole limit would reserve that much memory.
            pieces = iter(lambda: file.read(2**20), b"")
            data = b"".join(islice(pieces, MAX_BYTES // 2**20 + 1))
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"the file is larger than the limit of {MAX_BYTES // 2**20} MiB")
    return data


def decode(data: bytes) -> str:
    """Decode UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and refuse any other."""
    encoding = json.detect_encoding(data)
    try:
        return codecs.decode(data, encoding).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"line {line}: not valid {encoding} text; save it as UTF-8") from None


@dataclass(frozen=True, slots=True)
class Numeral:
    """A JSON number as it was written. It is read, or refused, where its place is known."""

    text: str

    def __repr__(self) -> str:
        return self.text


def _dict_of_unique_keys(members: list[tuple[str, object]]) -> dict[str, object]:
    """The members of a JSON object as a dict. A repeated key is refused."""
    for key, times in Counter(key for key, _ in members).items():
        if times > 1:
            raise InputError(f"the key {brief(key)} appears {times} times in one object")
    return dict(members)


def parse_json(text: str) -> object:
    """Parse JSON without rounding a number or dropping a repeated key.

    Any number but an integer of ordinary length comes as a `Numeral`.
    """
    values = text.count(",")
    require_memory(2 * len(text) + VALUE * values, f"its {values:,} values")
    try:
        return json.loads(
            text,
            parse_float=Numeral,
            parse_constant=Numeral,
            parse_int=lambda digits: int(digits) if len(digits) <= MAX_DIGITS else Numeral(digits),
            object_pairs_hook=_dict_of_unique_keys,
        )
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: not valid JSON: {error.msg}") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
