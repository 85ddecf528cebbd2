"""When an exported algorithm hands a game over to its twin, and how."""

from collections.abc import Sequence

from rwgm.method import Method, log_twins, valid_method
from rwgm.paper.metric import Metric, Point
from rwgm.paper.online import Matcher, no_server_left

FEW = 32  # servers, on which the plain classes are quick enough


def wants_twin(method: Method, servers: Sequence[Point]) -> bool:
    """Whether to run the twin: for "fast" on any servers, and for "auto" on more than `FEW`."""
    if valid_method(method) == "auto":
        return len(servers) > FEW
    return method == "fast" and len(servers) > 0


def can_search(metric: Metric, servers: Sequence[Point]) -> bool:
    """Whether the twins can search these servers, which needs coordinates or few enough of them."""
    from rwgm.fast.search.kd_tree import has_coordinates  # loads SciPy
    from rwgm.fast.search.nearest import MAX_SITES

    return has_coordinates(metric) or len(servers) <= MAX_SITES


def can_keep_distances(metric: Metric, servers: Sequence[Point]) -> bool:
    """Whether Robust Matching's twin can search these servers and store all n² distances."""
    from rwgm.fast.optimum.augmenting_paths import MAX_ENTRIES  # loads SciPy

    return can_search(metric, servers) and len(servers) ** 2 <= MAX_ENTRIES


class CheckedTwin:
    """A twin behind the checks of the plain classes, since twins trust their caller."""

    def __init__(self, twin: Matcher, metric: Metric, servers: Sequence[Point]) -> None:
        log_twins("matchers")
        self._twin = twin
        self._metric = metric
        self._unused = len(servers)

    def serve(self, request: Point, /) -> int:
        point = self._metric.point(request)
        if not self._unused:
            raise no_server_left()
        self._unused -= 1
        return self._twin.serve(point)
