"""The control groups of this process, which is where Linux keeps a container's limits."""

from collections.abc import Iterator
from pathlib import Path, PurePosixPath

ROOT = Path("/")


def read_words(file: Path) -> list[str]:
    """The words of one of the kernel's files, or none if it cannot be read."""
    return [word for line in _lines(file) for word in line.split()]


def _lines(file: Path) -> list[str]:
    """The lines of the text file, or an empty list if it cannot be read."""
    try:
        return file.read_text(errors="replace").splitlines()
    except OSError:
        return []


def group_folders(controller: str, root: Path = ROOT) -> Iterator[Path]:
    """Yield the folders whose limits bind this process: those of its group and of each parent.

    The controller is `memory` or `cpu`. Version 1 of cgroups has a tree for each controller, and
    version 2 has one for all. A folder may be missing: a container can be told its group's path on
    the host, and yet have that group mounted as the top of the tree.
    """
    for line in _lines(root / "proc/self/cgroup"):
        if line.count(":") < 2:
            continue
        _, controllers, path = line.split(":", 2)
        if not controllers:
            top = root / "sys/fs/cgroup"
        elif controller in controllers.split(","):
            top = root / "sys/fs/cgroup" / controller
        else:
            continue
        group = PurePosixPath(path.lstrip("/"))
        if ".." not in group.parts:  # else the group is outside the tree that we can see
            yield from (top / folder for folder in (group, *group.parents))
