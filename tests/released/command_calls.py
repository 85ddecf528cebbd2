"""Calls of the commands: small files with titles and headings, and flags with odd values."""

import json
from itertools import product

MATCH = "match --algorithm greedy --seed 1"

TITLES = ["", "Vans\n", "Vans,\n", "Vans\n\n", "# our vans, in 2024\n", "Vans 2024\nas of May\n"]

#: The rows of a file of servers, the headings that it may have, and a file of requests for it.
POINTS = [
    ("1,2\n30,4\n5,60\n", ["x,y", "X (m),Y (m)", "a,b", "2020,2021", "1,2"], "x,y\n6,50\n2,2\n"),
    ("v1,47.5,19\nv2,48,18.5\n", ["id,lat,lon", "Name,Latitude,Longitude"], "lat,lon\n48,19\n"),
    ("1\n2\n3\n4\n999\n", ["x", "position", "km", "2024"], "x\n2\n998\n"),
    ("1,2,2\n30,4,1\n", ["x,y,capacity", "x,y,z"], "x,y\n6,50\n2,2\n"),
]
POINT_FLAGS = ["", "--columns 1,2", "--skip-incomplete", "--metric manhattan"]

LABELS = [
    ("mill\ninn\nford\n", ["location", "node", "Ort", "2024"]),
    ("v1,mill\nv2,inn\nv3,ford\n", ["id,location", "van,Ort", "van,2024"]),
]
JOBS = "id,location\nA,ford\nB,ford\n"
ROADS = "mill,ford,2.5\nford,inn,1\ninn,mill,3\n"
ROAD_HEADINGS = ["from,to,length", "source,target,km", "u,v,Laenge", "mill,ford,Laenge"]
TABLES = [
    ",mill,ford,inn\nmill,0,2.5,3\nford,2.5,0,1\ninn,3,1,0\n",
    "km,mill,ford,inn\nmill,0,,\nford,2.5,0,\ninn,3,1,0\n",
    "mill,ford,inn\n0,2.5,3\n2.5,0,1\n3,1,0\n",
    "mill,0,2.5,3\nford,2.5,0,1\ninn,3,1,0\n",
]

DIALECTS = [
    lambda text: text.replace(",", ";"),
    lambda text: text.replace(",", ";").replace(".", ","),
    lambda text: text.replace(",", "\t"),
    lambda text: text.replace(",", ", "),
    lambda text: "\ufeff" + text.replace("\n", "\r\n"),
    lambda text: text.replace("\n", "\n\n"),
    lambda text: text.replace("\n", ",\n"),
    lambda text: text.rstrip(),
]

METRICS = [
    ({"type": "hst", "lambda": "5/2"}, [[0, 0], [0, 1], [1, 0]], [[2, 0], [0, 0]]),
    ({"type": "uniform"}, ["a", 1, "1"], ["x", 1]),
    ({"type": "line"}, [0, "1/2", 2.5], [1, "1e0"]),
    ({"type": "manhattan"}, [[0, 0], [3, 4]], [[1, 1]]),
    ({"type": "euclidean", "resolution": 0.01}, [[0, 0], [3, 4]], [[1, 1]]),
    ({"type": "geo"}, [[47, 19], [48, 359]], [[47.5, 19]]),
    ({"type": "matrix", "distances": [[0, 1], [1, 0]], "labels": ["a", "b"]}, [0, "b"], ["a"]),
    ({"type": "graph", "edges": [["a", "b", 1], ["b", 7, "1/2"]]}, ["a", 7], ["b"]),
]

WHOLE = ["0", "1", "2", "+2", "1_0", "2.0", "-1", "inf"]
REAL = ["2", "2.5", "5/2", "1e1", "1", "0", "inf", "nan"]
LIMITS = ["99999", "1e5", "0", "inf", str(10**30)]


def _command(line, **files):
    return f"command({line!r}{''.join(f', {flag}={text!r}' for flag, text in files.items())})"


def _on_file(line, content):
    name, _, flags = line.partition(" ")
    return f"command({name!r} + ' ' + file('i.json', {content!r}) + {' ' + flags!r})"


def _topped(rows, headings):
    """The rows under each title and each heading, or none."""
    for title, heading in product(TITLES, ["", *(f"{heading}\n" for heading in headings)]):
        yield title + heading + rows


def _layouts():
    for rows, headings, requests in POINTS:
        for servers, flags in product(_topped(rows, headings), POINT_FLAGS):
            yield _command(f"{MATCH} {flags}".strip(), servers=servers, requests=requests)
        for heading in headings:
            both = f"{heading}\n{rows}"
            yield _command(f"{MATCH} --columns '{heading}'", servers=both, requests=both)
    roads = f"{ROAD_HEADINGS[0]}\n{ROADS}"
    for rows, headings in LABELS:
        for servers, flags in product(
            _topped(rows, headings), ["", " --columns 1", " --columns 2"]
        ):
            yield _command(MATCH + flags, servers=servers, requests=JOBS, edges=roads)
    vans = "location\nmill\ninn\n"
    for edges, flags in product(_topped(ROADS, ROAD_HEADINGS), ["", " --edge-columns 1,2,3"]):
        yield _command(MATCH + flags, servers=vans, requests=JOBS, edges=edges)
    for title, table in product(TITLES, TABLES):
        yield _command(MATCH, servers=vans, requests=JOBS, distances=title + table)
    for dialect in DIALECTS:
        for rows, (heading, *_), requests in POINTS:
            yield _command(MATCH, servers=dialect(f"{heading}\n{rows}"), requests=dialect(requests))
        yield _command(MATCH, servers=vans, requests=dialect(JOBS), edges=dialect(roads))
        yield _command(MATCH, servers=vans, requests=JOBS, distances=dialect(TABLES[0]))


def _instance_files():
    for metric, servers, requests in METRICS:
        content = {"metric": metric, "servers": servers, "requests": requests}
        for line in "expect --distribution", "match --seed 1", "worst --algorithm greedy":
            yield _on_file(line, content)
        yield _on_file("expect", content | {"version": 1, "requests": []})
        yield _on_file("expect", "\ufeff" + json.dumps(content, indent=1))
        yield _on_file("worst --algorithm greedy", content | {"points": requests, "requests": []})


def _flags():
    line = {"metric": {"type": "line"}, "servers": [0, 2], "requests": [1]}
    values = {
        "expect": {"lambda": REAL, "max-states": LIMITS},
        "match --seed 1": {"lambda": REAL, "first": WHOLE, "max-pairs": WHOLE, "seed": WHOLE},
        "compare --seed 1 --runs 2": {"runs": WHOLE, "first": WHOLE, "size": WHOLE},
        "worst": {"lambda": REAL, "max-states": LIMITS},
        "game": {"max-size": LIMITS, "max-states": LIMITS},
    }
    for start, flags in values.items():
        for flag, choices in flags.items():
            yield from (_on_file(f"{start} --{flag}={value}", line) for value in choices)
    rows, (heading, *_), requests = POINTS[0]
    for flag, choices in {"capacity": WHOLE, "resolution": REAL, "server-id": "x1"}.items():
        for value in choices:
            servers = f"{heading}\n{rows}"
            yield _command(f"{MATCH} --{flag}={value}", servers=servers, requests=requests)
    for family, size in product(["uniform", "star", "line"], WHOLE[:3]):
        yield _command(f"compare --family {family} --size {size} --runs 2 --seed 1")
    yield from _oracle_flags()


def _oracle_flags():
    game = json.dumps({"metric": {"type": "line"}, "servers": [0, 2], "requests": [1]})
    program = f"--seed 1 --replay '{game}' -- node examples/oracle/rwgm.js"
    for flag in "max-stretch", "tolerance", "timeout", "bias":
        for value in "inf", "nan", "0", "1", "50":
            yield _command(f"oracle --embedding --{flag}={value} {program}")


def command_calls():
    """Each call once, in a fixed order."""
    return list(dict.fromkeys([*_layouts(), *_instance_files(), *_flags()]))
