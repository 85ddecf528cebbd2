"""The figures of `match` and `compare`. They need the `plot` extra."""

import io
import os
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rwgm import InputError, Instance, Standing
from rwgm.algorithms.comparison import shown_interval
from rwgm.drawing.positions import Spot, edges, positions
from rwgm.drawing.svg import BLUE, GREY, clamped
from rwgm.drawing.trees import edge_weight, leaf_name, vertex_spots
from rwgm.exact.errors import note
from rwgm.files.writing import check_target, write_atomically
from rwgm.machine.address_space import require_room
from rwgm.paper.game import Matching
from rwgm.paper.hst import as_tree, is_tree, leaves
from rwgm_check.show.text import decimal

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MAX_LABELLED = 30  # points, up to which each gets its name or number
AXIS_NAMES = {
    "globe": ("longitude", "latitude"),
    "plane": ("x", "y"),
    "line": ("position", ""),
    "sketch": ("a sketch that roughly keeps the distances", ""),
}


def check_plot(path: Path, inputs: Iterable[Path | None]) -> None:
    """Raise InputError if matplotlib is missing, or `path` is no place or format for a plot.

    `inputs` are files that the plot must not overwrite.
    """
    if not find_spec("matplotlib"):
        raise InputError('--plot needs matplotlib: in the checkout, pip install ".[plot]"')
    if path.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise InputError(f"{path}: a plot's name must end in .png, .svg or .pdf")
    check_target(path, inputs)


@contextmanager
def _default_settings() -> Iterator[None]:
    """Draw with matplotlib's defaults, whatever MPLBACKEND and the user's matplotlibrc say.

    They may ask for a backend or a LaTeX that is not installed, and a file needs neither.
    """
    backend = os.environ.pop("MPLBACKEND", None)  # the import itself refuses an unknown one
    try:
        import matplotlib
    finally:
        if backend is not None:
            os.environ["MPLBACKEND"] = backend
    require_room(48, "drawing")  # OpenBLAS maps a buffer at its first product, or hangs
    with matplotlib.rc_context():
        matplotlib.rcdefaults()
        yield


def _legible(text: str) -> str:
    """The text with a mark for each character that a font or an SVG file cannot take."""
    return "".join(c if c.isprintable() else "\N{REPLACEMENT CHARACTER}" for c in text)


@_default_settings()
def canvas(width: float = 7, height: float = 4) -> tuple["Figure", Any]:
    """A figure with one pair of axes, and no window."""
    from matplotlib.figure import Figure

    figure = Figure((width, height), dpi=150, layout="constrained")
    axes = figure.add_subplot()
    axes.spines[["top", "right"]].set_visible(False)
    return figure, axes


@_default_settings()
def save(figure: "Figure", path: Path) -> None:
    """Write the figure in the format of the path's suffix. Matplotlib's warnings become notes."""
    image = io.BytesIO()
    with warnings.catch_warnings(record=True) as caught:  # such as a letter that the font lacks
        figure.savefig(image, format=path.suffix[1:].lower())
    for warning in caught:
        note(str(warning.message))
    write_atomically(path, image.getvalue())


def _draw_tree(instance: Instance, axes: Any) -> list[Spot]:
    """Draw the instance's tree, and return where its servers and then its requests go.

    Servers go on their leaves, and requests in a row below those.
    """
    from matplotlib.collections import LineCollection

    servers, requests = leaves(instance)
    tree = as_tree(instance.metric)
    at = {u: (x, tree.height - len(u)) for u, (x, _) in vertex_spots(servers + requests).items()}
    axes.add_collection(LineCollection([(at[u], at[u[:-1]]) for u in at if u], colors=GREY))
    labelled = list(dict.fromkeys(servers + requests))
    if len(labelled) > MAX_LABELLED:
        labelled = []
    names = [_legible(leaf_name(leaf)) for leaf in labelled]
    axes.set_xticks([at[leaf][0] for leaf in labelled], names, parse_math=False)
    levels = range(min(tree.height, 12))
    weights = [f"edges of {decimal(edge_weight(tree, h), 3)}" for h in levels]
    gap = max(1, tree.height / 2)
    axes.set_yticks([-gap, 0, *(h + 0.5 for h in levels)], ["requests", "servers", *weights])
    return [at[leaf] for leaf in servers] + [(at[leaf][0], -gap) for leaf in requests]


def _draw_map(instance: Instance, axes: Any) -> list[Spot]:
    """Draw axes and edges for a non-tree metric; return where servers, then requests, go."""
    kind, at, aspect, named = positions(instance)
    if kind == "line":
        axes.set(yticks=[0, 1], yticklabels=["servers", "requests"], ylim=(-0.3, 1.3))
    else:
        axes.set(aspect=aspect, adjustable="datalim")
    if kind == "sketch":
        axes.set(xticks=[], yticks=[])
    x_name, y_name = AXIS_NAMES[kind]
    axes.set(xlabel=x_name, ylabel=y_name)
    for a, b, _ in edges(instance.metric, named):
        axes.plot(*zip(a, b, strict=True), color=GREY, linewidth=0.6, zorder=0)
    if len(named) <= MAX_LABELLED:
        style = {"textcoords": "offset points", "ha": "center", "parse_math": False}
        for point, spot in named.items():
            axes.annotate(_legible(str(point)), spot, (0, -16), **style)
    return at


def _number_requests(spots: list[Spot], axes: Any) -> None:
    """Write beside each spot the numbers, from 1, of the requests that arrive there."""
    arrivals: dict[Spot, list[str]] = defaultdict(list)
    for number, spot in enumerate(spots, start=1):
        arrivals[spot].append(str(number))
    for spot, numbers in arrivals.items():
        axes.annotate(", ".join(numbers), spot, (6, 5), textcoords="offset points")


@_default_settings()
def matching(instance: Instance, assignment: Matching, title: str) -> "Figure":
    """A figure of the servers and requests, with a line for each pair, coloured by arrival."""
    from matplotlib.collections import LineCollection
    from matplotlib.ticker import MaxNLocator

    figure, axes = canvas(7, 6)
    spots = _draw_tree(instance, axes) if is_tree(instance) else _draw_map(instance, axes)
    n = len(instance.servers)
    servers, requests = spots[:n], spots[n:]
    order = range(1, len(assignment) + 1)
    size = max(1, min(60, 3000 / n))
    shades: dict[str, Any] = {"cmap": "copper", "clim": (1, max(2, len(order)))}
    segments = [(requests[r], servers[s]) for r, s in enumerate(assignment)]
    lines = LineCollection(segments, array=order, linewidths=min(1.6, size / 10 + 0.2), **shades)
    axes.add_collection(lines)
    xs, ys = [x for x, _ in servers], [y for _, y in servers]
    axes.scatter(xs, ys, size, BLUE, marker="s", label="servers")
    xs, ys = [x for x, _ in requests], [y for _, y in requests]
    axes.scatter(xs, ys, size / 2, order, zorder=3, label="requests", **shades)
    if len(requests) <= MAX_LABELLED:
        _number_requests(requests, axes)
    figure.colorbar(lines, label="order of arrival", shrink=0.6, ticks=MaxNLocator(integer=True))
    axes.set_title(_legible(title), parse_math=False)
    figure.legend(loc="outside lower center", ncols=2, frameon=False)
    return figure


@_default_settings()
def standings(results: Sequence[Standing], title: str) -> "Figure":
    """A figure of each algorithm's mean ratio and interval; of mean costs without an optimum."""
    figure, axes = canvas(5.2, 1.3 + 0.36 * len(results))
    values = [result.mean_ratio or clamped(result.mean_cost) for result in results]
    for row, (result, value) in enumerate(zip(results, values, strict=True)):
        low, high = shown_interval(result) or (value, value)
        axes.errorbar(
            value, row, xerr=[[value - low], [high - value]], fmt="o", color=BLUE, capsize=3
        )
        axes.annotate(
            f"{value:,.0f}" if 1000 <= value < 10**7 else f"{value:.3g}",
            (value, row),
            (0, 6),
            textcoords="offset points",
            ha="center",
        )
    if results[0].mean_ratio:
        axes.axvline(1, color=GREY, linestyle=":")
    names = [_legible(result.name) for result in results]
    axes.set_yticks(range(len(results)), names, parse_math=False)
    axes.set_title(_legible(title), parse_math=False)
    axes.set(
        ylim=(len(results) - 0.5, -0.8),
        xlabel="mean cost / optimum, with 95% interval" if results[0].mean_ratio else "mean cost",
        xscale="log" if max(values) > 50 * min(values) > 0 else "linear",
    )
    return figure
