"""The figures of `match` and `compare`. They need the `plot` extra."""

import io
from collections.abc import Iterable, Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rwgm import InputError, Instance, Standing
from rwgm.drawing.flat import clamped, positions
from rwgm.drawing.svg import BLUE, GREY, ORANGE
from rwgm.files.writing import check_target, write_atomically
from rwgm.paper.game import Matching

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def check_plot(path: Path, inputs: Iterable[Path | None]) -> None:
    """Refuse, before any work is done, a plot that could not be made."""
    if not find_spec("matplotlib"):
        raise InputError('--plot needs matplotlib: in the checkout, pip install ".[plot]"')
    if path.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise InputError(f"{path}: a plot's name must end in .png, .svg or .pdf")
    check_target(path, inputs)


def canvas(width: float = 7, height: float = 4) -> tuple["Figure", Any]:
    """A figure with one pair of axes, and no window."""
    from matplotlib.figure import Figure

    figure = Figure((width, height), dpi=150, layout="constrained")
    axes = figure.add_subplot()
    axes.spines[["top", "right"]].set_visible(False)
    return figure, axes


def save(figure: "Figure", path: Path) -> None:
    image = io.BytesIO()
    figure.savefig(image, format=path.suffix[1:].lower())
    write_atomically(path, image.getvalue())


def matching(instance: Instance, assignment: Matching, title: str) -> "Figure":
    """Servers, requests, and a line for each pair."""
    from matplotlib.collections import LineCollection

    figure, axes = canvas(7, 6)
    n, (kind, at, aspect) = len(instance.servers), positions(instance)
    if kind in ("line", "list"):
        axes.set(yticks=[0, 1], yticklabels=["servers", "requests"], ylim=(-0.3, 1.3))
        axes.set(xlabel="position" if kind == "line" else "number")
    else:
        x, y = ("longitude", "latitude") if kind == "globe" else ("x", "y")
        axes.set(xlabel=x, ylabel=y, aspect=aspect, adjustable="datalim")
    size = max(1, min(36, 3000 / n))
    segments = [(at[n + r], at[s]) for r, s in enumerate(assignment)]
    axes.add_collection(LineCollection(segments, colors=GREY, linewidths=0.7, zorder=1))
    for name, side, colour, marker in (
        ("servers", at[:n], BLUE, "s"),
        ("requests", at[n:], ORANGE, "o"),
    ):
        axes.scatter([x for x, _ in side], [y for _, y in side], size, colour, marker, label=name)
    axes.set_title(title)
    figure.legend(loc="outside lower center", ncols=2, frameon=False)
    return figure


def standings(results: Sequence[Standing], title: str) -> "Figure":
    """Each algorithm's mean ratio with its interval, or its mean cost if there is no optimum."""
    figure, axes = canvas(7, 1.3 + 0.4 * len(results))
    values = [result.mean_ratio or clamped(result.mean_cost) for result in results]
    for row, (result, value) in enumerate(zip(results, values, strict=True)):
        margin = result.interval[1] - value if result.interval else 0
        axes.errorbar(value, row, xerr=margin, fmt="o", color=BLUE, capsize=3)
        axes.annotate(
            f"{value:,.0f}" if 1000 <= value < 10**7 else f"{value:.3g}",
            (value, row),
            (0, 6),
            textcoords="offset points",
            ha="center",
        )
    if results[0].mean_ratio:
        axes.axvline(1, color=GREY, linestyle=":")
    axes.set(
        yticks=range(len(results)),
        yticklabels=[result.name for result in results],
        ylim=(len(results) - 0.5, -0.8),
        xlabel="mean cost / optimum, with 95% interval" if results[0].mean_ratio else "mean cost",
        xscale="log" if max(values) > 50 * min(values) > 0 else "linear",
        title=title,
    )
    return figure
