"""Recover a program's exact law by walking every branch of the draws that it asks for."""

from collections import defaultdict
from fractions import Fraction
from itertools import islice, tee

from rwgm import Chance, InputError, LimitError
from rwgm.chance import outcomes
from rwgm.instance import Matching
from rwgm_check.oracle.fault import Subject, new_seed
from rwgm_check.oracle.referee import Referee

MAX_BRANCHES = 3000
MAX_RARITY = 50_000  # a branch rarer than one in so many has too many siblings


def legal_game(subject: Subject, referee: Referee, chance: Chance, seed: int) -> Matching:
    """One game, stopped at its first illegal move."""
    judged, answers = tee(subject.play(referee.instance, chance, seed))
    return tuple(server for _, server in zip(referee.follow(judged), answers, strict=True))


def walk(subject: Subject, referee: Referee, spare: Chance) -> dict[Matching, Fraction] | None:
    """None if the draws are too large, have no end, or do not repeat when replayed."""
    seed = new_seed(spare)

    def game(scripted: Chance) -> Matching | None:
        rarity = 1

        def below(k: int) -> int:
            nonlocal rarity
            rarity = min(rarity * k, MAX_RARITY + 1)
            # The program is waiting for a value, so a game that is given up is still played out.
            return scripted.below(k) % k if rarity <= MAX_RARITY else spare.below(k)

        matching = legal_game(subject, referee, Chance(below), seed)
        return matching if rarity <= MAX_RARITY else None

    law: dict[Matching, Fraction] = defaultdict(Fraction)
    try:
        for matching, probability in islice(outcomes(game), MAX_BRANCHES):
            if matching is None:
                return None
            law[matching] += probability
    except (InputError, LimitError):
        return None
    return dict(law) if sum(law.values()) == 1 else None
