import json

import pytest

from analysis.project.file import load_project
from cli.app import main
from tests.backlog_export import BUGS, export, found_between, open_on
from tests.shared_data import ROOT

DAY = "2025-04-13"
CRITERIA = ("--max-new", "20/2w", "--max-open", 25, "--max-open", "3:critical")
PLAN = ("--on", "2025-06-01", *CRITERIA)


@pytest.fixture
def run(capsys):
    def run(*arguments, status=0, as_json=True):
        capsys.readouterr()
        assert main([*map(str, arguments), *["--json"] * as_json]) == status
        run.out, run.err = (" ".join(each.split()) for each in capsys.readouterr())
        return json.loads(run.out) if as_json and status != 2 else None

    return run


@pytest.fixture
def source(tmp_path):
    return export(tmp_path, DAY)


@pytest.fixture
def project(run, source, tmp_path):
    run("convert", source, "--output", tmp_path / "work.failcast", "--end", DAY)
    return tmp_path / "work.failcast"


def test_the_answer_has_each_key_with_open_criteria_first(run, source):
    found = run("ready", source, "--end", DAY, *PLAN, "--target-intensity", "10 per week")
    assert (found["as_of"], found["on"], found["ahead"]) == (DAY, "2025-06-01", 49)
    assert DAY in found["scope"]
    criteria = found["criteria"]
    assert [(each["kind"], each["limit"]) for each in criteria] == [
        *(("open", 25), ("open", 3), ("new", 20), ("target", pytest.approx(10 / 7)))
    ]
    counted = [open_on(DAY), open_on(DAY, "Critical"), found_between("2025-03-30", DAY)]
    assert [each["now"] for each in criteria[:3]] == counted
    assert set(criteria[0]["forecast"]) == {"value", "low", "high"}
    assert 0 < found["chance"] <= min(each["chance"] for each in criteria)
    first, *_, last = curve = found["curve"]
    assert (first["ahead"], first["date"]) == (0, DAY) and last["date"] > found["on"]
    assert {"ahead": 49, "date": found["on"], "chance": found["chance"]} in curve


def test_the_as_of_date_is_the_files_latest_closing_and_is_said(run, tmp_path):
    path = export(tmp_path, "2026-03-01")
    latest = max(closed for _, closed, _ in BUGS)[:10]
    assert latest > BUGS[-1][0][:10]
    assert run("ready", path, "--ahead", 7, "--max-open", 0)["as_of"] == latest
    assert f"as-of date is {latest}" in run.err


def test_neither_the_unit_nor_days_off_move_the_day(run, source):
    plain = run("ready", source, "--end", DAY, "--ahead", "7w", *CRITERIA)
    weeks = run("ready", source, "--end", DAY, "--unit", "weeks", "--ahead", 7, *CRITERIA)
    off = ("--days-off", "sat,sun,2025-04-14..2025-05-11")
    paused = run("ready", source, "--end", DAY, "--ahead", 49, *CRITERIA, *off)
    assert [each["on"] for each in (plain, weeks, paused)] == ["2025-06-01"] * 3
    assert weeks["chance"] == pytest.approx(plain["chance"], abs=0.01)
    assert paused["ahead"] == 49 and paused["chance"] < 0.75 * plain["chance"]


def test_undated_data_without_closings(run):
    ntds = ROOT / "resources" / "examples" / "ntds.csv"
    found = run("ready", ntds, "--ahead", 100, "--max-new", "1/50")
    assert (found["as_of"], found["on"], found["ahead"]) == (None, None, 100)
    assert (found["criteria"][0]["now"], found["curve"][0]["date"]) == (
        2,
        None,
    )  # Days 814 and 849.
    run("ready", ntds, "--ahead", 100, "--max-open", 1, status=2)
    assert "when bugs were closed" in run.err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("--on", "2025-06-01"), "no exit criterion"),
        (("--max-open", 3), "Give --on or --ahead"),
        (("--on", "2025-04-01", "--max-open", 3), "has passed"),
        (("--on", "2025-02-30", "--max-open", 3), "is not a date"),
        (("--ahead", "nan", "--max-open", 3), "nan"),
        (("--ahead", "1e12d", "--max-open", 3), "nearer day"),
        (("--ahead", 9, "--max-open", "2.5"), "whole number"),
        (("--ahead", 9, "--max-new", "4"), "4/14d"),
        (("--ahead", 9, "--max-new", "4/0"), "above zero"),
        (("--ahead", 9, "--max-open", "0:Grave"), "Critical, Major and Minor"),
        (("--ahead", 9, "--max-open", 3, "--require", 80), "from 0 to 1"),
        (("--ahead", 9, "--max-open", 3, "--fix-pace", "nan"), "pace of fixing"),
    ],
)
def test_a_bad_question_is_refused_with_its_cause(run, source, arguments, cause):
    run("ready", source, *arguments, status=2)
    assert cause in run.err


def test_the_gate_and_what_ifs(run, project):
    plain = run("ready", project, *PLAN)["chance"]
    run("ready", project, *PLAN, "--require", plain)
    run("ready", project, *PLAN, "--require", plain + 0.01, status=3)
    faster = run("ready", project, *PLAN, "--require", plain + 0.01, "--fix-pace", 3)
    assert faster["what_if"]["chance_without"] == plain < faster["chance"]
    assert "only on your assumptions" in run.err

    run("update", project, *PLAN, "--fix-pace", 3)
    assert load_project(project).history[-1].verdict.chance == plain
    run("ready", project, "--require", plain + 0.01, status=3, as_json=False)
    assert "What if?" in run.out and "without the project's what-ifs" in run.err


def test_update_saves_the_question_and_records_each_verdict(run, project, tmp_path):
    earlier = export(tmp_path, "2025-04-06").read_text().replace("2025-", "2024-")
    (old := tmp_path / "old.csv").write_text(earlier)
    first = run("update", project, *PLAN, "--earlier", old, "--require", 1, status=3)
    saved = run("ready", project, status=3)
    assert (saved["chance"], saved["earlier"]) == (first["readiness"]["chance"], ["old"])
    newer = ("--source", export(tmp_path, "2025-04-20"), "--end", "2025-04-20")
    run("update", project, *newer, as_json=False)
    assert f"The chance was {saved['chance']:.0%}." in run.out
    then, now = (each["verdict"] for each in run("update", project)["history"][:2])
    assert then["open_outcome"]["observed"] == now["open"] == open_on("2025-04-20")
    assert then["on"] == now["on"] == "2025-06-01"

    before = project.read_bytes()
    run("update", project, "--max-open", "0:Grave", status=2)
    run("update", project, "--forget", 9, status=2)
    assert project.read_bytes() == before
    kept = run("update", project, "--forget", "last")["history"]
    assert [each["verdict"]["chance"] for each in kept] == [saved["chance"]]


def test_an_update_past_the_planned_day_is_saved_and_says_how_it_went(run, project, tmp_path):
    run("update", project, "--on", "2025-04-20", "--max-open", open_on("2025-04-20"))
    run("update", project, "--source", export(tmp_path, "2025-05-04"), "--require", 0.1, status=3)
    assert "2025-04-20 has passed" in run.err and "1 of 1 limit held" in run.err
    assert load_project(project).record.failures == found_between("", "2025-05-04")


def test_a_project_that_pools_releases_says_so(run, tmp_path):
    tracker, saved = ROOT / "resources" / "examples" / "tracker.csv", tmp_path / "all.failcast"
    run("convert", tracker, "--output", saved)
    question = ("--ahead", 30, "--max-open", 9)
    assert "counted together" in str(run("ready", saved, *question)["cautions"])
    one = run("ready", tracker, "--release", "4.2", *question)
    assert one["earlier"] == ["4.0", "4.1"] and "counted together" not in str(one["cautions"])


def test_on_the_day_itself_the_criteria_are_counted(run, source):
    for spare, verdict in ((0, "Ready on 13 April"), (-1, "Not ready on 13 April")):
        limit = ("--max-open", open_on(DAY) + spare)
        run("ready", source, "--end", DAY, "--on", DAY, *limit, as_json=False)
        assert verdict in run.out


def test_the_recorded_date_of_a_target_runs_through_days_off(run, tmp_path):
    question = ("--days-off", "sat,sun", "--target-intensity", "1 per week")
    source, saved = export(tmp_path, "2025-06-01"), tmp_path / "work.failcast"
    run("convert", source, "--output", saved)
    [recorded] = run("update", saved, *question)["history"]
    [auto] = run("forecast", source, "--models", "auto", *question)["models"]
    assert recorded["target_date"] == auto["target_date"] is not None
