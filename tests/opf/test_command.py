"""``ps-course opf``."""

import json

import pytest

from ps_course.cli import main
from tests.opf.oracle import PRICE, path_of, pypower, tables


def report(capsys, *arguments):
    assert main(["opf", *map(str, arguments), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_dc_prices_carry_the_files_own_ids(capsys):
    solved = report(capsys, path_of("case300_ieee"), "--dc")
    theirs = pypower(tables("case300_ieee"), dc=True)
    assert solved["cost_per_h"] == pytest.approx(theirs["f"])
    prices = {bus["id"]: bus["price_per_mwh"] for bus in solved["buses"]}
    assert prices == pytest.approx(dict(theirs["bus"][:, [0, PRICE]]), abs=1e-4)


@pytest.mark.parametrize("options", [[], ["--lp"]])
def test_ac_gives_the_published_cost(capsys, options):
    solved = report(capsys, path_of("case5_pjm"), *options)
    assert solved["cost_per_h"] == pytest.approx(17552, abs=0.5)
    assert "branch 4-5: rating, 240 MVA" in solved["binding"]


@pytest.mark.parametrize("name", ["14", "30", "57", "118"])
def test_built_in_cases_cost_what_matpowers_files_do(capsys, name):
    theirs = pypower(tables("case_ieee30" if name == "30" else f"case{name}"))
    assert report(capsys, f"ieee{name}")["cost_per_h"] == pytest.approx(theirs["f"], rel=1e-5)


def test_tables_end_with_the_limits_and_the_cost(capsys):
    assert main(["opf", str(path_of("case5_pjm")), "--dc"]) == 0
    printed = capsys.readouterr().out
    assert "branch 4-5: rating, 240 MW" in printed
    assert "price_per_mwh" in printed and "mvar" not in printed
    assert printed.endswith("cost 17479.90 per h, losses 0 MW\n")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["nowhere.m"], "no file"),
        ([path_of("case4gs")], "mpc.gencost"),
        ([path_of("case5_pjm__sad"), "--dc"], "angle limit"),
        ([path_of("case1888rte")], "limited to 1500 buses"),
    ],
)
def test_a_failure_is_one_line_on_standard_error(capsys, arguments, words):
    assert main(["opf", *map(str, arguments)]) == 1
    printed = capsys.readouterr()
    assert (printed.out, printed.err.count("\n")) == ("", 1)
    assert words in printed.err
