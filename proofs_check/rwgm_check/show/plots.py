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
from rwgm.answers.runs import shown_interval
from rwgm.drawing.positions import Spot, edges, positions
from rwgm.drawing.svg import BLUE, GREY, clamped
from rwgm.drawing.trees import edge_weight, name_of, places
from rwgm.exact.address_space import require_room
from rwgm.exact.errors import note
from rwgm.files.writing import check_target, write_atomically
from rwgm.paper.game import Matching
from rwgm.paper.hst import as_tree, is_tree, leaves
from rwgm_check.show.text import decimal

if TYPE_CHECKING:
    from matplotlib.figure import Figure

LABELLED = 30  # points, up to which each gets its name or number


def check_plot(path: Path, inputs: Iterable[Path | None]) -> None:
    """Refuse, before any work is done, a plot that could not be made."""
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


def _on_tree(instance: Instance, axes: Any) -> list[Spot]:
    """Draw the tree, with servers in a row below its leaves and requests below those."""
    from matplotlib.collections import LineCollection

    (servers, requests), tree = leaves(instance), as_tree(instance.metric)
    at = {u: (x, tree.height - len(u)) for u, (x, _) in places(servers + requests).items()}
    axes.add_collection(LineCollection([(at[u], at[u[:-1]]) for u in at if u], colors=GREY))
    named = [*dict.fromkeys(servers + requests)]
    named = named if len(named) <= LABELLED else []
    levels = range(min(tree.height, 12))
    weights = [f"edges of {decimal(edge_weight(tree, h), 3)}" for h in levels]
    gap = max(1, tree.height / 2)
    axes.set_xticks(
        [at[leaf][0] for leaf in named],
        [_legible(name_of(leaf)) for leaf in named],
        parse_math=False,
    )
    axes.set_yticks([-gap, 0, *(h + 0.5 for h in levels)], ["requests", "servers", *weights])
    return [at[leaf] for leaf in servers] + [(at[leaf][0], -gap) for leaf in requests]


def _on_map(instance: Instance, axes: Any) -> list[Spot]:
    kind, at, aspect, named = positions(instance)
    if kind == "line":
        axes.set(yticks=[0, 1], yticklabels=["servers", "requests"], ylim=(-0.3, 1.3))
    else:
        axes.set(aspect=aspect, adjustable="datalim")
    if kind == "sketch":
        axes.set(xticks=[], yticks=[])
    sketched = "a sketch that roughly keeps the distances", ""
    names = {"globe": ("longitude", "latitude"), "plane": ("x", "y"), "line": ("position", "")}
    x, y = names.get(kind, sketched)
    axes.set(xlabel=x, ylabel=y)
    for a, b, _ in edges(instance.metric, named):
        axes.plot(*zip(a, b, strict=True), color=GREY, linewidth=0.6, zorder=0)
    for point, spot in named.items() if len(named) <= LABELLED else ():
        axes.annotate(
            _legible(str(point)),
            spot,
            (0, -16),
            textcoords="offset points",
            ha="center",
            parse_math=False,
        )
    return at


@_default_settings()
def matching(instance: Instance, assignment: Matching, title: str) -> "Figure":
    """Servers, requests, and a line for each pair, coloured by the order of arrival."""
    from matplotlib.collections import LineCollection
    from matplotlib.ticker import MaxNLocator

    figure, axes = canvas(7, 6)
    at = (_on_tree if is_tree(instance) else _on_map)(instance, axes)
    n, order = len(instance.servers), range(1, len(assignment) + 1)
    size = max(1, min(60, 3000 / n))
    shades: dict[str, Any] = {"cmap": "copper", "clim": (1, max(2, len(order)))}
    segments = [(at[n + r], at[s]) for r, s in enumerate(assignment)]
    lines = LineCollection(segments, array=order, linewidths=min(1.6, size / 10 + 0.2), **shades)
    axes.add_collection(lines)
    axes.scatter([x for x, _ in at[:n]], [y for _, y in at[:n]], size, BLUE, "s", label="servers")
    xs, ys = [x for x, _ in at[n:]], [y for _, y in at[n:]]
    axes.scatter(xs, ys, size / 2, order, zorder=3, label="requests", **shades)
    arrivals: dict[Spot, list[int]] = defaultdict(list)
    for r in order if len(order) <= LABELLED else ():
        arrivals[at[n + r - 1]].append(r)
    for spot, numbers in arrivals.items():
        axes.annotate(", ".join(map(str, numbers)), spot, (6, 5), textcoords="offset points")
    figure.colorbar(lines, label="order of arrival", shrink=0.6, ticks=MaxNLocator(integer=True))
    axes.set_title(_legible(title), parse_math=False)
    figure.legend(loc="outside lower center", ncols=2, frameon=False)
    return figure


@_default_settings()
def standings(results: Sequence[Standing], title: str) -> "Figure":
    """Each algorithm's mean ratio with its interval, or its mean cost if there is no optimum."""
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
