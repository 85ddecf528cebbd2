import pytest

from rwgm_check.instances.listing import tree_instances, uniform_instances
from rwgm_check.sweep.unordered import canonical_form


@pytest.mark.parametrize(
    ("height", "counts"), [(1, [2, 11, 74, 592, 5317]), (2, [3, 41, 745]), (3, [4, 102, 3605])]
)
def test_instance_counts(height, counts):
    sizes = range(1, len(counts) + 1)
    assert [sum(1 for _ in tree_instances(height, n, n)) for n in sizes] == counts


def test_no_two_generated_instances_are_renamings():
    def marked(instance):  # hang each request's number below its leaf, so that order counts
        requests = [(*leaf, r) for r, leaf in enumerate(instance.requests) for _ in range(r + 1)]
        return canonical_form([(*leaf, "s") for leaf in instance.servers], requests)

    instances = list(tree_instances(2, 3, 2))
    assert len(set(map(marked, instances))) == len(instances) > 100
    assert sum(1 for _ in uniform_instances(2, 1)) == 4
