"""The reader of MATPOWER files, on files as people write and save them."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ps_course.costs import PiecewiseLinear, Polynomial
from ps_course.errors import InputError
from ps_course.loadflow import newton
from ps_course.network import read_case
from ps_course.network.matlab.script import run_case
from tests.loadflow.oracle import DATA
from tests.network.examples import QUICK

CASE = """function mpc = three
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
\t10\t3\t0\t0\t0\t0\t1\t1\t5\t230\t1\t1.1\t0.9;
\t20\t1\t80.5\t-30\t0\t4\t1\t1\t0\t230\t1\t1.1\t0.9;
\t30\t2\t10\t5\t0\t0\t1\t1\t0\t230\t1\t1.1\t0.9;
];
mpc.gen = [
\t10\t0\t0\t99\t-99\t1.05\t100\t1\t200\t0;
\t30\t40\t0\tInf\t-Inf\t1.02\t100\t1\t200\t0;
];
mpc.branch = [
\t10\t20\t0.02\t0.1\t0.04\t0\t0\t0\t0\t0\t1\t-360\t360;
\t10\t30\t0.01\t0.2\t0\t90\t0\t0\t0.98\t2\t1\t-30\t30;
\t20\t30\t0.03\t0.1\t0\t0\t0\t0\t0\t0\t1\t0\t0;
];
mpc.gencost = [
\t2\t0\t0\t3\t0.01\t20\t5\t0;
\t1\t0\t0\t2\t0\t0\t200\t5000;
];
"""
NEXT_LINE = CASE.count("\n") + 1


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "three.m").write_bytes(text.encode(encoding))
        return read_case(tmp_path / "three.m")

    return read


def test_follows_matpowers_conventions(read):
    net = read(CASE)
    assert [(x.id, x.kind, x.v_pu) for x in net.buses] == [
        (10, "slack", 1.05),
        (20, "pq", 1),
        (30, "pv", 1.02),
    ]
    assert [(x.tap, x.rating_mva, x.angle_min_deg) for x in net.branches] == [
        (1, math.inf, -math.inf),
        (0.98, 90, -30),
        (1, math.inf, -math.inf),
    ]
    costs = [Polynomial([5, 20, 0.01]), PiecewiseLinear([0, 200], [0, 5000])]
    assert [x.cost for x in net.generators] == costs
    assert newton(net).va_deg[0] == pytest.approx(5)


EDITS = {
    "Windows line ends": lambda t: t.replace("\n", "\r\n"),
    "old Mac line ends": lambda t: t.replace("\n", "\r"),
    "commas": lambda t: t.replace("\n\t", "\n").replace("\t", ","),
    "commas and spaces": lambda t: t.replace("\n\t", "\n").replace("\t", " , "),
    "no-break spaces": lambda t: t.replace("\t", "\u00a0"),
    "no semicolons": lambda t: t.replace(";", ""),
    "one line": lambda t: t.replace(";\n", "; ").replace("[\n", "["),
    "remarks": lambda t: t.replace("\n", " % it's [50%]; ... شین\n"),
    "Octave remarks": lambda t: t.replace("\n", " # note\n"),
    "blank lines": lambda t: "\n \n" + t.replace("\n", "\n\n"),
    "a row commented out": lambda t: t.replace("gen = [\n", "gen = [\n% 20 9 0 9 0 1 9 1 9 0;\n"),
    "a block comment": lambda t: t + "%{\nmpc.baseMVA = 1;\n%{\n%}\nnot MATLAB\n%}\n",
    "a continued row": lambda t: t.replace("\t-30\t0\t4", " ... more\n-30\t0\t4"),
    "arithmetic in cells": lambda t: t.replace("80.5\t-30", "161 / 2 -(20 + sqrt(100))"),
    "exponents": lambda t: t.replace("80.5", "+8.05D+1").replace("0.04", ".4e-1"),
    "typographic signs": lambda t: t.replace("-", "−").replace("'2'", "‘2’"),
    "Persian digits": lambda t: t.replace("80.5", "۸۰٫۵"),
    "another name": lambda t: t.replace("mpc", "grid"),
    "a script": lambda t: t.partition("\n")[2],
    "a tidy script": lambda t: "clc; clear all; close all\n" + t.partition("\n")[2],
    "a Persian date in a remark": lambda t: t + "% ۱۴۰۳/۰۲/۱۵",
    "a closing end": lambda t: t + "end",
    "an early return": lambda t: t + "return;\nmpc.baseMVA = 1;",
    "names": lambda t: t + "mpc.bus_name = {\n'50% } ;';\n'it''s';\n\"x\"\n};",
    "a false if": lambda t: t + "a = 0;\nif a\nif 1\nmpc = f(1);\nelse\ng\nend\nend\n",
    "version 1": lambda t: t.replace("mpc.", "").replace(
        "mpc", "[baseMVA, bus, gen, branch, areas, gencost]"
    ),
}


@pytest.mark.parametrize("edit", EDITS)
def test_an_edited_file_reads_the_same(read, edit):
    assert read(EDITS[edit](CASE)) == read(CASE)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252", "cp1256"])
def test_any_encoding_reads_the_same(read, encoding):
    assert read("% Réseau, 5 °C\n" + CASE, encoding) == read(CASE)


@pytest.mark.parametrize(
    ("statements", "loads"),
    [
        ("mpc.bus(2, 3) = 7;", [0, 7, 10]),
        ("mpc.bus(end, 3) = -2^2;", [0, 80.5, -4]),
        ("mpc.bus(:, 3:4) = 2 * mpc.bus(:, 3:4);", [0, 161, 20]),
        ("define_constants; mpc.bus(mpc.bus(:, BUS_I) == 30, PD) = 2^-1;", [0, 80.5, 0.5]),
        ("[~, PV] = idx_bus; k = find(mpc.bus(:, 2) ~= PV); mpc.bus(k, 3) = 1;", [1, 1, 10]),
        ("mpc.bus(:, 3) = mpc.bus(:, 3) .* [1 2 3]';", [0, 161, 30]),
        ("mpc.bus(:, 3) = 2.*[1; 2; 3]./4;", [0.5, 1, 1.5]),
        ("mpc.bus(:, 3) = [1 - 2, 3 -4];", [-1, 3, -4]),
        ("old = mpc; mpc.bus(2, 3) = 7; mpc = old;", [0, 80.5, 10]),
        ("if 0, p = 1; elseif 2 > 1, p = 2; else, p = 3; end\nmpc.bus(1, 3) = p;", [2, 80.5, 10]),
        ("mpc.bus(end + 1, :) = [40 1 6 0 0 0 1 1 0 0 1 2 0];", [0, 80.5, 10, 6]),
        ("mpc.bus = [mpc.bus; 40 1 6 zeros(1, 4) 1 0 0 1 2 0];", [0, 80.5, 10, 6]),
        ("mpc.bus(1, 3) = sum(mpc.bus(:, 3)) + sum([1 2]);", [93.5, 80.5, 10]),
        ("mpc.bus(1, 3) = length(mpc.bus) + numel(mpc.gen);", [33, 80.5, 10]),
        ("mpc.bus(1, 3) = abs(tand(acosd(0.8)) - 0.75) < 1e-12;", [1, 80.5, 10]),
        ("mpc.bus(2, :) = []; mpc.branch([1 3], :) = [];", [0, 10]),
    ],
)
def test_later_statements_are_applied(read, statements, loads):
    assert [bus.load_mw for bus in read(CASE + statements).buses] == loads


@pytest.mark.parametrize(
    "statement",
    [
        "mpc = scale_load(2, mpc);",
        "for k = 1:3, mpc.bus(k, 3) = 0; end",
        "eval('mpc.baseMVA = 1')",
        "mpc.bus(:, 3) = mpc.bus(:, 3) * k;",
        "mpc.bus(:, 3) = mpc.bus(:, 3) / mpc.bus(:, 4);",
        "mpc.bus(:, 3) = [1 2];",
        "mpc.bus(:, 3) *= 2;",
        "mpc.bus(0, 3) = 1;",
        "mpc.bus(1.5, 3) = 1;",
        "x = mpc.bus(4, 1);",
        "x = 3j;",
        "x = [1,,2];",
        "x = [1 2",
        "x = 1:1e12;",
        "x = zeros(1e6);",
        "x = ones(1, 1e4) + ones(1e4, 1);",
        "mpc.bus(1e6, 1e6) = 1;",
        "x = " + "(" * 5000 + "1" + ")" * 5000,
        "if 1",
        "else",
        "%{",
        "function x = other",
        "Loads revised in May",
    ],
    ids=lambda statement: statement[:30],
)
def test_a_statement_that_cannot_be_applied_is_refused_by_line(read, statement):
    with pytest.raises(InputError, match=f"three.m: line {NEXT_LINE}: "):
        read(CASE + statement)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("\t80.5", "", "line 6: this row has 12 values, but others have 13"),
        ("80.5", "80,5", "line 6"),
        ("80.5", "8O.5", "line 6"),
        ("80.5", "8_0", "line 6"),
        ("80.5", "۸۰/۵", "line 6: a slash divides"),
        (CASE, CASE + "mpc.basemva = 10;", "spells it mpc.baseMVA"),
        (CASE, CASE + "mpc.bus(20, 3) = 5;", "row 4 of mpc.bus is empty"),
        (CASE, CASE + "mpc.branch(10, 11) = 0;", "row 4 of mpc.branch is empty"),
        (CASE, CASE + "mpc.bus(2, PD) = 5;", "PD needs the line 'define_constants;'"),
        (".0", ",0", "line 10"),
        ("0.9;\n];", "0.9;", "line 4: this '.' is still open"),
        ("80.5", "NaN", "row 2, column 3 of mpc.bus"),
        ("80.5", "Inf", "load_mw of bus 20"),
        ("\t20\t1", "\t20.5\t1", "row 2, column 1 of mpc.bus"),
        ("\t20\t1", "\t20\t7", "bus 20 has type 7"),
        ("\t20\t30", "\t20\t31", "bus 31, which does not exist"),
        ("0.03\t0.1", "0\t0", "branch 20-30 is zero"),
        ("2\t1\t-30", "2\t2\t-30", "status of branch 10-30"),
        ("mpc.gen =", "mpc.gens =", "no table mpc.gen"),
        ("= 100", "= 0", "base_mva"),
        (CASE, "", "not a MATPOWER case"),
    ],
    ids=lambda text: text[:20],
)
def test_damaged_tables_are_refused(read, old, new, words):
    with pytest.raises(InputError, match=words):
        read(CASE.replace(old, new))


def test_what_is_left_out_or_moved_is_noted(read):
    isolated = read(CASE + "mpc.bus(3, 2) = 4;")
    assert (isolated.ids, len(isolated.branches), len(isolated.generators)) == ((10, 20), 1, 1)
    assert "bus 30" in isolated.notes[0]
    moved = read(CASE + "mpc.gen(1, 8) = 0;")
    assert moved.kinds.tolist() == ["pq", "pq", "slack"]
    assert "30, is the slack" in moved.notes[0]
    for fault in ("mpc.gencost(2, :) = [];", "mpc.gencost(1, 4) = 9;"):
        uncosted = read(CASE + fault)
        assert [x.cost for x in uncosted.generators] == [None, None]
        assert "gencost" in uncosted.notes[0]


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        ("mpc.bus(2, 2) = 2;", "taken as type 1: bus 20."),
        ("mpc.bus(3, 2) = 1;", "ignores its Vg: bus 30."),
        ("mpc.gen(3, :) = [30 5 0 9 -9 1.04 100 1 9 0];", "uses the last: bus 30."),
        ("mpc.bus(3, 2) = 3;", "ignores its Pg: buses 10 and 30."),
    ],
)
def test_an_edit_that_the_conventions_overrule_is_noted(read, edit, words):
    assert read(CASE).notes == ()
    assert read(CASE + edit).notes[-1].endswith(words)


@settings(QUICK, max_examples=300)
@given(
    st.integers(0, len(CASE)), st.integers(0, 3), st.text("()[]{};,:'=+-*/^~&.%e1x \n", max_size=4)
)
def test_a_mistyped_file_is_read_or_refused_but_never_crashes(at, cut, typed):
    try:
        case = run_case(CASE[:at] + typed + CASE[at + cut :])
    except InputError as error:
        assert "line" in str(error) or "not a MATPOWER case" in str(error)
    else:
        assert isinstance(case, dict)


@QUICK
@given(st.lists(st.tuples(st.sampled_from("+-*/"), st.integers(-9, 9).filter(bool)), max_size=8))
def test_arithmetic_has_the_usual_precedence(steps):
    terms = [1.0]
    for sign, k in steps:
        if sign in "+-":
            terms.append(k if sign == "+" else -k)
        else:
            terms[-1] *= k if sign == "*" else 1 / k
    text = "".join(f" {sign} {k}" for sign, k in steps)
    assert run_case(f"mpc.x = [1{text}];")["x"].item() == pytest.approx(sum(terms))


@pytest.mark.parametrize(("name", "kw"), [("case33bw", 202.68), ("case69", 224.99)])
def test_feeders_in_ohms_and_kilowatts_lose_the_published_power(name, kw):
    assert 1e3 * newton(read_case(DATA / name)).losses_mw == pytest.approx(kw, abs=0.005)


@pytest.mark.parametrize("name", ["case14", "case_ieee30", "case57", "case118"])
def test_the_built_in_cases_are_the_ieee_systems(name):
    ours, theirs = read_case(name), read_case(DATA / name)
    assert ours.name.startswith("ieee")
    assert newton(ours).v_pu == pytest.approx(newton(theirs).v_pu, abs=1e-8)
    assert [replace(x, cost=None) for x in ours.generators] == [
        replace(x, cost=None) for x in theirs.generators
    ]
    costs = [[x.cost.coefficients for x in net.generators] for net in (ours, theirs)]
    assert np.array(costs[0]) == pytest.approx(np.array(costs[1]), rel=1e-5)


def test_a_missing_file_lists_the_built_in_cases():
    with pytest.raises(InputError, match="ieee14, ieee30"):
        read_case("case30")
