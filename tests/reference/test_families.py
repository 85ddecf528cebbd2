import rwgm
from helpers import tree, uniform
from rwgm import families


def test_families():
    assert families.displacement(4, 2) == uniform(range(4), [4, 5, 0, 1])
    assert families.displacement(3) == uniform(range(3), [3, 0, 1])
    assert families.cascade(2, 2, 3) == tree("00 01 10 11", "20 00 01 10", 3)
    assert families.two_stars(4).metric.lam == 7
    assert families.two_stars(2) == tree("00 01 10 11", "02 00 01 10", 5)
    hard = families.hard(2, 3, rwgm.Chance.seeded(0))
    assert hard.requests[:4] == ((2, 0, 0),) * 4
    assert len(set(hard.requests[4:]) & set(hard.servers)) == len(hard.requests) - 4 == 4
    plane = families.random_plane(50, rwgm.Chance.seeded(0))
    coordinates = [x for point in plane.servers + plane.requests for x in point]
    assert len(coordinates) == 200
    assert 0 <= min(coordinates) < 0.1 < 0.9 < max(coordinates) < 1
    assert max(x.denominator for x in coordinates) == 10**6
