"""CSV files as people save them."""

import re
from fractions import Fraction

import pytest

from helpers import EXAMPLES, REQUESTS, SERVERS
from rwgm import InputError
from rwgm.files.csv.number_reader import NumberReader

SEMICOLONS = SERVERS.replace(",", ";").replace(".", ",")
TABLE, EDGES = ((EXAMPLES / name).read_text() for name in ("distances.csv", "roads.csv"))
VANS, JOBS = ((EXAMPLES / name).read_text() for name in ("vans.csv", "jobs.csv"))


SAME = {
    "byte-order mark": SERVERS.encode("utf-8-sig"),
    "UTF-16": SERVERS.encode("utf-16"),
    "UTF-16 with no mark": SERVERS.encode("utf-16-le"),
    "cp1252": SERVERS.encode("cp1252"),
    "semicolons and decimal commas": SEMICOLONS,
    "a sep line": "sep=;\n" + SEMICOLONS,
    "quoted decimal commas": re.sub(r"(\d+)\.(\d+)", r'"\1,\2"', SERVERS),
    "tabs": SERVERS.replace(",", "\t"),
    "a title": "Stations, 2026\n,,\n" + SERVERS,
    "blank rows": SERVERS.replace("\n", "\r\n,,\r\n\r\n"),
    "old Mac line ends": SERVERS.replace("\n", "\r"),
    "letter case and units": SERVERS.replace("id,lat,lon", "# ID, Latitude (deg) ,LNG"),
    "longer names": SERVERS.replace("id,lat,lon", "name,fire_station_lat,fire station lon"),
    "spaces and quotes": SERVERS.replace("0E8,", ' "0E8" , '),
    "columns in another order": re.sub(r"(.*),(.*),(.*)", r"\3,\1,\2,", SERVERS),
}


@pytest.mark.parametrize("name", SAME)
def test_a_variant_reads_like_the_clean_file(match, name):
    run = match(SAME[name])
    assert run.json | {"columns": 0, "notes": []} == match().json | {"columns": 0}
    assert run.json["server_ids"] == ["0E8", "Café", "#1"]
    notes = {"cp1252": ["line 4 is not UTF-8"], "a title": ["line 1 is taken for a title"]}
    assert re.findall(r"line \d+ is (?:not UTF-8|taken for a title)", run.err) == notes.get(
        name, []
    )


def test_another_code_page_is_given_by_a_flag(match):
    servers = SERVERS.replace("Café", "Győr").encode("cp1250")
    assert "Győr" in match(servers, REQUESTS, "--encoding", "cp1250").json["server_ids"]


BAD = [
    (SERVERS + "x,,\ny,NA,1\nz,1\n", [], "lines 5, 6, 7: no coordinates; --skip-incomplete"),
    (SERVERS + "x,NaN,1\n", [], "line 5: no coordinates; --skip-incomplete"),
    (SERVERS + '"two\nlines",1,1\nx,inf,1\n', [], "line 7: 'inf' is not a finite number"),
    (SERVERS + "x,91,1\n", [], "line 5: latitude 91 is out of range"),
    (SERVERS + "x,47,5,19,2\n", [], "line 5: 5 cells, but the header has 3"),
    (SERVERS + 'x,"47,1\n', [], "line 5: not valid CSV"),
    (SERVERS + 'x,"47,5",1\n', [], "line 5: '47,5' is not a number with the decimal mark '.'"),
    ("id,lat,lon\n", [], "there are no servers"),
    ("", [], "no header names the point (latitude and longitude"),
    ("47,19\n" + SERVERS, [], "line 1 looks like a row of data, but the header is on line 2"),
    (b"PK\x03\x04\x14\x00\x00", [], "line 1: this is not CSV text"),
    ("lat,lat,lon\n1,2,3\n", [], "could be the point ('lat', 'lat', 'lon')"),
    ("from lat,from lon,to lat,to lon\n1,2,3,4\n", [], "several columns could be the point"),
    ("lat,lon\n1,2\n2,3\n", [], "more requests than the servers' capacity of 2"),
    ("x,y\n1,2\n", [], "its columns are geo, but the servers' are euclidean"),
    ("lat,lon,capacity\n1,2,1.5\n", [], "line 2: capacity: '1.5' is not a whole number"),
    ("lat,lon,capacity\n1,2,-1\n", [], "line 2: capacity: '-1' is not a whole number"),
    ("lat,lon,capacity\n1,2,1e30\n", [], "total capacity is past the limit"),
    (SERVERS, ["--server-id", "code"], "no column 'code'"),
    (SERVERS, ["--columns", "lat,east"], "--columns: no column 'east' among 'id', 'lat', 'lon'"),
    (SERVERS, ["--encoding", "klingon"], "no encoding 'klingon'"),
    (SERVERS, ["--encoding", "ascii"], "line 4: not ascii text"),
    (SERVERS, ["--metric", "line"], "its coordinates are lat, lon, but --metric line takes 1"),
]


@pytest.mark.parametrize(("servers", "flags", "message"), BAD, ids=[case[2] for case in BAD])
def test_bad_files_name_the_line_and_the_cause(match, servers, flags, message):
    run = match(servers, REQUESTS, *flags)
    assert (run.status, run.out) == (2, "")
    assert re.search(r"error: \S+\.csv: ", run.err)
    assert message in run.err


def test_skipped_rows_are_listed_and_first_counts_after_skipping(match):
    requests = REQUESTS.replace("48.1,", ",1\n" * 21 + "48.1,") + "junk,junk\n"
    run = match(SERVERS, requests, "--skip-incomplete", "--first", 2)
    assert run.json["assignment"] == [1, 2]
    assert f"lines {', '.join(map(str, range(3, 23)))} and 1 more" in run.err


def test_capacities(match):
    servers, requests = "Capacity,x\n2,0\n0,1\n1,9\n", "x\n1\n1\n1\n"
    found = match(servers, requests).json
    assert (found["assignment"], found["server_ids"], found["cost"]) == (
        [0, 1, 2],
        list("002"),
        "10",
    )
    assert match(servers, requests, "--capacity", 3).json["cost"] == "0"
    renamed = match(servers.replace("Capacity", "beds"), requests, "--capacity-column", "beds")
    assert renamed.json["assignment"] == found["assignment"]


@pytest.mark.parametrize(
    ("header", "flags", "metric", "cost"),
    [
        ("x,y,z", [], "euclidean", "13"),
        ("x,y,w", ["--resolution", "2"], "euclidean", "6"),
        ("x,y,z", ["--metric", "manhattan"], "manhattan", "19"),
        ("a,b,c", ["--columns", "B, a"], "euclidean", "5"),
        ("a,b,c", ["--columns", "c"], "line", "12"),
        ("a,position,c", [], "line", "4"),
        ("lon,lat,c", ["--columns", "lon,lat", "--resolution", "1e5"], "geo", "600000"),
    ],
)
def test_columns_and_flags_choose_the_metric(match, header, flags, metric, cost):
    found = match(f"{header}\n0,0,0\n", f"{header}\n3,4,12\n", *flags).json
    assert (found["metric"], found["cost"]) == (metric, cost)


def test_the_default_resolution_follows_the_servers(match):
    assert match("x,y\n0,0\n0,5000\n", "x,y\n").json["resolution"] == "1/1000000"


@pytest.mark.parametrize(
    ("separator", "sample", "cell", "value"),
    [
        (";", [], "1,234", "1.234"),
        (",", [], "1.234", "1.234"),
        (",", ["0.5"], "1,234", "1234"),
        (",", [], "1,234,567", "1234567"),
        (";", [], "1.234.567,5", "1234567.5"),
        (";", ["2.5"], "1.234", "1.234"),
        ("\t", [], "−1 234,5", "-1234.5"),
        ("\t", [], "0,125", "0.125"),
    ],
)
def test_decimal_marks(separator, sample, cell, value):
    assert NumberReader(separator, None, sample).read(cell) == Fraction(value)


@pytest.mark.parametrize(("separator", "cell"), [(",", "1,234"), (";", "1.234")])
def test_an_ambiguous_number_is_never_guessed(separator, cell):
    with pytest.raises(InputError, match="ambiguous; give --decimal"):
        NumberReader(separator, None).read(cell)
    assert {NumberReader(separator, mark).read(cell) for mark in ".,"} == {1234, Fraction("1.234")}


NETWORKS = {
    "a table": {"distances": TABLE},
    "a table with a title and semicolons": {
        "distances": "Roads, km\n" + TABLE.replace(",", ";").replace(".", ",")
    },
    "a named corner and padding": {"distances": "km" + TABLE.replace("\n", ",\n")},
    "no corner": {"distances": TABLE[1:]},
    "rows in another order": {
        "distances": "\n".join(TABLE.splitlines()[k] for k in (0, 5, 3, 1, 2, 4))
    },
    "edges": {"edges": EDGES},
    "edges with no header": {"edges": EDGES.split("\n", 1)[1]},
    "edges in other columns": {"edges": re.sub(r"(.*),(.*),(.*)", r"\3\t\1\t\2", EDGES)},
}


@pytest.mark.parametrize("name", NETWORKS)
def test_labels_with_a_table_or_edges(match, name):
    found = match(VANS, JOBS, **NETWORKS[name]).json
    assert (found["server_ids"], found["cost"], found["optimum"]) == (
        ["van 2", "van 3", "van 1"],
        "7",
        "5",
    )


def test_bare_lists_and_numbered_tables(match):
    assert match("mill\ninn\n", "farm\n", edges=EDGES).json["server_ids"] == ["mill"]
    assert match("mill,red\n", "inn,urgent\n", edges=EDGES).json["cost"] == "7/2"
    assert match("5\n", "6\n", distances=",Roads\n,5,6\n5,0,7\n6,7,0\n").json["cost"] == "7"
    assert match("0\n", "1\n", distances="0,7\n7,0\n").json["cost"] == "7"
    assert match("5\n", "0E8\n", distances=",5,0E8\n5,0,7\n0E8,7,0\n").json["cost"] == "7"


@pytest.mark.parametrize(
    ("network", "message"),
    [
        (
            {"distances": TABLE.replace("inn,3.5,1,0,4,3", "inn,3.5,1,0,4")},
            "line 4: ragged: 4 distances, 5 labels",
        ),
        (
            {"distances": TABLE.replace("inn,3.5", "inn,3.4")},
            "not symmetric: d('mill', 'inn') = 3.5",
        ),
        ({"distances": TABLE.replace("inn,3.5", "inn,x")}, "line 4: 'x' is not a finite number"),
        ({"distances": TABLE.replace("3.5", "9")}, "the triangle inequality fails"),
        ({"distances": TABLE.replace("\nfarm", "\ninn")}, "line 5: 'inn' has two rows"),
        ({"distances": TABLE.replace("\nfarm", "\nfram")}, "line 5: 'fram' is not in the header"),
        ({"distances": TABLE.rsplit("chapel", 1)[0]}, "'chapel' has a column but no row"),
        ({"distances": ""}, "no table found"),
        ({"edges": EDGES.replace("ford,chapel", "a,chapel")}, "no path from 'mill' to 'chapel'"),
        ({"edges": "mill,inn,1\ninn,chapel,1\nford,farm,1\n"}, "line 2: the graph is disconnected"),
        ({"edges": EDGES + "inn,mill,-1\n"}, "line 7: the length -1 is negative"),
        ({"edges": EDGES + "inn,,1\n"}, "line 7: an edge needs two vertices"),
        ({"edges": EDGES + "inn,mill\n"}, "line 7: an edge needs two vertices"),
        ({"edges": EDGES.replace("chapel", "church")}, "line 4: the graph has no vertex 'chapel'"),
        ({"edges": "a,b\n"}, "no edges found"),
        ({"edges": EDGES, "distances": TABLE}, "only one of"),
    ],
)
def test_bad_networks(match, network, message):
    run = match(VANS, JOBS, **network)
    assert run.status == 2
    assert message in run.err


def test_a_table_is_repaired_on_request_and_zero_lengths_are_allowed(match):
    assert match(VANS, JOBS, "--repair", distances=TABLE.replace("3.5", "9")).json["optimum"] == "5"
    assert match("a\n", "b\n", edges="a,b,0\n").json["cost"] == "0"


def test_a_likely_slip_in_a_vertex_name_gets_a_note(match):
    assert "'mill' and 'Mill' are taken" in match(VANS, JOBS, edges=EDGES + "Mill,inn,1\n").err
    assert match("é\n", "b\n", edges="e\u0301,b,2\n").json["cost"] == "2"


def test_a_long_heading_that_mentions_lat_is_no_coordinate(match):
    assert match(SERVERS.replace("lat,lon", "a lat,a lon,was lat ever checked")).status == 0


def test_thirty_lines_of_title_are_passed_over_and_no_more(match):
    assert [match("Title\n" * lines + SERVERS).status for lines in (30, 31)] == [0, 2]
