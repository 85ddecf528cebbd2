import pytest

from rwgm_check.verify.evidence import findings
from rwgm_specs.errata import ERRATA, GROWING
from rwgm_specs.registry import claims


def test_each_false_line_of_the_paper_has_an_erratum_and_gaps_come_first():
    false_steps = {name for name, claim in claims().items() if claim.repair and claim.section.paper}
    # The harmonic recurrence is our own try at a repair, so it has no erratum.
    assert false_steps == GROWING.keys() == {*ERRATA, "harmonic-recurrence"}
    weights = [erratum.weight for erratum in ERRATA.values()]
    assert weights == sorted(weights, key=["gap", "slip", "reading"].index)


@pytest.mark.parametrize("name", ERRATA)
@pytest.mark.parametrize("n", [4, 16, 64])
def test_a_false_step_fails_as_n_grows_just_when_its_erratum_says_so(name, n):
    instance = GROWING[name](n)
    (finding,) = findings(claims()[name], {"instance": instance}, "e")
    assert (len(instance.servers), finding.error) == (n, None)
    assert finding.holds != ERRATA[name].persists
