"""--order-by."""

import pytest

import rwgm

SERVERS = "x,capacity\n0,9\n"


def ordered(match, cells, *flags):
    rows = "".join(f'{k},0,"{cell}"\n' for k, cell in enumerate(cells.split(" | ")))
    return match(SERVERS, f"id,x,when\n{rows}", "--order-by", "when", *flags)


@pytest.mark.parametrize(
    ("cells", "order"),
    [
        ("10 | 9 | -1.5 | 9 | 1e3", "21304"),
        ("9007199254740993 | 9007199254740992", "10"),
        (
            "2024-03-01 09:05 | 2024-03-01 9:00:30 | 2024-02-29 | 2024-03-01T09:00:29.999999999",
            "2310",
        ),
        ("2024-03-01T09:00+02:00 | 2024-03-01T08:00Z | 2024-03-01 02:30:00 -0500", "021"),
        ("2024/3/10 | 2024/3/9", "10"),
        ("01/02/2024 | 13/01/2024", "10"),
        ("01/02/2024 | 01/13/2024 | 1/1/2024", "201"),
        ("31.12.2023 23:59 | 30.12.2023 08:00", "10"),
        ("Mar 2, 2024 | Feb 3, 2024 | Sept 1, 2023", "210"),
        ("Fri, 01 Mar 2024 09:00:00 GMT | Thu, 29 Feb 2024 10:00:00 GMT", "10"),
        ("01-Mar-24 | 02-Feb-24", "10"),
        ("1:05 PM | 12:30 AM | 12:10 pm | 11:00 am", "1320"),
        ("25:10:00 | 9:00:00", "10"),
    ],
)
def test_the_order(match, cells, order):
    assert ordered(match, cells).json["request_ids"] == list(order)


@pytest.mark.parametrize(
    ("cells", "told"),
    [
        ("01/02/2024 | 02/01/2024", "line 2: '01/02/2024' can be read day first or month first"),
        ("01/02/03 | 02/01/03", "year first or day first or month first"),
        ("13/01/2024 | 01/13/2024", "line 3: '01/13/2024' is no date day first"),
        ("2024-03-01 09:00 | 2024-03-01 09:00Z", "line 3: '2024-03-01 09:00Z' is a date with a"),
        ("2024-03-01 | 09:00", "is a time of day, but line 2 has a date"),
        ("2024-03-01 | 2024-02-30", "line 3: '2024-02-30' is no time"),
        ("1 | soon", "line 3: 'soon'"),
        ("1 | NA", "line 3: no time; --skip-incomplete"),
    ],
)
def test_what_cannot_be_ordered(match, cells, told):
    run = ordered(match, cells)
    assert (run.status, told in run.err) == (2, True), run.err


def test_a_date_that_only_others_settle_gets_a_note(match):
    assert "'01/02/2024' is read day first" in ordered(match, "01/02/2024 | 13/01/2024").err


def test_first_counts_after_ordering_and_skipping(match):
    found = ordered(match, "5 | NA | 1 | 3", "--first", 2, "--skip-incomplete").json
    assert (found["request_ids"], found["columns"]["requests"]["order"]) == (["2", "3"], ["when"])


def test_the_order_changes_what_greedy_pays(match, file):
    servers, requests = "x\n0\n10\n", "day,time,x\n2024-03-01,09:05,0\n2024-03-01,09:00,4\n"
    costs = [match(servers, requests, *f).json["cost"] for f in ([], ["--order-by", "day,time"])]
    assert costs == ["6", "14"]
    game = rwgm.read_csv(file(servers, "s"), file(requests, "r"), order_by="time")
    assert game.requests == (4, 0)


def test_what_has_no_such_column(cli, match, file):
    assert "--order-by: no column 'when'" in match(SERVERS, "x\n1\n", "--order-by", "when").err
    run = cli("match", "--servers", file(SERVERS), "--requests", "-", "--order-by", "t")
    assert "cannot take a stream" in run.err
