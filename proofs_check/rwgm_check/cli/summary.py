"""What `match` and `compare` both say about their input."""

from fractions import Fraction
from typing import Any

from rwgm import Algorithm, Instance
from rwgm.exact.numbers import readable
from rwgm_check.cli.output import setting, setting_rows
from rwgm_check.show.text import number


def context(
    instance: Instance, algorithm: Algorithm, seed: int, best: Fraction | None, max_pairs: int
) -> dict[str, Any]:
    """All that is needed to repeat a run, and the optimum."""
    kind = type(instance.metric).__name__.lower().replace("table", "matrix")
    left_out = f"left out: past {max_pairs:,} pairs of a request and a server; see --max-pairs"
    return {
        "metric": kind,
        "servers": len(instance.servers),
        "requests": len(instance.requests),
        **setting(instance, algorithm),
        "seed": seed,
        "optimum": best,
        **({"optimum_note": left_out} if best is None else {}),
    }


def context_rows(report: dict[str, Any]) -> list[tuple[str, str]]:
    size = f"{report['metric']}, {report['servers']:,} servers, {report['requests']:,} requests"
    return [("input", size), *setting_rows(report), ("seed", str(report["seed"]))]


def length(report: dict[str, Any], value: Fraction) -> str:
    """A total distance, in its unit. Multiples of a resolution read best as decimals."""
    if "resolution" not in report:
        return number(value)
    return readable(value) + (" m" if report["metric"] == "geo" else "")


def optimum_row(report: dict[str, Any]) -> tuple[str, str]:
    return "optimum", report.get("optimum_note") or length(report, report["optimum"])
