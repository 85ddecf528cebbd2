"""Columns are chosen by one rule, and never in silence."""

from fractions import Fraction

import pytest

from helpers import content

PATH = "from,to,length\n0,1,10\n1,2,20\n"


@pytest.mark.parametrize(
    ("edges", "flags", "used"),
    [
        ("init_node,term_node,capacity,length\n1,2,900,6\n", [], "init_node term_node length"),
        ("u,v,key,travel_time\n1,2,0,6\n", [], "u v travel_time"),
        (",source,target,km\n0,1,2,6\n1,2,1,6\n", [], "source target km"),
        ("Roads of 2020\na,b,how far,name\n1,2,6,High St\n", [], "a b how far"),
        ("km,a,b\n6,1,2\n", [], "a b km"),
        ("id,fromNode,toNode,roadLength\n9,1,2,6\n", [], "fromNode toNode roadLength"),
        ("from,to,cost,length\n1,2,3,6\n", [], "from to length"),
        ("p q d\n1 2 6\n", [], "p q d"),
        ("p,q,r,s\n6,3,2,1\n", ["--edge-columns", "s,r,p"], "s r p"),
    ],
)
def test_the_columns_of_edges(match, edges, flags, used):
    found = match("node\n1\n", "node\n2\n", *flags, edges=edges).json
    names = [name for (name,) in found["columns"]["edges"].values()]
    assert (found["optimum"], " ".join(names)) == ("6", used)


@pytest.mark.parametrize(
    ("edges", "flags", "told"),
    [
        ("from,to,distance,cost\n1,2,3,4\n", [], "the length ('distance', 'cost')"),
        ("u,v,lanes,toll\n1,2,3,4\n", [], "the length ('lanes', 'toll')"),
        ("edge,a,b,km\n0,1,2,4\n", [], "no column is known as the two ends among 'edge'"),
        ("id,from,to\n3,1,2\n", [], "no column is known as the length"),
        ("from,to,capacity\n1,2,900\n", [], "no column is known as the length"),
        (PATH, ["--edge-columns", "from,to,km"], "no column 'km' among 'from'"),
        (PATH, ["--edge-columns", "from,to"], "three different names"),
    ],
)
def test_edges_with_two_readings_or_none(match, edges, flags, told):
    run = match("node\n1\n", "node\n2\n", *flags, edges=edges)
    assert (run.status, told in run.err, "--edge-columns" in run.err) == (2, True, True), run.err
    assert "title" not in run.err


@pytest.mark.parametrize(
    ("servers", "used"),
    [
        ("id,node_id\n0,2\n", "node_id"),
        ("van,zone\nred,2\n", "zone"),
        ("id,capacity\n2,1\n", "id"),
        ("Vans\nzone\n2\n", "zone"),
        ("city,site\nGyőr,2\n", "site"),
        ("site_id,location\n1,2\n", "location"),
        ("2,red\n", "column 1"),
        ("red,2\nblue,2\n", "column 2"),
    ],
)
def test_the_column_of_labels(match, servers, used):
    found = match(servers, "location\n1\n", edges=PATH).json
    assert (found["optimum"], found["columns"]["servers"]["point"]) == ("20", [used])


@pytest.mark.parametrize(
    ("requests", "told"),
    [
        ("van,zone\n1,2\n", "the label ('van', 'zone'); choose with --request-columns"),
        ("id,zone\n0,1\n1,22\n", "the label ('id', 'zone')"),
        ("site,city\n1,2\n", "the label ('site', 'city')"),
        ("id,site\n1,22\n", "line 2: the graph has no vertex '22'"),
        ("0,1\n1,2\n", "the label ('column 1', 'column 2')"),
    ],
)
def test_labels_with_two_readings(match, requests, told):
    run = match("node\n0\n0\n", requests, edges=PATH)
    assert (run.status, told in run.err) == (2, True), run.err


@pytest.mark.parametrize(
    "servers",
    [
        "X,Y\n10.75,59.91\n",
        "Y,X,Z\n59.91,10.75,8\n",
        "lon,lat\n10.75,59.91\n",
        "POINT_X,POINT_Y\n10.75,59.91\n",
        "decimalLatitude,decimalLongitude\n59.91,10.75\n",
        'WKT,name\n"POINT (10.75 59.91)",B\n',
    ],
)
def test_x_is_longitude(match, servers):
    found = match(servers, "X,Y\n10.85,59.91\n", "--metric", "geo").json
    assert Fraction(found["optimum"]) == Fraction("5574.874")


def test_the_axes_agree_in_the_plane_too(match):
    assert match("lon,lat\n1,50\n", "x,y\n1,53\n", "--metric", "manhattan").json["optimum"] == "3"


def test_named_columns_still_tell_the_metric(match):
    camel = "decimalLatitude,decimalLongitude\n40.76,-73.98\n"
    assert match(camel, camel, "--columns", camel.split()[0]).json["metric"] == "geo"
    wkt = 'shape\n"POINT (-73.98 40.76)"\n'
    run = match(wkt, wkt, "--columns", "shape")
    assert (run.json["metric"], "give --metric geo" in run.err) == ("euclidean", True)


@pytest.mark.parametrize(
    ("servers", "requests", "told"),
    [
        (
            "lat,lon\n1,2\n",
            "pickup_longitude,pickup_latitude,dropoff_longitude,dropoff_latitude\n1,2,3,4\n",
            "'dropoff_latitude'); choose with --request-columns",
        ),
        ("x,y,z\n0,0,0\n", "x,y\n3,4\n", "its coordinates are x, y, but the servers' are x, y, z"),
        (
            "name,north,east\nA,1,2\n",
            "x\n1\n",
            "among 'name', 'north', 'east'; choose with --columns",
        ),
        (b"x,id\n1,\x81\n2,b\n", "x\n1\n", "line 2: not utf-8 text"),
        (
            "wkt\nPOINT (1 2)\nLINESTRING (1 2)\n",
            "x,y\n1,1\n",
            "line 3: 'LINESTRING (1 2)' is not a",
        ),
    ],
)
def test_a_refusal_names_the_cause(match, servers, requests, told):
    run = match(servers, requests)
    assert (run.status, told in run.err, "title" in run.err) == (2, True, False), run.err


def test_ordinary_files_are_read(match):
    found = match("_id,ID,lat,lon\n1,21,43.8,-79.2\n", "lat,lon\n43.7,-79.3\n").json
    assert (Fraction(found["optimum"]), found["server_ids"]) == (Fraction("13717.207"), ["21"])
    assert (
        match("lat,lon\nNaN,NaN\n1,2\n", "lat,lon\n1,2\n", "--skip-incomplete").json["servers"] == 1
    )
    shape = 'lat,lon,geometry\n40,-74,"POLYGON ((' + "-74.123456 40.123456, " * 60_000 + '))"\n'
    assert Fraction(match(shape, "lat,lon\n40.5,-74\n").json["optimum"]) == Fraction("55597.541")


@pytest.mark.parametrize("name", ['12" , pipe', 'a" \n" ,b', '" '])
def test_spaces_inside_quotes_stay(match, name):
    quoted = name.replace('"', '""')
    assert match(f'id,x\n5" nail,9\n"<{quoted}>" ,1\n', "x\n1\n").json["server_ids"] == [
        f"<{name}>"
    ]


def test_the_summary_names_the_columns_and_an_unused_capacity(cli, file):
    points = file("name,lon,lat,bed capacity\nA,1,2,3\n", "s.csv")
    run = cli("match", "--servers", points, "--requests", points)
    assert "point: lat, lon; id: name" in run.out
    assert "'bed capacity' is not used; see --capacity-column" in run.err


def test_a_resolution_that_swamps_the_distances_gets_a_note(cli, file):
    swamped = content("euclidean", [[0, 0], [0.003, 0], [1e32, 0]], [[0.002, 0], [0.001, 0]])
    assert cli("match", file(swamped)).err.count("set a smaller resolution") == 1
    swamped["metric"]["resolution"] = 1e-9
    run = cli("match", file(swamped), "--json")
    assert (run.json["optimum"], run.err) == ("1/500", "")
