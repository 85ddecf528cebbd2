"""A right RWGM that shares no code with the reference, and wrong ones named by their mistakes."""

import random
from collections import Counter


class Right:
    """RWGM, in steps that a subclass can replace one at a time."""

    least_width = 2  # the fewest children among which it draws

    def __init__(self, metric, servers, rng):
        self.servers = [tuple(leaf) for leaf in servers]
        self.rng = rng
        self.free = list(range(len(servers)))
        self.drawn = []  # each real choice so far, as its place among the green children

    def below(self, vertex):
        """The unused servers on or below the vertex."""
        return [s for s in self.free if self.servers[s][: len(vertex)] == vertex]

    def green(self, vertex):
        return bool(self.below(vertex))

    def climb(self, leaf):
        """The lowest green vertex on or above the leaf."""
        while not self.green(leaf):
            leaf = leaf[:-1]
        return leaf

    def draw(self, counts, vertex):
        """Choose a green child's label. `counts` maps each label to its unused servers."""
        return self.rng.choice(sorted(counts))

    def take(self, leaf):
        """Use up a server on the leaf, and return its number."""
        server = self.below(leaf)[0]
        self.free.remove(server)
        return server

    def serve(self, request):
        """Climb to the first green vertex, draw a way down, and return a server there."""
        vertex = self.climb(tuple(request))
        while len(vertex) < len(request):
            counts = Counter(self.servers[s][len(vertex)] for s in self.below(vertex))
            label = self.draw(counts, vertex) if len(counts) >= self.least_width else min(counts)
            if len(counts) > 1:
                self.drawn.append(sorted(counts).index(label))
            vertex += (label,)
        return self.take(vertex)


class RejectionSampling(Right):
    """Draws below a power of two, until the value is that of a child."""

    def draw(self, counts, vertex):
        while (k := self.rng.randrange(2 ** len(counts).bit_length())) >= len(counts):
            pass
        return sorted(counts)[k]


class FloatDraws(Right):
    """Scales a random float."""

    def draw(self, counts, vertex):
        return sorted(counts)[int(self.rng.random() * len(counts))]


class RotatesEachGame(Right):
    """Draws evenly, but the same value means another child in each game."""

    games = 0

    def __init__(self, *arguments):
        super().__init__(*arguments)
        RotatesEachGame.games += 1

    def draw(self, counts, vertex):
        return sorted(counts)[(self.rng.randrange(len(counts)) + self.games) % len(counts)]


UNUSUAL_BUT_RIGHT = [RejectionSampling, FloatDraws, RotatesEachGame]


class Direct(Right):
    """Draws at every level, even among one child. Its subclasses are other usual ways to draw."""

    least_width = 1


class Halving(Direct):
    """Draws among twice as many values as there are children."""

    def draw(self, counts, vertex):
        return sorted(counts)[self.rng.randrange(2 * len(counts)) // 2]


class Shuffling(Direct):
    """Shuffles the children, and takes the first."""

    def draw(self, counts, vertex):
        children = sorted(counts)
        self.rng.shuffle(children)
        return children[0]


class Reservoir(Direct):
    """Uses reservoir sampling, with a draw for each child."""

    def draw(self, counts, vertex):
        return [x for k, x in enumerate(sorted(counts), 1) if self.rng.randrange(k) == 0][-1]


class RejectionFromBits(Direct):
    """Builds a value from random bits, until it is that of a child."""

    def draw(self, counts, vertex):
        bits = range((len(counts) - 1).bit_length())
        while (k := sum(self.rng.randrange(2) << bit for bit in bits)) >= len(counts):
            pass
        return sorted(counts)[k]


class RejectionFromBytes(Direct):
    """Reduces random bytes modulo the children, and rejects the values that would bias that."""

    def draw(self, counts, vertex):
        span = 256 ** (1 + len(counts) // 256)
        while (k := self.rng.randrange(span)) >= span - span % len(counts):
            pass
        return sorted(counts)[k % len(counts)]


class SeedAtStart(Direct):
    """Seeds a generator of its own with one draw at the start of each game."""

    def __init__(self, metric, servers, rng):
        super().__init__(metric, servers, random.Random(rng.randrange(2**32)))


class Wrong(Right):
    """A wrong RWGM. Each subclass's docstring is its line in the docs."""


class ProportionalDescent(Wrong):
    """Weighs children by their servers, as MNP does."""

    def draw(self, counts, vertex):
        return self.rng.choice(sorted(counts.elements()))


class FirstGreenChild(Wrong):
    """Never draws."""

    def draw(self, counts, vertex):
        return min(counts)


class VertexLeftGreen(Wrong):
    """Stops climbing at an inner vertex that has run out, and then takes any server."""

    def serve(self, request):
        parent = tuple(request[:-1])
        if parent in [leaf[:-1] for leaf in self.servers] and not self.green(parent):
            return self.free.pop()
        return super().serve(request)


class LocalServerPassedOver(Wrong):
    """Starts to climb at the request's parent."""

    def climb(self, leaf):
        return super().climb(leaf[:-1])


class ServerUsedTwice(Wrong):
    """Answers with a leaf's first server, even when another is the unused one."""

    def take(self, leaf):
        super().take(leaf)
        return self.servers.index(leaf)


class UniformOverLeaves(Wrong):
    """Draws among all green leaves at once."""

    def draw(self, counts, vertex):
        return self.rng.choice(sorted({self.servers[s] for s in self.below(vertex)}))[len(vertex)]


class DrawReusedAcrossLevels(Wrong):
    """Every draw is even, but one descent repeats its choice."""

    def serve(self, request):
        self.drawn = []
        return super().serve(request)

    def draw(self, counts, vertex):
        if self.drawn and len(counts) == 2 and self.drawn[-1] < 2:
            return sorted(counts)[self.drawn[-1]]
        return super().draw(counts, vertex)


class ShuffledOnce(Wrong):
    """Keeps to its last child while that is green, as one shuffle at the start would."""

    def __init__(self, metric, servers, rng):
        super().__init__(metric, servers, rng)
        self.last = {}

    def draw(self, counts, vertex):
        if self.last.get(vertex) not in counts:
            self.last[vertex] = super().draw(counts, vertex)
        return self.last[vertex]


class RoundRobinOverGames(Wrong):
    """Takes the children in turn from game to game, so that all frequencies look right."""

    turn = 0

    def draw(self, counts, vertex):
        if self.drawn:
            return super().draw(counts, vertex)
        RoundRobinOverGames.turn += 1
        return sorted(counts)[self.turn % len(counts)]


class ModuloBias(Wrong):
    """Takes four random bits modulo the number of children."""

    def draw(self, counts, vertex):
        return sorted(counts)[self.rng.randrange(16) % len(counts)]


class ThreePointsAmongSeven(Wrong):
    """Favours one of exactly seven children by 3 percentage points."""

    def draw(self, counts, vertex):
        if len(counts) == 7 and self.rng.randrange(200) < 7:
            return sorted(counts)[3]
        return super().draw(counts, vertex)


class LabelsAsBytes(Wrong):
    """Keeps only a label's lowest eight bits."""

    def __init__(self, metric, servers, rng):
        super().__init__(metric, [[x % 256 for x in leaf] for leaf in servers], rng)

    def serve(self, request):
        return super().serve([x % 256 for x in request])


class TwelveChildrenAtMost(Wrong):
    """Overlooks the children past the twelfth."""

    def draw(self, counts, vertex):
        return self.rng.choice(sorted(counts)[:12])


class TiredAfterAHundred(Wrong):
    """Stops drawing after 100 requests."""

    def draw(self, counts, vertex):
        if len(self.servers) - len(self.free) > 100:
            return min(counts)
        return super().draw(counts, vertex)


class CountsInAByte(Right):
    """Keeps each vertex's count of unused servers in eight bits."""

    def green(self, vertex):
        return not vertex or len(self.below(vertex)) % 256 > 0


class Levels(Right):
    """BBGN, with each server's level and no virtual partners."""

    def __init__(self, metric, servers, rng):
        super().__init__(metric, servers, rng)
        self.level = [len(self.servers[0]) + 1] * len(servers)

    def draw_server(self, pool):
        return self.rng.choice(pool)

    def serve(self, request):
        leaf = tuple(request)
        height = 0
        while True:
            top = leaf[: len(leaf) - height]
            higher = (s for s, level in enumerate(self.level) if level > height)
            pool = [s for s in higher if self.servers[s][: len(top)] == top]
            if not pool:
                height += 1
                continue
            server = self.draw_server(pool)
            leaf = self.servers[server]
            self.level[server], height = height, self.level[server]
            if height > len(leaf):
                return server


class FreeServersFirst(Levels):
    """A wrong BBGN, which displaces a request only if it finds no unused server."""

    def draw_server(self, pool):
        return super().draw_server(
            [s for s in pool if self.level[s] > len(self.servers[s])] or pool
        )
