"""A graph from a list of edges in CSV."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from unicodedata import normalize

from rwgm.exact.errors import InputError, brief
from rwgm.files.csv.header import Header, key
from rwgm.files.csv.number_reader import Numerals, looks_numeric
from rwgm.files.csv.sheet import SEPARATORS, Row, check_width, find_sheet, warn, without_padding
from rwgm.metrics.graph import Graph

FLAG = "--edge-columns FROM,TO,LENGTH"
_FROM = "from", "source", "u", "start", "origin", "init", "src", "tail"
_TO = "to", "target", "v", "end", "destination", "term", "dst", "dest", "head"
_LENGTH = "length", "distance", "weight", "cost"
_MEASURE = *_LENGTH, "dist", "time", "duration", "km", "miles", "metres", "meters", "minutes"
_NO_ROLE = "", "id", "fid", "key", "index", "unnamed 0", "capacity"


def _by_name(header: Header, given: Sequence[str], is_numeric: Callable[[int], bool]) -> list[int]:
    """The columns of the two ends and of the length."""
    if given:
        return [header.given(name, "--edge-columns") for name in given]
    ends = [
        header.choose(role, FLAG, header.named(*names), header.mentioning(*names, camel=True))
        for role, names in (("the start", _FROM), ("the end", _TO))
    ]
    free = [k for k, cell in enumerate(header.cells) if key(cell) not in _NO_ROLE and k not in ends]
    measures = [k for k in header.mentioning(*_MEASURE, camel=True) if k not in ends]
    numbers = [*filter(is_numeric, free[ends.count(None) :])]
    ranks = header.named("length"), header.named(*_LENGTH), measures, numbers
    if (length := header.choose("the length", FLAG, *ranks, fits=is_numeric)) is None:
        raise header.lacking("the length", FLAG)
    # Ends with unusual names are the columns that are left, or those before the length.
    rest = [k for k in free if k != length]
    rest = rest if len(rest) == ends.count(None) else [k for k in rest if k < length]
    if None in ends and len(rest) != ends.count(None):
        raise header.lacking("the two ends", FLAG)
    return [*(rest.pop(0) if end is None else end for end in ends), length]


def read_edges(
    source: Iterator[str], name: str, mark: str | None, given: Sequence[str]
) -> tuple[Graph, dict[str, list[str]]]:
    """The graph, and the names of the columns that were used."""
    if given and len(set(given)) != 3:
        raise InputError(f"{FLAG} needs three different names, not {brief(given)}")

    def is_header(cells: list[str]) -> bool:
        wanted: list[Sequence[str]] = [[key(name)] for name in given] or [_FROM, _TO, _LENGTH]
        return all(Header(cells).named(*names) for names in wanted)

    def is_data(cells: list[str]) -> bool:
        return not given and any(map(looks_numeric, cells[2:]))

    text = list(source)
    last = next((line for line in reversed(text) if line.strip()), "")
    separators = SEPARATORS if set(last.strip()) & set(SEPARATORS) else SEPARATORS + " "
    sheet = find_sheet(iter(text), name, is_header, is_data, separators)
    if isinstance(sheet, list):
        for column in given:
            Header(sheet).given(column, "--edge-columns")
        raise InputError("no edges found: each row needs two vertices and a length")
    body = list(sheet.rows)
    header = Header(sheet.header or [""] * len(body[0][1]))

    def is_numeric(k: int) -> bool:
        return any(k < len(cells) and looks_numeric(cells[k]) for _, cells in body[:1000])

    places = _by_name(header, given, is_numeric) if sheet.header else _by_place(name, body[0])
    if len(set(places)) < 3:
        raise header.lacking("the two ends", FLAG)
    numerals = Numerals(sheet.separator, mark, (c for _, x in body for c in x[places[2] :][:1]))
    graph = Graph(_edge(row, len(header.cells), places, numerals) for row in body)
    _note_near_twins(map(str, graph.vertices), name)
    return graph, {
        role: [header.name(k)] for role, k in zip(("from", "to", "length"), places, strict=True)
    }


def _by_place(name: str, first: Row) -> list[int]:
    line, cells = first[0], without_padding(first[1])
    if cells[:3] == ["0", "1", "2"] or len(cells) > 3:  # pandas numbers the columns that lack names
        warn(name, f"line {line} is taken for an edge of from, to and length, and not for a header")
    return [0, 1, 2]


def _edge(row: Row, width: int, places: list[int], numerals: Numerals) -> tuple[str, str, Fraction]:
    line, cells = row
    if len(cells) != width:
        check_width(row, width)
        cells = cells + [""] * width
    u, v, text = cells[places[0]], cells[places[1]], cells[places[2]]
    try:
        if not (u and v and text):
            raise InputError("an edge needs two vertices and a length")
        if (length := numerals.read(text)).numerator < 0:
            raise InputError(f"the length {text} is negative")
    except InputError as error:
        raise InputError(f"line {line}: {error}") from None
    return u, v, length


def _note_near_twins(vertices: Iterable[str], name: str) -> None:
    """A slip in a vertex's name quietly makes a new vertex, and changes the distances."""
    seen: dict[str, str] = {}
    for vertex in vertices:
        plain = normalize("NFKC", vertex).casefold().removesuffix(".0").rstrip(".")
        if (other := seen.setdefault(plain, vertex)) != vertex:
            warn(name, f"{brief(other)} and {brief(vertex)} are taken for different vertices")
            return
