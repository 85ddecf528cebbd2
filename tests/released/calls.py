"""Calls of every public name, with ordinary arguments and with odd ones.

Each is a Python expression in the public names and those of `users_code`. Many are nonsense, and
that does no harm: only a call that a release answered is held against today's code.
"""

from itertools import product


def varied(template, *slots):
    """The template with each slot's first value, then with one slot at a time varied."""
    ordinary = [values[0] for values in slots]
    for place, values in enumerate(slots):
        for value in values:
            yield template.format(*ordinary[:place], value, *ordinary[place + 1 :])


def every(template, *slots):
    """The template with every combination of the slots' values."""
    return (template.format(*values) for values in product(*slots))


def _as(text, kinds):
    return [kind.replace("_", text) for kind in kinds.split()]


def count(n):
    """The whole number n in many types, and values that come near to being a count."""
    types = "_ _.0 Fraction(_) Decimal(_) np.int64(_) np.uint8(_) np.float64(_) np.array(_) '_'"
    return [*_as(str(n), types), f"{n}.5", "True", "0", "-1", "None"]


def limit(n):
    return [*count(n), "inf", "np.inf", "Decimal('inf')", "1e30", "False", "nan"]


def number(decimal):
    """A number that is not whole in many types, and some that may be out of range."""
    types = "'_' _ Fraction('_') Decimal('_') np.float64(_) np.float32(_) np.array(_) '_e0'"
    return [*_as(decimal, types), "3", "np.int64(3)", "'7/2'", "' 3 '", "1", "0", "True", "None"]


def items(literal):
    """The items of a list in many kinds of collection."""
    kinds = "_ tuple(_) iter(_) deque(_) np.array(_) np.array(_,object) pd.Series(_) OnlyIndexed(_)"
    return [*_as(literal, kinds), f"dict(enumerate({literal})).values()", "[]", "None"]


def path(name, content):
    return _as(f"file({name!r}, {content!r})", "_ Path(_) Path(_).resolve() _.encode()")


FLAGS = ["False", "True", "0", "1", "None", "'yes'", "np.True_"]
SEEDS = [*count(3), "'abc'", "b'abc'", "2**100", "(1, 2)"]
SEEDS.remove("None")  # it seeds from the clock
CHANCES = ["Chance.seeded(1)", "random.Random(1)", "Chance(lambda k: k - 1)", "None", "1"]
CHANCES += ["subclass(Chance)(random.Random(1).randrange)"]
CHANCES += ["SimpleNamespace(below=lambda k: 0, weighted=lambda w: 0, order=lambda n: [*range(n)])"]
SOON = "max_states=2000"  # the first release tries to list a float's values, up to the limit
METHODS = ["'auto'", "'reference'", "'fast'", "None"]
TIES = ["highest", "any_tied", "lowest", "lambda t, c: np.int64(t[0])", "None"]

SMALL = ["LINE", "TREE", "STAR", "PLANE", "TABLE", "GRAPH"]
LOOKALIKES = [
    *every("{}({})", ["as_namespace", "as_triple", "as_subclass"], ["LINE", "TREE", "GRAPH"]),
    *every("as_namespace({}, list)", ["LINE", "TREE"]),
    *every("Triple({}, (0, 3, 4), (2, 3))", ["Line()", "Circle()", "OnlyDistance()"]),
    *every("on({})", ["Circle()", "Circle(int)", "Circle(np.int64)", "Circle(float)"]),
    "on(subclass(Line)())",
    "on(subclass(HST)(4, 1), [[0], [1]], [[2]])",
    "on(Line(), [0], [])",
]
INSTANCES = SMALL + LOOKALIKES

NAMES = [repr(name) for name in ("rwgm", "mnp", "greedy", "permutation", "robust", "bbgn")]
CLASSES = ["RWGM", "MNP", "Greedy", "Permutation", "Robust", "BBGN"]
COMBINED = ["Embedded()", "Guarded()", "discretized(Greedy)", "discretized(RWGM)"]
WRAPPERS = ["in_a_function", "by_keywords", "with_lists", "decorated", "as_an_object", "partial"]
WRAPPERS += ["decorated_with_an_argument", "decorated_without_chance", "with_a_false_signature"]
WRAPPERS += ["as_a_method", "as_a_proxy", "staticmethod", "discretized", "copy.deepcopy"]
SUBCLASSES = ["subclass", "subclass_that_counts", "subclass_with_its_own_rule"]
ALGORITHMS = [
    *NAMES,
    *CLASSES,
    *COMBINED,
    *("'guarded'", "np.str_('greedy')", "Nearest", "Embedded", "Guarded", "RWGM()", "Robust(t=2)"),
    *every("{}({})", WRAPPERS, ["RWGM", "Greedy", "Embedded()", "Nearest"]),
    *every("{}({})", SUBCLASSES, CLASSES),
    *every("{}({})()", ["subclass", "subclass_with_its_own_call"], ["Embedded", "Guarded"]),
    *every("partial({}, trace={})", ["RWGM", "MNP"], ["None", "id", "False"]),
    *every("partial({}, ties={})", ["Greedy", "Robust", "Permutation"], TIES[:3]),
    *every("partial({}, method='fast')", ["RWGM", "Greedy", "Embedded()"]),
    *every("Embedded(rule={})", [*CLASSES, "Nearest", "'mnp'", "subclass(RWGM)"]),
    *every("Embedded(ties={})", TIES),
    *every("Guarded(background={})", ["RWGM", "Embedded()", "Permutation", "Nearest", "'mnp'"]),
    *every("discretized(Greedy, ties={})", TIES),
    *every("answering({})", ["np.int64", "np.uint8", "float", "Fraction", "str"]),
    "replace(Embedded(), lam=3)",
    "partial(partial(Robust, t=2), t=4)",
]

WEIGHTS = ["[1, 2, 3]", "[1.0, 2.0, 3.0]", "[0.25, 0.25, 0.5]", "[0.5, 1.5, 1]", "[0, 1, 1]"]
WEIGHTS += ["[True, False, True]", "[Fraction(1, 2)] * 3", "[Fraction(2)] * 3", "[Decimal(2)] * 3"]
WEIGHTS += ["np.array([1, 2, 3])", "np.ones(3)", "np.ones(3, bool)", "range(1, 4)", "b'abc'"]
WEIGHTS += ["OnlyIndexed([1, 2, 3])", "pd.Series([1, 2, 3])", "{1, 2, 3}", "[3, -1, 1]", "[0]"]
DRAWS = [
    *every("c.below({})", count(3)),
    *every("c.weighted({})", WEIGHTS),
    *every("c.order({})[0]", count(3)),
    *every("c.choices(range(3), {})[0]", ["None", "[1, 2, 3]", "[0.1, 0.2, 0.3]"]),
    *("c.randrange(3)", "c.randint(0, 2)", "c.sample(range(3), 2)[1]", "c.getrandbits(1)"),
    *("c.choice([0, 2])", "int(3 * c.random())", "int(c.uniform(0, 3))"),
]


def _algorithms():
    for instance, algorithm in product(["LINE", "TREE"], ALGORITHMS):
        yield f"expected_cost({instance}, {algorithm}, {SOON})"
        yield f"match({instance}, {algorithm}, seed=1)"
        yield f"play({instance}, {algorithm}, Chance.seeded(1))"
    yield from every("match({}, {}, seed=1)", ["LARGE_TREE", "LARGE_PLANE"], ALGORITHMS)
    yield from every(f"distribution(STAR, {{}}, {SOON})", ALGORITHMS)
    yield from every("worst_case(on(Uniform(), 'ab', 'x'), {})", ALGORITHMS)
    yield from every("compare(TREE, {{'a': {}}}, runs=2)", ALGORITHMS)
    yield from every("compare(TREE, [{}], runs=1)", ALGORITHMS)
    yield from every("solve_game(on(Line(), [0, 2], [1]), {})", [*NAMES, *COMBINED, "Nearest"])
    for draw in DRAWS:
        yield f"expected_cost(on(Line(), requests=[1]), drawing(lambda c, k: {draw}), {SOON})"
    yield from every("[{} for c in [Chance.seeded(2)] for _ in range(12)]", DRAWS)


def _games_in_progress():
    for start in CLASSES + COMBINED:
        yield from varied(
            f"served({start}(Uniform(), {{}}, {{}}), [7, 0, 1])", items("[0, 1, 2]"), CHANCES
        )
        game = f"{start}(Uniform(), range(40), Chance.seeded(1))"
        yield f"served(copy.deepcopy({game}), range(35, 45))"
        yield f"served(pickle.loads(pickle.dumps({game})), range(35, 45))"
        yield from every(f"type({start}.{{}}).__name__", ["__name__", "__qualname__"])
        yield from every(f"isinstance({game}, {{}})", ["RWGM", "Robust"])
        yield f"{start} == {start}, len({{{start}, {start}}})"
        yield f"list(inspect.signature({start}).parameters)[:3]"
    yield from every("{}.__name__", [*CLASSES, "discretized(Greedy)", "discretized(Nearest)"])
    yield from every("traces({}, {})", ["RWGM", "MNP"], ["TREE", "STAR"])
    yield from every("isinstance(traces(RWGM, TREE)[0], {})", ["Trace"])
    yield from every("issubclass({}, {})", CLASSES, ["RWGM", "Robust"])
    yield "type('Mine', (Matcher,), {'serve': lambda self, r: 0})().serve(1), Algorithm is None"
    yield from varied("match(LINE, partial(Robust, t={}), seed=0)", number("2.5"))
    yield from varied("match(LINE, Embedded(lam={}), seed=0)", number("2.5"))
    yield from varied("match(LINE, Guarded(c={}), seed=0)", [*number("0.5"), "inf"])
    yield from every("Embedded(lam=3, rule=MNP).{}", ["lam", "rule is MNP", "ties((2, 3), None)"])
    yield "Guarded().c, Guarded().background, lowest([2, 3], None)"


def _answers():
    for function in "optimum", "optimal_matching", "optimal_turns", "expected_turns":
        yield from every(function + "({})", INSTANCES)
    yield from every("cost({}, (1, 0))", INSTANCES)
    for algorithm in "'rwgm'", "Greedy", "Nearest":
        yield from every(f"expected_cost({{}}, {algorithm})", INSTANCES)
        yield from every(f"match({{}}, {algorithm}, seed=2)", INSTANCES)
        yield from every(f"play({{}}, {algorithm}, Chance.seeded(2))", INSTANCES)
    yield from every("distribution({})", INSTANCES)
    yield from every("compare({}, runs=2, shuffle={})", INSTANCES, FLAGS[:2])
    yield from every("worst_case({}, 'greedy')", INSTANCES)
    yield from every(
        "solve_game({}, 'greedy')", ["TABLE", *(x for x in LOOKALIKES if "GRAPH" in x)]
    )
    yield from every("cost(LINE, {})", [*items("[2, 0]"), "[2.0, 0.0]", "{2, 0}", "range(2)"])
    for function in "expected_cost", "expected_turns", "distribution":
        yield from every(function + "(TREE, {}, max_states={})", ["RWGM", "Nearest"], limit(9999))
        yield from every(function + "(TREE, {}, method={})", NAMES, METHODS)
    yield from every("expected_cost(LINE, max_states={})", limit(99999))
    yield from every("expected_cost(scattered(HST(3, 2), 12, 4, 2), max_states={})", limit(99999))
    yield from varied("match(LINE, seed={}, method={})", SEEDS, METHODS)
    yield from every("play(TREE, {}, {})", CLASSES + COMBINED, CHANCES)
    yield from varied(
        "compare(TREE, {}, runs={}, shuffle={}, seed={})",
        [
            "{'a': RWGM}",
            "None",
            "{}",
            "[]",
            "'mnp'",
            "('mnp', Greedy)",
            "iter(['mnp'])",
            "{1: MNP}",
        ],
        *(count(3), FLAGS, SEEDS),
    )
    yield from varied(
        "compare(LINE, {{'a': Greedy}}, runs=1, max_pairs={}, on_run={}, method={})",
        *(limit(6), ["list", "None"], METHODS),
    )
    yield from varied(
        "worst_case(on(Line(), [0, 2], []), points={}, random_order={}, max_states={})",
        *(items("[1, 3]"), FLAGS, limit(99999)),
    )
    yield from varied(
        "solve_game(on(Line(), [0, 2], [1]), points={}, max_size={}, max_states={})",
        *(items("[3]"), limit(999), limit(99999)),
    )
    yield "isinstance(compare(LINE, runs=1)[0], Standing), Standing('a', 1, 1, 1.0, None)"
    yield "isinstance(worst_case(TABLE), WorstCase), isinstance(solve_game(TABLE), GameSolution)"
    yield "[issubclass(x, RwgmError) for x in (InputError, LimitError)]"


def _metrics():
    yield from varied("Instance(Line(), {}, {})", items("[0, 3, 4]"), items("[2, 3]"))
    yield from varied("on(Line(), [{}], [])", number("2.5"))
    yield from varied("on(Uniform(), [{}, 'a'], [])", count(2))
    yield from varied("on(Uniform(), {}, [])", [*items("['a', 'b']"), "'ab'", "b'ab'", "range(2)"])
    yield from varied(
        "on(HST({}, {}), [{}], [[1, 0]])", number("2.5"), count(2), [*items("[0, 1]"), "'ab'"]
    )
    for metric in "Manhattan", "Euclidean":
        yield from varied(f"on({metric}({{}}), [{{}}], [[4, 6]])", count(2), items("[1, 2]"))
        yield from varied(f"on({metric}(), [[{{}}, 0]], [[4, 6]])", number("2.5"))
        yield from varied(f"{metric}({{}}).distance({{}}, (4, 6))", count(2), items("[1, 2]"))
    yield from varied("on(Euclidean(2, {}), [[0, 0]], [[4, 6]])", number("0.5"))
    yield from varied("on(Geo({}), [{}], [[47, 19]])", number("0.5"), items("[48, 200]"))
    yield from varied(
        "on(Table({}, {}, repair={}), 'ac', 'b')",
        [*items("ROWS"), "np.array(ROWS, float)", "np.tril(ROWS)", "pd.DataFrame(ROWS)"],
        [*items("['a', 'b', 'c']"), "'abc'", "dict.fromkeys('abc')"],
        FLAGS,
    )
    yield from every("on(Table([{}, [1, 0]]), [0], [{}])", items("[0, 1]"), ["1", "np.int64(1)"])
    yield from varied("on(Table([[0, (d := {})], [d, 0]]), [0], [1])", number("2.5"))
    yield from varied(
        "on(Table.from_function({}, {}))",
        items("[0, 2, 3, 4, 4]"),
        ["lambda a, b: abs(a - b)", "Circle(float).distance", "OnlyDistance().distance"],
    )
    yield from varied("on(Graph({}), 'ac', 'b')", [*items("EDGES"), "set(EDGES)"])
    yield from varied(
        "on(Graph([{}]), [0], [1])", [*items("[0, 1, 2]"), "range(3)", "b'\\0\\1\\2'"]
    )
    yield from varied("on(Graph([(0, 1, {})]), [0], [1])", number("2.5"))
    yield from every(
        "on(Graph.from_networkx({}, {}), [0], [1])",
        ["nx.Graph([(0, 1, {'weight': 2, 'km': 3})])", "nx.MultiGraph([(0, 1), (0, 1)])"],
        ["'weight'", "'km'", "'miles'", "None", "lambda u, v, data: 7"],
    )
    for instance in SMALL:
        yield f"{instance} == copy.deepcopy({instance}), pickle.loads(pickle.dumps({instance}))"
        yield f"replace({instance}, requests=[]), isinstance({instance}.metric, Metric)"
    yield from varied("TREE.metric.turn_cost({})", count(1))
    yield from varied("TREE.metric.cost_of({})", items("[1, 0, 2]"))
    yield "TREE.metric.height, TREE.metric.lam, STAR.metric.leaf('a'), STAR.metric.height"


def _definitions():
    yield from varied("harmonic({})", count(4))
    yield from varied(
        "level({})", [*items("[(0, 1), (1, 1)]"), "[[0], [1, 2]]", "['a', 'bc']", "'ab'"]
    )
    yield from varied("level([{}, [2]])", items("[0, 1]"))
    yield from varied("ancestors({})", [*items("[0, 1]"), "'ab'"])
    yield from varied("is_below({}, (0,))", items("[0, 1]"))
    yield from varied("turning_height({}, (0, 2))", items("[0, 1]"))
    yield from varied(
        "embed({}, {}, {}, {}, {})",
        ["Line()", "Circle()", "Circle(int)", "OnlyDistance()"],
        items("[0, 1, 5]"),
        number("2.5"),
        [*items("[1, 0, 2]"), "range(3)", "[1.0, 0.0, 2.0]"],
        number("1.5"),
    )
    yield from varied("embed(Line(), [0, 1, 5], 2, [0, 1, 2], 1).distance({}, 0)", count(2))
    yield from varied(
        "random_embedding({}, {}, {}, seed={})",
        *(["Line()", "Circle()"], [*items("[0, 1, 5]"), "range(40)"], number("2.5"), SEEDS),
    )
    yield "isinstance(embed(Line(), [0], 2, [0], 1), Embedding)"
    for family in "exponential_line", "two_stars", "star":
        yield from varied(f"families.{family}({{}})", count(3))
    yield from varied("families.displacement({}, {})", count(3), count(2))
    yield from varied("families.cascade({}, {}, {})", count(2), count(2), number("2.5"))
    yield from varied("families.hard({}, {}, {})", count(2), count(2), CHANCES)
    yield from varied("families.random_plane({}, {})", count(2), CHANCES)
    yield from varied("families.ladder({}, {}, {}, {})", *[count(1)] * 3, number("2.5"))
    yield from varied("Chance.seeded({}).order(9)", SEEDS)


def _readers():
    tree = {"metric": {"type": "hst"}, "servers": [[0], [1]], "requests": [[2]]}
    yield from varied("read_instance({}, repair={})", path("i.json", tree), FLAGS)
    servers, requests = path("s.csv", "x,y,n\n0,0,2\n3,4,1\n"), path("r.csv", "x,y\n1,1\n2,2\n")
    yield from varied("read_csv({}, {})", servers, requests)
    options = {
        "first": limit(1),
        "capacity": count(2),
        "resolution": number("0.5"),
        "skip_incomplete": FLAGS,
        "repair": FLAGS,
        "columns": ["'y,x'", "'2,1'", *items("['y', 'x']"), "[2, 1]", "''"],
        "metric": ["'manhattan'", "'geo'", "'line'", "'Manhattan'", "''", "None"],
        "capacity_column": ["'n'", "'3'", "3", "''", "None"],
        "server_id": ["'n'", "3", "None"],
        "encoding": ["'utf-8'", "'latin-1'", "''", "None"],
        "decimal": ["'.'", "','", "''", "None"],
        "order_by": ["'x'", "''", "None"],
        "edges": ["''", "None", "False"],
    }
    for name, values in options.items():
        yield from every(f"read_csv({servers[0]}, {requests[0]}, {name}={{}})", values)


def _claims():
    for relation in "at_most", "less", "equal":
        yield from varied(f"bool({relation}({{}}, 2))", [*count(2), "log(7)", "(1, 2)"])
    yield from varied("log({}, {}) < 1", count(2), ["'e'", "'2'", "'10'", "2", "10"])
    yield from varied("power({}, {})", number("2.5"), count(2))
    yield from varied("series({}, lambda i: Fraction(1, i))", count(3))
    yield "conjecture(Over.REALS)(lambda x: x)(1), [over.name for over in Over][:5]"
    yield from varied("all_instances({}, {}, {}, {})", count(1), count(2), count(1), number("2.5"))
    yield from varied(
        "statuses(verify('harmonic-identity', max_servers={}, max_height={}))", count(2), count(2)
    )
    yield from varied(
        "statuses(verify({}, instance={}, max_states={}, workers={}, thorough={}, progress={}))",
        ["ratio_claim(1)", "'matching-cost'", "'Lemma 4', 'one-tau'"],
        ["STAR", "as_namespace(STAR)", "as_triple(STAR)", "as_subclass(STAR)"],
        *(
            ["9999", "9999.5", "'9999'", "inf", "0", "None"],
            [*count(1), "inf"],
            FLAGS,
            ["max", "None"],
        ),
    )
    yield from varied("totals(sweep({}, {}))", count(1)[:5], count(1)[:5])
    yield from varied("drawn_from(uniform_instances(max_servers={}))", count(3))
    yield from varied("drawn_from(line_instances(max_servers={}))", count(3))
    yield from varied("drawn_from(table_instances(max_points={}))", count(3))
    yield from varied("drawn_from(tree_instances(max_height={}))", count(3))
    yield from varied(
        "is_rejected(assert_conforms, {}(first_free), 'greedy', instances={}, bias={})",
        ["in_a_function", "decorated_with_an_argument", "with_a_false_signature"],
        ["()", "iter([LINE])", "OnlyIndexed([LINE])", "[as_namespace(LINE)]"],
        ["3", "Fraction(3)", "Decimal(3)", "True"],
    )


def calls():
    """Each call once, in a fixed order."""
    groups = _algorithms, _games_in_progress, _answers, _metrics, _definitions, _readers, _claims
    return list(dict.fromkeys(call for group in groups for call in group()))
