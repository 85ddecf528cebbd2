"""What the README shows and links to, in plain Markdown and SVG, for reading on a code host.

`make pages` writes these files, and a test requires that they are current.
"""

import json
import re
from pathlib import Path

import rwgm
from companion import figures
from companion.computed import as_text
from companion.verdicts import ROOT
from rwgm.drawing.notebook import instance_svg
from rwgm.drawing.svg import picture, tag, text
from rwgm.files.json.instance_file import to_json
from rwgm_check.coq.theorems import has_theorem
from rwgm_check.verify.checking import check
from rwgm_check.verify.evidence import Effort
from rwgm_check.verify.report.records import result
from rwgm_check.verify.report.summary import broken_sides
from rwgm_check.verify.report.verdict import Verdict
from rwgm_specs.registry import claims

OPENING = """<!-- Written by `make pages` from docs/errata.md and the claims. -->
# What we found

[Csaba and Pluhár's paper](https://arxiv.org/abs/0705.4673) gives a randomized algorithm for online
matching. Servers stand at known points of a metric space. Requests arrive one by one, and each must
at once be given an unused server, at the cost of the distance between them.

We found that the paper's lemmas and theorems hold, once some lines are [mended](#errata), and that
its analysis of the algorithm [cannot be improved](#theorem-1-is-tight).

{notation}## The paper's results

The algorithm of Theorem 1 works on any metric. It replaces each request by a nearest server's point
(Lemma 2), replaces the servers' metric by a random λ-HST (Theorem 8), and runs RWGM on that tree
(Theorem 3). The random tree is called the *embedding*. The *stretch* of two points is their
distance in the tree divided by their true distance, and α is a bound on its mean.

{results}

The last column says what the proof assistant Coq has proved. Its proofs are of the statements as
mended below, and for rational distances. Further proofs carry them over to the plain Python of the
paper's algorithms, and `make prove` checks both kinds. [What is proved](docs/proved.md) says what
they leave out, such as the faster code that runs on large inputs.

## Theorem 1 is tight

Theorem 1 is an upper bound: the ratio is O(log³ n / log log n). We give a lower bound of the same
order. On a family of instances that we call [the ladder](docs/beyond/ladder.md), the expected cost
of Theorem 1's algorithm has a closed form, and its ratio is of order log³ n / log log n at least.
So the paper's analysis of this algorithm cannot be improved, and no other choice of λ helps.

The paper cites its embedding and does not construct it, so this result is about
[the one that we build](docs/paper/theorem-8.md#the-construction). It holds for every λ ≥ 2 that
depends only on n. It says nothing of a smaller λ, of a random one, or of one that is chosen from
the distances. The proof is a written one, and not in Coq. `rwgm verify ladder-cost --steps` checks
the closed form and each step on small cases.

"""


def _table(rows: figures.Rows) -> str:
    lines = ["| " + " | ".join(map(as_text, row)) + " |" for row in rows]
    return "\n".join([lines[0], "|---" * len(rows[0]) + "|", *lines[1:]])


def _results() -> str:
    statements = (c for c in claims().values() if c.kind == "statement" and c.section.paper)
    rows = {
        (
            c.section.paper,
            c.section.summary,
            "for all n" if has_theorem(c) else "none; it is cited",
        ): None
        for c in statements
    }
    return _table([("result", "it says", "proof in Coq"), *rows])


def _counterexample(name: str) -> str:
    found = result(Verdict(claims()[name], check(claims()[name], Effort())))
    sides = "; ".join(" ".join(side.split()) for side in broken_sides(found))
    return (
        f"> The step: {found.title}\n>\n> On the instance below: **{sides}**\n\n"
        f"```json\n{json.dumps(to_json(found.counterexample))}\n```"
    )


def _expanded(directive: re.Match[str]) -> str:
    kind, argument, lines = directive[1], directive[2].strip(), directive[3].splitlines()
    if kind == "show":
        caption = json.loads(lines[0].removeprefix(":caption:"))
        return f"{_table(eval(lines[1], vars(figures)))}\n\n{caption}\n\n"
    return f"{_counterexample(argument)}\n\n" if kind == "counterexample" else ""


def findings() -> str:
    errata = (ROOT / "docs/errata.md").read_text("utf-8")
    # The opening needs the errata's notation too, so that section goes up to the top.
    (notation,) = re.findall(r"^## Notation\n.*?(?=^## )", errata, flags=re.M | re.S)
    errata = errata.replace(notation, "")
    errata = re.sub(r"^#", "##", errata, flags=re.M)
    errata = re.sub(r"\]\((?!http|#)", "](docs/", errata)
    errata = re.sub(r"^```\{(\w+)\}([^\n]*)\n(.*?)```\n\n", _expanded, errata, flags=re.M | re.S)
    return OPENING.format(notation=notation, results=_results()) + errata


def game_picture() -> str:
    """On white, since an image cannot take its page's colours."""
    game, parts = (
        figures.example("line"),
        [tag("rect", width="100%", height="100%", fill="#fff", rx=8)],
    )
    shown = {
        "Greedy": rwgm.match(game, "greedy", seed=0),
        "The optimum": rwgm.optimal_matching(game),
    }
    for k, (name, matching) in enumerate(shown.items()):
        title = f"{name} pays {rwgm.cost(game, matching)}"
        parts.append(text(title, 205 + 410 * k, 24, font_size=16, font_weight="bold"))
        parts.append(
            tag("g", instance_svg(game, matching), transform=f"translate({6 + 410 * k} 34)")
        )
    return picture(parts, 820, 206, "Greedy and the optimum on four servers and requests") + "\n"


def pages() -> dict[Path, str]:
    return {ROOT / "FINDINGS.md": findings(), ROOT / "docs/_static/game.svg": game_picture()}


if __name__ == "__main__":
    for path, content in pages().items():
        path.write_text(content, "utf-8")
