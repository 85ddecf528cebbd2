"""What `match` and `compare` both say about their input."""

from fractions import Fraction

from rwgm.answers.reports import Context
from rwgm.exact.numbers import readable
from rwgm_check.cli.output import setting_rows
from rwgm_check.show.text import number


def context_rows(context: Context) -> list[tuple[str, str]]:
    """Table rows for a run: the input's size, the CSV columns used, λ, rounding unit and seed."""
    size = f"{context.metric}, {context.servers:,} servers, {context.requests:,} requests"
    rows = [("input", size)]
    for file, roles in (context.columns or {}).items():
        used = [f"{role}: {', '.join(names) or 'none'}" for role, names in roles.items()]
        rows.append((file, "; ".join(used)))
    return [*rows, *setting_rows(context.setting), ("seed", str(context.seed))]


def length_text(context: Context, value: Fraction) -> str:
    """A total distance as text: a fraction, or a decimal if the run's distances were rounded.

    Rounded geographic distances get the suffix "m", for metres.
    """
    if not context.setting.resolution:
        return number(value)
    return readable(value) + (" m" if context.metric == "geo" else "")


def optimum_row(context: Context) -> tuple[str, str]:
    """The table row with the optimum, or with the reason why it was left out."""
    return "optimum", context.optimum_note or length_text(context, context.optimum or Fraction())
