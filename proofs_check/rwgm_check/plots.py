"""The figures of `match` and `compare`. They need the `plot` extra."""

import io
import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rwgm import Euclidean, Geo, InputError, Instance, Line, Manhattan, Standing
from rwgm.files.writing import check_target, write_atomically
from rwgm.instance import Matching

if TYPE_CHECKING:
    from matplotlib.figure import Figure

BLUE, ORANGE, GREY = "#2673b8", "#d9701a", "#8a9099"
XY = tuple[float, float]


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


def _float(value: Fraction) -> float:
    return float(value) if abs(value) < 10**300 else 1e300 if value > 0 else -1e300


def _positions(instance: Instance, axes: Any) -> list[XY]:
    """Where to draw the servers and then the requests: on a map if there is one, else in rows."""
    metric, n = instance.metric, len(instance.servers)
    points = instance.servers + instance.requests
    if isinstance(metric, Geo):
        plain = [float(lon) for _, lon in points]
        # Points on both sides of the date line are drawn side by side.
        lons = min(plain, [lon % 360 for lon in plain], key=lambda x: round(max(x) - min(x), 6))
        middle = math.radians(sum(float(lat) for lat, _ in points) / len(points))
        axes.set(xlabel="longitude", ylabel="latitude", aspect=1 / max(math.cos(middle), 0.2))
        return [(lon, float(lat)) for lon, (lat, _) in zip(lons, points, strict=True)]
    if isinstance(metric, Euclidean | Manhattan) and metric.dimension > 1:
        axes.set(xlabel="x", ylabel="y", aspect="equal", adjustable="datalim")
        return [(_float(point[0]), _float(point[1])) for point in points]
    axes.set(yticks=[0, 1], yticklabels=["servers", "requests"], ylim=(-0.3, 1.3))
    if isinstance(metric, Line):
        axes.set(xlabel="position")
        return [(_float(x), k >= n) for k, x in enumerate(points)]
    axes.set(xlabel="number")
    axes.locator_params(axis="x", integer=True)
    return [(k % n, k >= n) for k in range(len(points))]


def matching(instance: Instance, assignment: Matching, title: str) -> "Figure":
    """Servers, requests, and a line for each pair."""
    from matplotlib.collections import LineCollection

    figure, axes = canvas(7, 6)
    n, at = len(instance.servers), _positions(instance, axes)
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
    values = [result.mean_ratio or _float(result.mean_cost) for result in results]
    for row, (result, value) in enumerate(zip(results, values, strict=True)):
        margin = result.interval[1] - value if result.interval else 0
        axes.errorbar(value, row, xerr=margin, fmt="o", color=BLUE, capsize=3)
        axes.annotate(f"{value:.3g}", (value, row), (0, 6), textcoords="offset points", ha="center")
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
