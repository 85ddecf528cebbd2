"""Files that are read, but may not mean what they seem to: each gets its note, and others none."""

import json
import random
from fractions import Fraction

import pytest

import rwgm
from helpers import EXAMPLES

CITY = "id,lat,lon\n1,40.70,-74.00\n2,40.75,-73.98\n3,40.80,-73.95\n4,40.72,-73.99\n"
CALLS = "id,lat,lon\n1,40.71,-74.00\n2,{}\n3,40.76,-73.97\n4,40.79,-73.95\n"
UTM = "x,y\n500100,5540000\n500900,5541000\n501500,5540300\n500400,5542000\n"
TABLE = ",North,South,East\nNorth,0,3,4\nSouth,3,0,5\nEast,4,5,0\n"
PLACES = "location\nNorth\nSouth\n"
ONE, TWO = "node\n1\n", "node\n2\n"


def case(servers, requests, *told, optimum=None, flags=(), **network):
    return pytest.param(servers, requests, flags, network, optimum, told, id=told[0])


NOTED = [
    case(ONE, "id,stop\n2,33\n", "'stop' could hold places", edges="1,2,3\n"),
    case(ONE, "id,osmid\n2,1.0\n", "'osmid' could hold places", edges="1,2,3\n"),
    case("x,Y1\n0,0\n", "x\n1\n", "'Y1' could be coordinates too"),
    case(CITY, "lat,lon,to_lat,to_lon\n40.7,-74,40.8,-74\n", "'to_lat', 'to_lon' could be"),
    case("x,capacity\n0,9\n", "x,time\n1,10:00\n2,9:00\n3,tbd\n", "not in order at line 3"),
    case(UTM, "x,y\n0,0\n", "0, 0 looks like a placeholder for no point; if so, delete"),
    case(TWO, ONE, "'unit' is ignored at line 3", edges="u,v,length,unit\n1,2,3,km\n2,3,4,m\n"),
    case(TWO, ONE, "'closed' is ignored at line 2", edges="u,v,km,closed\n1,2,3,yes\n2,3,4,no\n"),
    case(ONE, ONE, "suggest costs between two sets", edges="van,job,cost\n1,2,9\n2,3,8\n"),
    case(
        "x\n0\n9\n",
        "date,time,x\n2024-03-01,23:05,0\n2024-03-02,08:00,4\n",
        "--order-by 'date,time' adds the date",
        flags=["--order-by", "time"],
    ),
    case(CITY, CALLS.format("0,0"), "line 3: 0, 0 looks like a placeholder", "--skip-incomplete"),
    case(CALLS.format("-1,-1"), CITY, "servers.csv: line 3: -1, -1 looks like a placeholder"),
    case(UTM, "x,y\n500200,5540100\n-9999,-9999\n", "line 3: -9999, -9999 looks like"),
    case(CITY, CALLS.format("40.7,73.9"), "line 3: over 30 times as far out", "a sign"),
    case(CITY, CALLS.format("40.7,0"), "line 3: over 30 times"),
    case(CITY, CALLS.format("-73.98,40.74"), "line 3: over 30", "axes swapped"),
    case("x\n1\n2\n4\n5\n", "x\n3\n7000\n2\n", "requests.csv: line 3: over 30"),
    case(CITY, "lat,lon\n-74.00,40.71\n-73.97,40.76\n", "axes were swapped", "line 2"),
    case(UTM, "x,y\n5540100,500300\n5541000,501000\n", "would overlap them"),
    case("lat,lon\n-74,40.7\n", "lat,lon\n-74.1,40.8\n", "Antarctica"),
    case(CITY, CITY.replace("-", ""), "differ in a sign"),
    case(UTM, "x,y\n500.2,5540.1\n501.1,5541\n", "their units"),
    case(UTM, "x,y\n1640748,18175853\n1643372,18179134\n", "units or coordinate systems"),
    case("x,y\n1,2\n7,3\n", "x,y\n4000,1000\n6000,9000\n", "differ in their units"),
    case("x (km),y (km)\n1,2\n", "x_m,y_m\n3,4\n", "the units km and m"),
    case("y,x\n60,10.015\n60.01,10\n", "y,x\n60,10\n", "look like degrees", "--metric geo"),
    case("x\n0\n10\n", "time,x\n2024-03-01 09:05,0\n2024-03-01 09:00,4\n", "--order-by 'time'"),
    case("x\n0\n10\n", "x,t\n0,20\n4,3\n", "'t' is not in order at line 3"),
    case("x\n0\n10\n", "x,picked\n0,1/2/24 1:05 PM\n4,1/2/24 11:00 AM\n", "'picked' is not in"),
    case("x\n0\n9\n", "date,time,x\n2024-03-01,9:05,0\n2024-03-01,8:00,4\n", "'date,time' is not"),
    case("x\n0\n9\n", "x,demand\n1,1\n2,2\n", "'demand' is ignored", "line 3", optimum=8),
    case("x\n0\n9\n", "x,order_qty\n1,4\n", "'order_qty' is ignored"),
    case("x\n0\n9\n", "x,due_time\n1,4\n", "served as it arrives"),
    case("x,supply\n0,3\n", "x\n1\n", "'supply' is not used; see --capacity-column"),
    case("x,capacty\n0,3\n", "x\n1\n", "'capacty' is not used"),
    case(
        "name,x,y\nMill,1,0\nGrand Total:,10,0\n", "x,y\n9,0\n", "line 3: this looks like a total"
    ),
    case(
        "n,x,y\na,1,5\nb,4,2\nc,5,1\nd,2,2\nΣ,12,10\n",
        "x,y\n9,0\n",
        "line 6: this looks like a total",
    ),
    case("x,y,z\n0,0,\n", "x,y\n3,4\n", "'z' is blank throughout", optimum=5),
    case("x,capacity\n0,\n1,\n", "x\n3\n", "'capacity' is blank", optimum=2),
    case("lat,lon,x,y\n,,0,0\n", "x,y\n3,4\n", "'lat', 'lon' is blank", optimum=5),
    case("x,y,w\n1,1,1\n2,2\n3,3,3\n", "x,y\n1,1\n", "line 3: fewer cells"),
    case('n,x\n"a,1\nb,2\n5",3\nd,4\n', "x\n1\n", "lines 2 to 4 are read as one row"),
    case('x,y\n1.125,2.250\n"1,5",3.500\n', "x,y\n1125,3000\n", "'1.125' is read as 1125"),
    case("A,50.0,8.0\nB,51.0,9.0\n", "lat,lon\n50.001,8.0\n", "no header", optimum="111.196"),
    case("lat,lon\n50,8\n", "50.001,8.0\n", "as latitude and longitude", optimum="111.196"),
    case(
        "location\nNorth\n",
        "pickup,dropoff_location\nSouth,East\n",
        *("'pickup' could hold places too", "'dropoff_location'", "--request-columns"),
        distances=TABLE,
        optimum=4,
    ),
    case("node\nNorth\n", "pickup,dropoff\nSuoth,East\n", "could hold places too", distances=TABLE),
    case(
        "node\na\n",
        "node\nc\n",
        "'a' and 'c' are 0 apart though their rows differ",
        distances=",a,b,c,d\na,0,3,0,6\nb,3,0,4,5\nc,0,4,0,2\nd,6,5,2,0\n",
        flags=["--repair"],
        optimum=0,
    ),
    case(
        "node\na\n",
        "node\nb\n",
        "from d('a', 'a') = 9999 to 0",
        distances=",a,b,c\na,9999,3,4\nb,3,9999,5\nc,4,5,9999\n",
        flags=["--repair"],
        optimum=3,
    ),
    case(TWO, ONE, "'oneway' is ignored at line 2", edges="u,v,length,oneway\n1,2,1,T\n2,3,4,no\n"),
    case(TWO, ONE, "'reverse_cost' is ignored", edges="u,v,cost,reverse_cost\n1,2,5,-1\n"),
    case(TWO, ONE, "1 pair differs by direction", edges="1,2,100\n2,1,800\n", optimum=100),
    case(TWO, ONE, "'length_m' could be the length", edges="u,v,length,length_m\n1,2,0.01,834\n"),
    case(TWO, ONE, "edges at line 3; they are left", edges="u,v,km\n1,2,7\nx,y,1\n", optimum=7),
    case(ONE, ONE, "line 1: a length from a vertex to itself", edges="1,1,4\n1,2,9\n", optimum=0),
    case(
        "node\nvan1\nvan2\n",
        "node\njob1\njob2\n",
        *("undercut the lengths at lines 1, 3", "the paper does not cover"),
        edges="van1,job1,50\nvan1,job2,2\nvan2,job1,60\nvan2,job2,3\nvan3,job1,1\nvan3,job2,1\n",
        optimum=7,
    ),
    case("node\nv\nw\n", "node\nj\nk\n", "are not listed", edges="v,j,5\nv,k,2\nw,j,6\n"),
    case(
        CITY,
        CALLS.format("0,0") + "5,999,999\n6,inf,1\n",
        "skipped the incomplete rows at lines 3, 6, 7",
        flags=["--skip-incomplete"],
        optimum="3618.866",
    ),
    case(
        TWO,
        ONE,
        "skipped the incomplete rows at lines 3, 4",
        edges="u,v,km\n1,2,7\n2,3,\n2,4,NA\n",
        flags=["--skip-incomplete"],
        optimum=7,
    ),
]


@pytest.mark.parametrize(("servers", "requests", "flags", "network", "optimum", "told"), NOTED)
def test_a_note(match, servers, requests, flags, network, optimum, told):
    run = match(servers, requests, *flags, **network)
    assert run.status == 0, run.err
    assert any(all(words in note for words in told) for note in run.json["notes"]), run.err
    assert run.err.splitlines() == [f"note: {note}" for note in run.json["notes"]]
    assert optimum is None or Fraction(run.json["optimum"]) == Fraction(optimum)


def scattered(header, draw, n=60, seed=0):
    generator = random.Random(seed)
    return (
        header + "\n" + "".join(f"{draw(generator):.4f},{draw(generator):.4f}\n" for _ in range(n))
    )


CLEAN = [
    ("x\n0\n9\n", "x,time\n1,23:58\n2,00:05\n", [], {}),
    ("x,y\n1,2\n2,1\n1,1\n4,4\n", "x,y\n1,1\n", [], {}),
    (PLACES, "id,best\n1,East\n", [], {"distances": TABLE}),
    (CITY, CALLS.format("40.9,-73.7"), [], {}),
    ("x,y\n0,0\n3,4\n9,1\n5,5\n7,7\n", "x,y\n0,0\n1,1\n", ["--skip-incomplete"], {}),
    ("lat,lon\n0,0\n1.5,1.5\n", "lat,lon\n0,0\n", ["--skip-incomplete"], {}),
    ("lat,lon\n-17.5,179.9\n-17.1,-179.8\n-17,179\n", "lat,lon\n-17,-179.5\n-17.2,179.5\n", [], {}),
    *(
        (scattered("x,y", draw), scattered("x,y", draw, 40, 1), [], {})
        for draw in (
            lambda g: g.random(),
            lambda g: 80 * g.random(),
            lambda g: g.gauss(0, 20),
            lambda g: g.lognormvariate(3, 1),
        )
    ),
    ("y,x\n60,10.015\n", "y,x\n60,10\n", ["--metric", "euclidean"], {}),
    ("x\n0\n9\n", "x,demand,incident_count,response_time\n1,1,4,9\n2,1,3,2\n", [], {}),
    ("x\n0\n9\n", "date,time,x\n2024-03-01,23:05,0\n2024-03-02,08:00,4\n", [], {}),
    ("x\n0\n9\n", "x,pickup_time,dropoff_time\n1,9:00,9:50\n2,9:10,9:20\n", [], {}),
    ("x\n0\n9\n", "x,date\n1,01/03/2024\n2,02/01/2024\n", [], {}),
    ("name,x\nTotal Fitness,1\n", "x\n1\n", [], {}),
    ("A,50.0,8.0\n", "lat,lon\n50.001,8.0\n", ["--columns", "2,3"], {}),
    ("stop_id\n1\n", "id,node,hour\n1,2,1\n", [], {"edges": "u,v,km,oneway\n1,2,3,no\n2,1,3,\n"}),
    (TWO, ONE, [], {"edges": "1,2,3\n2,2,40\n2,3,1\n3,3,9\n3,4,1\n4,5,1\n5,6,1\n"}),
    (TWO, ONE, ["--edge-columns", "u,v,km"], {"edges": "u,v,km,minutes\n1,2,3,4\n"}),
    ("node\nNorth\n", "node\nEast\n", [], {"distances": TABLE.replace(",0", ",inf")}),
]


@pytest.mark.parametrize(("servers", "requests", "flags", "network"), CLEAN)
def test_a_clean_file_gets_no_note(match, servers, requests, flags, network):
    run = match(servers, requests, *flags, **network)
    assert (run.status, run.err, run.json["notes"]) == (0, "", [])


@pytest.mark.parametrize(
    "files",
    [
        "--servers stations.csv --requests calls.csv",
        "--servers vans.csv --requests jobs.csv --edges roads.csv",
        "--servers vans.csv --requests jobs.csv --distances distances.csv",
    ],
)
def test_the_examples_get_no_note(cli, monkeypatch, files):
    monkeypatch.chdir(EXAMPLES)
    assert cli("compare", *files.split(), "--runs", 2, "--json").json["notes"] == []


def test_notes_reach_compare_and_python(cli, file):
    files = file(CITY, "s.csv"), file(CALLS.format("0,0"), "r.csv")
    run = cli("compare", "--servers", files[0], "--requests", files[1], "--runs", 2, "--json")
    with pytest.warns(UserWarning) as warned:
        rwgm.read_csv(*files)
    assert run.json["notes"] == [str(warning.message) for warning in warned] != []


REFUSED = [
    case("A,NA,NA\nB,1,2\n", "x,y\n1,1\n", "line 1: no coordinates", flags=["--columns", "2,3"]),
    case("A,,\nB,40.7,-74\n", CITY, "servers.csv: line 1: no coordinates"),
    case(PLACES, "NA\nEast\n", "line 1: no label", distances=TABLE),
    case(PLACES, "9:00,Harbour\n9:05,East\n", "no row 'Harbour'", distances=TABLE),
    case(TWO, ONE, "line 1: an edge needs", edges="1,,\n1,2,10\n"),
    case(PLACES, "stop\nEats\nSouth\n", "line 2", "'East'?", distances=TABLE),
    case(PLACES, "Eats\nSouth\n", "line 1: the table has no row 'Eats'", distances=TABLE),
    case(PLACES, "whither\nsouth\neast\n", "line 2", "(did you mean 'South'?)", distances=TABLE),
    case(
        "node\n7.10\n", "node\n8\n", "(did you mean '7.1'?)", distances=",7.1,8\n7.1,0,3\n8,3,0\n"
    ),
    case(TWO, ONE, "line 2: an edge needs", edges="one,other,metres\n1,3,\n1,2,10\n"),
    case(
        "id\n1\n2\n",
        "id\n1\n2\n",
        *("line 2 goes from '1' to itself", "costs between two sets", "triangle inequality"),
        edges="origin_id,destination_id,total_cost\n1,1,4\n1,2,9\n2,1,8\n2,2,6\n",
    ),
    case(TWO, ONE, "does not cover directed", distances=",1,2\n1,0,3\n2,4,0\n"),
    case(
        "wkt\nSRID=25832;POINT (5 5)\n", "wkt\nSRID=3857;POINT (1 6)\n", "SRID=3857", "SRID=25832"
    ),
    case('wkt\n"MULTIPOINT (1 2, 3 4)"\n', "x,y\n1,1\n", "line 2", "several points"),
    case("A,50.0,8.0\nB,51,9\n", CITY, "no header, so give", flags=["--columns", "50.0,8.0"]),
    case("1,50.0,8.0\n", CITY, "there is no header", "--columns"),
    case(CITY, "lat,lon\n-122,37\n", "too many to skip", "exchanged", flags=["--skip-incomplete"]),
    case('{"metric": 1}', CITY, "no GeoJSON FeatureCollection"),
]


@pytest.mark.parametrize(("servers", "requests", "flags", "network", "_", "told"), REFUSED)
def test_a_refusal(match, servers, requests, flags, network, _, told):
    run = match(servers, requests, *flags, **network)
    assert (run.status, all(words in run.err for words in told)) == (2, True), run.err
    assert "title" not in run.err


@pytest.mark.parametrize(
    "table",
    [
        ",NORTH,EAST\nNorth,0,4\nEast,4,0\n",
        "North,East,name\n0,4,North\n4,0,East\n",
        "North,East\n0,4,North\n4,0,East\n",
        "0,4,North\n4,0,East\n",
    ],
)
def test_a_table_whose_labels_are_placed_otherwise(match, table):
    assert match("node\nNorth\n", "node\nEast\n", distances=table).json["optimum"] == "4"


def test_columns_by_position(match):
    found = match("7,a,3\n", "1,b,9\n", "--columns", 3, "--server-id", 2, "--capacity-column", 1)
    assert (found.json["servers"], found.json["server_ids"], found.json["cost"]) == (7, ["a"], "6")
    edges = "x,5,1,2\n"
    assert match(TWO, ONE, "--edge-columns", "3,4,2", edges=edges).json["optimum"] == "5"
    pandas = ",0,1\n0,3,4\n"
    assert match(pandas, pandas, "--columns", "0,1").json["servers"] == 1
    multipoint = 'id,WKT\n1,"MULTIPOINT ((500003 6000004))"\n'
    assert match(multipoint, "wkt\nPOINT (500000 6000000)\n").json["optimum"] == "5"


def features(*geometries, indent=None, **members):
    listed = [
        {"type": "Feature", "properties": {"id": k, "capacity": 2, "lat": 0}, "geometry": geometry}
        for k, geometry in enumerate(geometries, start=1)
    ]
    return json.dumps({"type": "FeatureCollection", "features": listed, **members}, indent=indent)


POINT = {"type": "Point", "coordinates": [8, 50]}


@pytest.mark.parametrize(
    "text",
    [
        features(POINT),
        features(POINT, indent=2).encode("utf-16"),
        features({"type": "MultiPoint", "coordinates": [[8, 50, 112.5]]}),
        features(POINT, crs={"properties": {"name": "urn:ogc:def:crs:OGC:1.3:CRS84"}}),
    ],
)
def test_geojson(match, text):
    found = match(text, "lat,lon\n50,8.01\n").json
    assert (Fraction(found["optimum"]), found["notes"]) == (Fraction("714.749"), [])
    assert (found["servers"], found["server_ids"]) == (2, ["1"])


def test_geojson_that_is_projected_or_faulty(match):
    projected = features(POINT, crs={"properties": {"name": "urn:ogc:def:crs:EPSG::25832"}})
    assert match(projected, "x,y\n11,54\n").json["optimum"] == "5"
    assert "feature 2: no coordinates" in match(features(POINT, None), CITY).err
    assert "feature 2: its geometry is Polygon" in match(features(POINT, {"type": "Polygon"})).err


def test_the_origin_of_a_plane_is_never_skipped(match):
    found = match(UTM + "0,0\n", "x,y\n3,4\n", "--skip-incomplete").json
    assert (found["servers"], found["optimum"]) == (5, "5")
