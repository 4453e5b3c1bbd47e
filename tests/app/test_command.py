import json
import os
import subprocess
import sys

import pytest

from command_line import refusal, run
from ships import EXAMPLE, normal


def python(*arguments, **environment):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, env=os.environ | environment, check=False)


@pytest.fixture(scope="module")
def outcome():
    return run("check", EXAMPLE, "--json")


def test_the_json_has_the_fixed_keys(outcome):
    document = json.loads(outcome.stdout)
    assert (outcome.exit_code, document["status"], document["rules"]) == (0, "pass", [])
    systems = [condition["system"]["status"] for condition in document["conditions"]]
    assert systems == ["pass", "pass", "fail"]
    condition = document["conditions"][0]
    assert {"name", "displacement", "draught", "trim", "gm", "gz"} <= condition.keys()
    assert condition["heel"] == list(range(-90, 91, 5))
    assert condition["flooding_angle"] == pytest.approx(58)
    for rule in condition["rules"]:
        assert {"id", "status", "attained", "required", "unit", "damage"} <= rule.keys()
        for key in ("status", "beta", "pf", "method", "phi", "gamma", "dominant_variable"):
            assert rule["reliability"][key] is not None


def test_exit_status(workshop):
    doubtful = workshop.write(uncertainty={"kg": normal(std=0.4)})
    assert run("check", doubtful).exit_code == 0
    required = run("check", doubtful, "--require", "reliability", "--json")
    assert (required.exit_code, json.loads(required.stdout)["status"]) == (1, "fail")
    sure = workshop.write(uncertainty={"kg": normal(std=0.01)})
    assert run("check", sure, "--require", "reliability").exit_code == 0
    assert run("check", workshop.write({"kg": 4.9})).exit_code == 1
    assert run("check", workshop.write({"windage": None})).exit_code == 1


@pytest.mark.parametrize("changes", [{"kgg": 1}, {"kg": "4 t"}, {"displacement": 9e9}, None])
def test_bad_input_is_one_message_and_status_2(workshop, changes):
    path = workshop.write(changes) if changes else workshop.folder / "absent.toml"
    assert refusal("check", path, "--json").startswith(f"error: {path}: ")


def test_output_redirected_in_a_windows_code_page(workshop):
    outcome = python("-m", "righting", "check", workshop.write(), PYTHONIOENCODING="cp1252")
    assert outcome.returncode == 0
    assert "β" in outcome.stdout.decode()


def test_help_loads_no_numerical_library():
    outcome = python("-X", "importtime", "-m", "righting", "--help")
    assert b"check" in outcome.stdout
    assert b"typer" in outcome.stderr
    assert b"numpy" not in outcome.stderr


def test_the_number_of_threads_changes_nothing(outcome):
    """The tests run with one."""
    other = python("-m", "righting", "check", EXAMPLE, "--json", OPENBLAS_NUM_THREADS="2")
    assert json.loads(other.stdout) == json.loads(outcome.stdout)
