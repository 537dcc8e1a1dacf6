import json

import numpy as np
import pytest
from openpyxl import Workbook, load_workbook

from analysis.io.reading import read_file
from cli.app import main
from tests.shared_data import ROOT, example

NTDS = str(ROOT / "resources" / "examples" / "ntds.csv")
GO = "--model goel-okumoto --set a=100 b=0.01"


@pytest.fixture
def failcast(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(line, status=0):
        found = main([NTDS if word == "NTDS" else word for word in line.split()])
        out, err = capsys.readouterr()
        assert found == status, err
        return err if status else json.loads(out) if "--json" in line else " ".join(out.split())

    return run


def test_simulate_writes_the_plain_form_and_repeats_with_a_seed(failcast, tmp_path):
    for name, seed in (("a", 5), ("b", 5), ("c", 6)):
        failcast(f"simulate {GO} --failures 30 --seed {seed} --output {name}.csv")
    a, b, c = ((tmp_path / f"{name}.csv").read_text().splitlines() for name in "abc")
    assert a[0] == "time_between_failures"
    assert len(a) == 31
    assert a == b != c


def test_simulate_writes_the_same_path_as_times_or_counts(failcast):
    failcast(f"simulate {GO} --until 200 --output times.csv")
    failcast(f"simulate {GO} --until 200 --interval 50 --output counts.csv")
    times, counts = (read_file(f"{name}.csv").record for name in ("times", "counts"))
    assert times.duration == pytest.approx(200)
    assert counts.counts.tolist() == np.histogram(times.ends, np.arange(0, 201, 50))[0].tolist()


def test_simulate_like_a_file_uses_its_fit(failcast):
    found = failcast("simulate --model musa-basic --like NTDS --last 26 --output a.csv --json")
    assert found["parameters"] == pytest.approx({"a": 33.994, "b": 0.0057902}, rel=1e-4)
    assert found["simulated"]["duration"] == found["data"]["duration"] == 250


def test_simulate_does_not_write_over_the_real_data(failcast):
    failcast(f"simulate {GO} --failures 30 --output a.csv")
    assert "real data" in failcast("simulate --model duane --like a.csv --output a.csv", status=2)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (f"simulate {GO}", "would never end"),
        (f"simulate {GO} --failures 500", "would never end"),
        (f"simulate {GO} --until 1e-9", "No failure came"),
        (f"simulate {GO} a=5 --until 9", "gives a twice"),
        (f"simulate {GO} --until 9 --sampler exact --dt 1", "no time step"),
        ("simulate --model duane --set a=x b=1 --until 9", "NAME=NUMBER"),
        ("simulate --model duane --set a=1 b=-1 --until 9", "cannot have"),
    ],
)
def test_simulate_refuses_and_writes_nothing(failcast, tmp_path, line, message):
    assert message in failcast(f"{line} --output a.csv", status=2)
    assert not list(tmp_path.iterdir())


def test_study_prints_a_table_for_each_generator_and_method(failcast):
    line = (
        "study NTDS --generators duane,geometric --models duane,musa-basic --sequences 2 --jobs 1"
    )
    found = failcast(f"{line} --json")
    assert [(each["generator"], each["method"]) for each in found["tables"]] == [
        (generator, method) for method in ("ml", "ls") for generator in ("duane", "geometric")
    ]
    table = found["tables"][0]
    assert (table["sequences"], found["failed_jobs"], found["data"]["points"]) == (2, 0, 34)
    assert [model["id"] for model in table["models"]] == ["duane", "goel-okumoto"]
    for measure in ("overall", "neg_log_pl", "bias", "trend", "ks"):
        assert 1 <= table["models"][0][measure]["mean"] <= 2
    text = failcast(f"{line} --method ls --weights noise=2 --output study.xlsx")
    assert "Order across all sequences, by least squares" in text
    assert "Jumpiness 2" in text
    cells = {cell for sheet in load_workbook("study.xlsx") for row in sheet.values for cell in row}
    assert "Order across all sequences, by least squares" in cells


def test_study_of_a_folder_says_what_could_not_be_ranked(failcast, tmp_path):
    folder = tmp_path / "sets"
    folder.mkdir()
    for name in ("ntds", "guo"):
        (folder / f"{name}.csv").write_bytes((ROOT / f"resources/examples/{name}.csv").read_bytes())
    (folder / "short.csv").write_text("time_between_failures\n1\n5\n2\n9\n")
    (folder / "broken.csv").write_text("time_between_failures\n1\n-5\n2\n9\n")
    found = failcast("study sets --method ml --jobs 1 --json")
    tables = {table["generator"]: table for table in found["tables"]}
    times, counts = tables["real-times"], tables["real-counts"]
    ranking = failcast("rank NTDS --models classic --json")["models"]
    ranks = {model["id"]: model["overall"]["mean"] for model in times["models"]}
    assert ranks == {model["id"]: model["rank"] for model in ranking}
    assert [model["id"] for model in counts["models"]] == ["goel-okumoto", "musa-okumoto"]
    assert [("short" in x["name"], x["reason"][:9]) for x in times["not_ranked"]] == [
        (True, "Too short")
    ]
    assert ["broken" in each["name"] for each in found["unread"]] == [True]
    assert "Too short to rank" in failcast("study sets --method ml --jobs 1")
    assert "--sequences is for" in failcast("study sets --sequences 5", status=2)


def test_study_of_a_workbook_ranks_its_sheets_unless_one_is_chosen(failcast):
    book = Workbook()
    for sheet, name in ((book.active, "ntds"), (book.create_sheet(), "singh")):
        sheet.title = name
        for value in ("time_between_failures", *example(name).lengths):
            sheet.append([value])
    book.save("book.xlsx")
    line = "study book.xlsx --models duane,geometric --method ml --jobs 1 --json"
    assert [(t["generator"], t["sequences"]) for t in failcast(line)["tables"]] == [
        ("real-times", 2)
    ]
    assert failcast(f"{line} --sheet singh --sequences 1")["data"]["points"] == 15


def test_study_of_an_empty_folder_is_refused(failcast, tmp_path):
    (tmp_path / "sets").mkdir()
    assert "sets" in failcast("study sets", status=2)


def test_segments_number_points_as_the_table_does(failcast):
    found = failcast("segments NTDS --models classic --first 5 --boundaries 26,12 --json")
    spans = [(each["first"], each["last"]) for each in found["segments"]]
    assert spans == [(5, 12), (13, 26), (27, 34)]
    assert all(min(s["sse"], key=s["sse"].get) == s["model"] for s in found["segments"])
    assert found["sse"]["pieces"] <= min(found["sse"]["alone"].values())
    assert "from 5 to 33" in failcast("segments NTDS --first 5 --boundaries 3", status=2)


def test_a_refitted_segment_has_the_fit_of_its_own_range(failcast):
    found = failcast("segments NTDS --models goel-okumoto --boundaries 20 --refit --json")
    alone = failcast("fit NTDS --models goel-okumoto --first 21 --json")["models"][0]
    assert found["segments"][1]["parameters"] == pytest.approx(alone["parameters"])
    text = " ".join(failcast("segments NTDS --models duane --first 3 --refit").split())
    assert "even where nothing changed" in text
    assert "Add them to the suite: --models duane,goel-okumoto," in text


def test_a_study_from_counts_keeps_its_keys(failcast, tmp_path):
    (tmp_path / "a.csv").write_text("failures\n14\n11\n9\n6\n5\n3\n3\n1\n")
    found = failcast("study a.csv --generators duane --sequences 2 --method ml --jobs 1 --json")
    models = found["tables"][0]["models"]
    assert [each["id"] for each in models] == ["goel-okumoto", "musa-okumoto"]
    assert all(each["ks"] == each["chi_square"] for each in models)
    assert "Jelinski-Moranda" not in found["conclusion"]


def test_segments_say_that_they_are_no_forecast(failcast):
    assert "is not a forecast" in failcast("segments NTDS --models classic --segments 34")
    assert "from 1 to 34" in failcast("segments NTDS --models duane --segments 35", status=2)


@pytest.mark.parametrize("models", ["geometric,jelinski-moranda", "geometric,goel-okumoto"])
def test_models_for_times_are_studied_from_counts_but_not_recommended(failcast, tmp_path, models):
    (tmp_path / "a.csv").write_text("failures\n14\n11\n9\n6\n5\n3\n3\n1\n")
    found = failcast(
        f"study a.csv --models {models} --generators duane --sequences 2 --jobs 1 --json"
    )
    ranked = {each["id"]: each["ranked"] for each in found["tables"][0]["models"]}
    assert ranked == dict.fromkeys(models.split(","), 2)
    assert found["order"][0]["kind"] == "times"
    assert "recommend no model" in found["conclusion"]
    assert "best" not in found["conclusion"]
    assert "ranked on simulated times" in found["warnings"][0]
