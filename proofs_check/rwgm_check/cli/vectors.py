"""`rwgm vectors`: known answers for tests that run without Python."""

from pathlib import Path
from typing import Annotated

import typer

from rwgm import InputError
from rwgm.files.writing import write_atomically
from rwgm_check.cli import options
from rwgm_check.cli.output import print_json, say
from rwgm_check.oracle.vectors.answers import files


def command(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Made if it is missing.")],
    json: options.Json = False,
) -> None:
    """Write known-answer files with their JSON Schemas."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be made: {error.strerror}") from None
    written = []
    for name, content in files():
        write_atomically(folder / name, content)
        written.append(str(folder / name))
    if json:
        print_json({"files": written})
    else:
        say("\n".join(written))
