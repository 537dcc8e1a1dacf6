"""The weekly routine on a tracker's address, and on its exports by release."""

import json
import subprocess
import sys

import pytest

from analysis.project.data_sets import release_name
from analysis.project.file import load_project
from cli.app import main
from tests.shared_data import ROOT
from tests.stand_ins import TOKEN, issue

EXPORT = ["Issue key,Status,Created,Resolved,Version"] + [
    f"A-{day},Done,2025-03-{day:02} 10:00,2025-03-{day + 2:02} 10:00,1.{day // 10}"
    for day in range(1, 26)
]


@pytest.fixture(autouse=True)
def unforecast(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(
        "analysis.project.updating.with_snapshot", lambda project, *_, **__: project
    )


@pytest.fixture
def run(capsys):
    def run(*words, status=0):
        assert main(words) == status
        return capsys.readouterr()

    return run


def sign_in(server, monkeypatch):
    monkeypatch.setenv("FAILCAST_TOKEN", server.token)
    monkeypatch.setenv("FAILCAST_TOKEN_FOR", server.host)


def test_a_project_is_made_from_an_address_works_offline_and_is_updated(
    serve, run, monkeypatch, tmp_path
):
    sign_in(server := serve("gitlab"), monkeypatch)
    run("convert", server.address, "--release", "latest", "--output", "p.failcast")
    server.requests.clear()
    assert json.loads(run("inspect", "p.failcast", "--json").out)["data"]["failures"] == 27
    assert not server.requests

    server.issues += [issue(61), issue(62) | {"version": "2.0"}]
    said = run("update", "p.failcast")
    assert said.err.startswith(f"Asking {server.host}.")
    assert "A new release, 2.0," in said.err
    project = load_project("p.failcast")
    assert [each.record.failures for each in project.data_sets] == [27, 28, 1]
    assert (project.name, len({each.record.as_of for each in project.data_sets})) == ("1.1", 1)
    assert not any(TOKEN in each.read_text() for each in tmp_path.iterdir())


def test_a_failed_or_poorer_fetch_changes_nothing(serve, run, monkeypatch, tmp_path):
    sign_in(server := serve("redmine"), monkeypatch)
    run("convert", server.address, "--output", "p.failcast")
    saved = (tmp_path / "p.failcast").read_bytes()
    server.fault = lambda request: (500, {}, "") if request.query.get("offset") == "50" else None
    assert "keeps failing" in run("update", "p.failcast", status=2).err
    server.fault = lambda request: None
    monkeypatch.delenv("FAILCAST_TOKEN")
    assert "were read with a token" in run("update", "p.failcast", status=2).err
    assert (tmp_path / "p.failcast").read_bytes() == saved


def test_credentials_in_an_address_are_used_and_never_repeated(serve, run, tmp_path):
    server = serve("github")
    server.is_public = False
    pasted = server.address.replace("//", f"//me:{TOKEN}@")
    said = [run("convert", pasted, "--output", "p.failcast")]
    said += [run("rank", pasted.replace("app", "gone"), status=2)]
    said += [run("report", pasted, "--models", "duane", "--output", "report.html")]
    written = [each.read_text() for each in tmp_path.iterdir()]
    assert all(server.address in text for text in written)
    assert TOKEN not in "".join([*written, *(each.out + each.err for each in said)])


def test_the_kind_is_asked_for_where_the_address_does_not_show_it(serve, run):
    address = serve("github").address.removesuffix("/issues")
    assert "--tracker" in run("inspect", address, status=2).err
    assert json.loads(run("inspect", address, "--tracker=github", "--json").out)["data"]["failures"]


def test_a_file_is_read_without_loading_the_network_libraries():
    check = "{'urllib3', 'keyring', 'truststore'} & set(sys.modules)"
    example = ROOT / "resources" / "examples" / "singh.csv"
    script = "import sys, gui.window.main_window, cli.app; cli.app.main(['inspect', sys.argv[1]])"
    script += f"; sys.exit(bool({check}))"
    subprocess.run([sys.executable, "-c", script, example], cwd=ROOT, check=True)


def test_update_turns_a_pooled_project_into_releases_that_share_the_as_of_date(run, tmp_path):
    def state():
        project = load_project("p.failcast")
        dates = {str(each.record.as_of) for each in project.data_sets}
        return release_name(project), [each.name for each in project.data_sets], *dates

    (tmp_path / "a.csv").write_text("\n".join(EXPORT[:16]))
    said = run("convert", "a.csv", "--end", "2025-03-18", "--output", "p.failcast")
    assert "2 releases are counted together" in said.err
    run("update", "p.failcast", "--release", "1.1", "--days-off", "sat,sun")
    assert state() == ("1.1", ["1.1", "1.0"], "2025-03-18")

    (tmp_path / "a.csv").write_text("\n".join(EXPORT[:19]))
    run("update", "p.failcast", "--end", "2025-03-18")
    assert state()[2] == "2025-03-18"
    (tmp_path / "b.csv").write_text("\n".join(EXPORT))
    run("update", "p.failcast", "--source", "b.csv", "--release", "1.2", "--end", "2025-03-28")
    assert state() == ("1.2", ["1.1", "1.0", "1.2"], "2025-03-28")
    assert all(each.days_off for each in load_project("p.failcast").data_sets)
