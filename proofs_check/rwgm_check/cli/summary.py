"""What `match` and `compare` both say about their input."""

from dataclasses import dataclass
from fractions import Fraction

from rwgm import Algorithm, Instance
from rwgm.algorithms.setting import Setting
from rwgm.exact.numbers import readable
from rwgm.files.csv.reading import UsedHeadings
from rwgm.files.json.instance_file import metric_type
from rwgm_check.cli.output import setting_rows
from rwgm_check.show.text import number


@dataclass(frozen=True)
class Context:
    """All that is needed to repeat a sampled run, and the optimum."""

    metric: str
    servers: int
    requests: int
    setting: Setting
    seed: int
    optimum: Fraction | None
    optimum_note: str | None = None
    columns: UsedHeadings | None = None  #: of CSV files

    @staticmethod
    def of(
        instance: Instance,
        algorithm: Algorithm,
        seed: int,
        best: Fraction | None,
        max_pairs: int,
        columns: UsedHeadings,
    ) -> "Context":
        """The sizes, parameters, seed and optimum to report with a sampled run.

        `best` is the optimum, or None if `max_pairs` ruled it out. `columns` has the CSV headings
        used.
        """
        left_out = f"left out: past {max_pairs:,} pairs of a request and a server; see --max-pairs"
        return Context(
            metric=metric_type(instance.metric),
            servers=len(instance.servers),
            requests=len(instance.requests),
            setting=Setting.of(instance, algorithm),
            seed=seed,
            optimum=best,
            optimum_note=left_out if best is None else None,
            columns=columns or None,
        )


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
