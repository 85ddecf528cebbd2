"""Results as JSON documents."""

from dataclasses import fields, is_dataclass
from typing import Any

from rwgm import Instance
from rwgm.algorithms.setting import Setting
from rwgm.files.json.instance_file import json_value, to_json


def document(result: object) -> Any:
    """Convert a result to JSON's types: a dataclass becomes an object, and a fraction a string.

    A field whose default is None is left out while it is None. The fields of a `Setting` are
    merged into the object that holds it.
    """
    if isinstance(result, Instance):
        return to_json(result)
    if isinstance(result, tuple | list):
        return [*map(document, result)]
    if isinstance(result, dict):
        return {key: document(value) for key, value in result.items()}
    if not is_dataclass(result):
        return json_value(result)
    members: dict[str, Any] = {}
    for member in fields(result):
        value = getattr(result, member.name)
        if isinstance(value, Setting):
            members |= document(value)
        elif value is not None or member.default is not None:
            members["lambda" if member.name == "lam" else member.name] = document(value)
    return members
