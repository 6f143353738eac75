"""``ps-course flow``."""

import json
import subprocess
import sys

import pytest

from ps_course.cli import main
from tests.loadflow.oracle import DATA


def report(capsys, *arguments):
    assert main(["flow", *map(str, arguments), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


@pytest.mark.parametrize(
    "method", ["newton", "decoupled", "fast_decoupled", "Gauss-Seidel", "jacobi"]
)
def test_every_ac_method_gives_the_published_solution(capsys, method):
    solved = report(capsys, "ieee14", "--method", method, "--flat")
    last = solved["buses"][-1]
    assert (last["id"], last["vm_pu"]) == (14, pytest.approx(1.036, abs=1e-3))
    assert last["va_deg"] == pytest.approx(-16.04, abs=0.01)
    assert solved["iterations"] > 1


def test_ids_are_the_files_own_and_dc_has_no_losses(capsys):
    solved = report(capsys, DATA / "case300.m", "--method", "dc")
    assert (solved["buses"][-1]["id"], solved["losses_mw"]) == (9533, 0)


def test_limits_and_notes_are_reported(capsys):
    assert report(capsys, "ieee30", "--q-limits")["at_q_limit"] == [2]
    assert main(["flow", str(DATA / "case_RTS_GMLC.m")]) == 0
    printed = capsys.readouterr()
    assert "losses 153.965 MW" in printed.out
    assert "DC lines" in printed.err


@pytest.mark.parametrize(
    "arguments", [["nowhere.m"], ["."], ["ieee14", "--method=dc", "--q-limits"]]
)
def test_a_failure_is_one_line_on_standard_error(capsys, arguments):
    assert main(["flow", *arguments]) == 1
    printed = capsys.readouterr()
    assert (printed.out, printed.err.count("\n")) == ("", 1)


def test_a_collapsed_voltage_is_pointed_out(capsys, tmp_path):
    (tmp_path / "tap.m").write_text(
        "mpc.baseMVA = 100;\n"
        "mpc.bus = [1 3 0 0 0 0 1 1 0 0 1 2 0; 2 1 0 0 0 0 1 0.1 0 0 1 2 0];\n"
        "mpc.gen = [1 0 0 9 -9 1 100 1 9 0];\n"
        "mpc.branch = [1 2 0 0.1 0 0 0 0 10 0 1];"
    )
    assert report(capsys, tmp_path / "tap.m")["notes"][0].startswith("Bus 2 is at 0.100 pu")


def test_a_small_case_loads_nothing_heavy():
    code = (
        "import sys; from ps_course.cli import main; main(['flow', 'ieee14']);"
        "sys.exit(len({'scipy', 'pandas', 'matplotlib'} & set(sys.modules)))"
    )
    subprocess.run([sys.executable, "-c", code], check=True, capture_output=True)
