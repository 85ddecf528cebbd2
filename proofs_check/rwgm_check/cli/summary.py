"""What `match` and `compare` both say about their input."""

from fractions import Fraction

from rwgm.answers.reports import Context
from rwgm.exact.numbers import readable
from rwgm_check.cli.output import setting_rows
from rwgm_check.show.text import number


def context_rows(context: Context) -> list[tuple[str, str]]:
    size = f"{context.metric}, {context.servers:,} servers, {context.requests:,} requests"
    files = [
        (file, "; ".join(f"{role}: {', '.join(names) or 'none'}" for role, names in roles.items()))
        for file, roles in (context.columns or {}).items()
    ]
    return [("input", size), *files, *setting_rows(context.setting), ("seed", str(context.seed))]


def length(context: Context, value: Fraction) -> str:
    """A total distance, in its unit. Multiples of a resolution read best as decimals."""
    if not context.setting.resolution:
        return number(value)
    return readable(value) + (" m" if context.metric == "geo" else "")


def optimum_row(context: Context) -> tuple[str, str]:
    return "optimum", context.optimum_note or length(context, context.optimum or Fraction())
