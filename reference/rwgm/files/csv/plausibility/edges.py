"""Notes on a list of edges that says more than an undirected graph can hold.

The paper needs a metric. Its Lemma 2 and its embedding use the distances between servers, their
symmetry and the triangle inequality. One-way streets have no symmetry, and a list of costs between
two sets has none of the three.
"""

from collections.abc import Collection, Sequence
from unicodedata import normalize

from rwgm.exact.errors import InputError, brief
from rwgm.exact.numbers import readable
from rwgm.files.csv.edge_columns import FLAG, MEASURES, has_numbers
from rwgm.files.csv.edge_list import Edge, EdgeList
from rwgm.files.csv.header import words
from rwgm.files.csv.number_reader import is_blank
from rwgm.files.csv.rows import SAMPLE_ROWS, column_cells, list_lines
from rwgm.metrics.graph import Graph
from rwgm.metrics.table import TWO_SETS

_ONE_WAY_WORDS = "oneway", "direction", "dir", "directed"
_TWO_WAY_WORDS = "twoway", "bidirectional"
_SERVER_WORDS = "server", "van", "vehicle", "driver", "worker", "agent", "facility", "supplier"
_NO = "false", "no", "n", "0", "0.0", "b", "both", "two-way", "twoway"
_YES = "true", "yes", "y", "t", "1", "1.0"

Pairs = dict[tuple[str, str], Edge]


def _shortest_by_direction(edges: Sequence[Edge]) -> Pairs:
    """For each start and end that the file lists, its shortest edge."""
    pairs: Pairs = {}
    for edge in edges:
        other = pairs.setdefault((edge.start, edge.end), edge)
        if other is not edge and edge.length < other.length:
            pairs[edge.start, edge.end] = edge
    return pairs


def check_edges(file: EdgeList) -> None:
    """Give the notes on the file by itself. Refuse it if it is a list of costs between two sets."""
    pairs = _shortest_by_direction(file.edges)
    uneven = [
        (back, edge)
        for (start, end), edge in pairs.items()
        if (back := pairs.get((end, start)))
        and back.line < edge.line
        and back.length != edge.length
    ]
    _refuse_two_sets(pairs, is_symmetric=not uneven)
    if uneven:
        first, second = uneven[0]
        file.warn(
            f"{len(uneven):,} {'pair differs' if len(uneven) == 1 else 'pairs differ'} by "
            f"direction, as at lines {first.line} and {second.line}; the shorter length is "
            "taken both ways, since the paper needs symmetric distances"
        )
    _check_directions(file)
    if not file.are_columns_named:
        _check_other_lengths(file)
    _check_units_and_closures(file)
    _check_similar_names(file)


def _refuse_two_sets(pairs: Pairs, *, is_symmetric: bool) -> None:
    """Refuse most pairs of two sets that use the same names, so that 1 to 1 has a cost.

    Roads have a few loops too, and a square symmetric table may have times within its zones.
    """
    loops = [edge for (start, end), edge in pairs.items() if start == end and edge.length]
    if len(loops) < 2:
        return
    starts, ends = map(set, zip(*pairs, strict=True))
    is_dense = 2 * len(pairs) >= len(starts) * len(ends)
    if is_dense and 2 * len(loops) >= len(starts & ends) and not (is_symmetric and starts == ends):
        first = loops[0]
        raise InputError(
            f"line {first.line} goes from {brief(first.start)} to itself at the cost "
            f"{readable(first.length)}, so this is no graph but a list of {TWO_SETS}"
        )


def _check_directions(file: EdgeList) -> None:
    """Note the columns that make some edges one-way, or give another length for the way back."""
    header, rows = file.table.header, file.table.rows
    lengths = file.table.columns.length
    for column, heading in enumerate(header.cells):
        names = {*words(heading), "".join(words(heading))}
        if column in file.table.columns:
            continue
        cells = [cell.lower() for cell in column_cells(rows, column)]
        if not names.isdisjoint(_ONE_WAY_WORDS):
            are_one_way = [cell not in _NO and not is_blank(cell) for cell in cells]
        elif not names.isdisjoint(_TWO_WAY_WORDS):
            are_one_way = [cell not in _YES and not is_blank(cell) for cell in cells]
        elif _is_way_back(heading) and has_numbers(rows[:SAMPLE_ROWS], column):
            are_one_way = list(map(str.__ne__, cells, column_cells(rows, lengths)))
        else:
            continue
        if lines := [row[0] for row, is_so in zip(rows, are_one_way, strict=True) if is_so]:
            file.warn(
                f"{brief(heading)} is ignored at {list_lines(lines)}: all edges are two-way, "
                "since the paper needs symmetric distances"
            )


def _is_way_back(heading: str) -> bool:
    """Whether the heading is that of a length in the other direction, as `reverse_cost` is."""
    return not {"reverse", "back", "backward", "return"}.isdisjoint(words(heading))


def _check_other_lengths(file: EdgeList) -> None:
    """Note other columns whose headings suit the length."""
    header, columns = file.table.header, file.table.columns
    sample = file.table.rows[:SAMPLE_ROWS]
    others = [
        k
        for k in header.mentioning(*MEASURES, "len", "m", camel_case=True)
        if k not in columns and not _is_way_back(header.cells[k])
        if column_cells(sample, k) != column_cells(sample, columns.length)
    ]
    if others:
        file.warn(
            f"the length is taken from {header.listed([columns.length])}, but "
            f"{header.listed(others)} could be the length too; choose with {FLAG}"
        )


def _check_units_and_closures(file: EdgeList) -> None:
    """Note a column of units that differ, or one that marks some edges as closed."""
    header, rows = file.table.header, file.table.rows
    for column in header.mentioning("unit", "units", "closed", "blocked"):
        cells = [cell.lower() for cell in column_cells(rows, column)]
        is_unit = "unit" in header.cells[column].lower()
        harmless = ("", cells[0]) if is_unit else ("", *_NO)
        if lines := [row[0] for row, cell in zip(rows, cells, strict=True) if cell not in harmless]:
            effect = "no length is converted" if is_unit else "all edges are open"
            file.warn(f"{header.listed([column])} is ignored at {list_lines(lines)}: {effect}")


def _check_similar_names(file: EdgeList) -> None:
    """Note the first two vertices whose names nearly agree, such as Mill and mill, or 7 and 7.0.

    A slip in a name quietly makes a new vertex, and changes the distances.
    """
    first_spelling: dict[str, str] = {}
    for vertex in file.vertices:
        plain = normalize("NFKC", vertex).casefold().removesuffix(".0").rstrip(".")
        other = first_spelling.setdefault(plain, vertex)
        if other != vertex:
            line = next(edge.line for edge in file.edges if vertex in edge[:2])
            names = f"{brief(other)} and {brief(vertex)}"
            file.warn(f"line {line}: {names} are taken for different vertices")
            return


def _names_a_side(file: EdgeList) -> bool:
    """Whether just one of the ends is headed as a kind of server is, such as `van_id`."""
    ends = set(file.table.columns[:2])
    return (
        len(ends.intersection(file.table.header.mentioning(*_SERVER_WORDS, camel_case=True))) == 1
    )


def check_listed_pairs(
    file: EdgeList, graph: Graph, servers: Collection[str], requests: Collection[str]
) -> None:
    """Note where the file seems to list the costs of pairs, and the graph's distances differ."""
    listed = [
        edge
        for edge in file.edges
        if (edge.start in servers and edge.end in requests)
        or (edge.start in requests and edge.end in servers)
    ]
    if loops := [edge.line for edge in listed if edge.start == edge.end and edge.length]:
        file.warn(
            f"{list_lines(loops)}: a length from a vertex to itself is ignored; a request there "
            f"takes a server there for nothing. The file cannot give {TWO_SETS}"
        )
    elif (shared_name := min(set(servers) & set(requests), default=None)) and _names_a_side(file):
        file.warn(
            f"server {brief(shared_name)} and request {brief(shared_name)} are one vertex, though "
            f"the headings suggest {TWO_SETS}"
        )
    pairs = _shortest_by_direction([edge for edge in listed if edge.start != edge.end])
    joined = {frozenset(pair) for pair in pairs}
    shared = sum(server in requests for server in servers)
    is_complete = len(joined) >= len(servers) * len(requests) - shared * (shared + 1) // 2
    starts, ends = {edge.start for edge in file.edges}, {edge.end for edge in file.edges}
    is_two_sided = starts.isdisjoint(ends) and (
        (starts.issuperset(servers) and ends.issuperset(requests))
        or (ends.issuperset(servers) and starts.issuperset(requests))
    )
    if not pairs or not (is_two_sided or (is_complete and len(joined) > 1)):
        return
    undercut = [e.line for e in pairs.values() if graph.distance(e.start, e.end) < e.length]
    if undercut:
        found = f"paths through other vertices undercut the lengths at {list_lines(undercut)}"
    elif not is_complete:
        found = "the pairs that are not listed get the lengths of paths through other vertices"
    else:
        return
    file.warn(f"{found}; shortest paths are used, and not {TWO_SETS}")
