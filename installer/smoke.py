"""Use the standalone application as a user would: from another folder, and with no Python."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from threading import Thread

from analysis.version import VERSION
from cli.catalog import COMMANDS
from installer.environment import ROOT
from installer.virtual_screen import VirtualScreen, wait_until

EXAMPLE = ROOT / "resources" / "examples" / "singh.csv"
EXAMPLE_FAILURES = 15
MANUAL = ROOT / "docs"
_ENDING = ".exe" if sys.platform == "win32" else ""
_SECONDS_FOR_SELF_TEST = 300


class Visitor:
    """Someone with an empty home folder and nothing on the PATH."""

    def __init__(self, programs: Path, home: Path) -> None:
        self.programs, self.home = programs.resolve(), home
        kept = ("SYSTEMROOT", "WINDIR", "TEMP", "TMP", "USERPROFILE", "APPDATA", "LOCALAPPDATA")
        self.environment = {name: os.environ[name] for name in kept if name in os.environ}
        self.environment |= {"HOME": str(home), "PATH": str(home), "LANG": "C.UTF-8"}

    def command(self, *arguments: str, **environment: str) -> str:
        command = [str(self.programs / f"failcast-cli{_ENDING}"), *arguments]
        return subprocess.check_output(
            command, cwd=self.home, env=self.environment | environment, text=True, timeout=180
        )

    @contextmanager
    def window(self, *arguments: str, **environment: str) -> Iterator["subprocess.Popen[bytes]"]:
        command = [str(self.programs / f"failcast{_ENDING}"), *arguments]
        with subprocess.Popen(
            command, cwd=self.home, env=self.environment | environment
        ) as process:
            try:
                yield process
            finally:
                process.kill()


def smoke_test(programs: Path) -> None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        visitor = Visitor(programs, Path(home))
        shutil.copy(EXAMPLE, visitor.home / "failures.csv")
        _try_commands(visitor)
        try_tracker(visitor)
        _look_for_key_stores(visitor)
        if sys.platform == "linux":
            with VirtualScreen() as screen:
                try_window(visitor, DISPLAY=screen.display)
                _drive_window(visitor, screen)
        else:
            try_window(visitor)


def _try_commands(visitor: Visitor) -> None:
    _confirm(VERSION in visitor.command("--version"), "it knows its version")
    # The help of the whole loads each command, by its name.
    listed = visitor.command("--help").split()
    _confirm(set(COMMANDS) <= set(listed), f"it has all {len(COMMANDS)} commands")
    visitor.command("convert", "failures.csv", "--output", "failures.xlsx")
    ranking = json.loads(visitor.command("rank", "failures.xlsx", "--json"))
    _confirm(ranking["data"]["failures"] == EXAMPLE_FAILURES, "it writes and reads a workbook")
    _confirm(ranking["models"][0]["rank"] == 1, "it ranks")
    log = "Résumé;Created\nÉchec;3 août 2025\nArrêt;4 août 2025\nGel;7 août 2025\n"
    (visitor.home / "log.csv").write_bytes(log.encode("cp1252"))
    dated = json.loads(visitor.command("inspect", "log.csv", "--json"))
    _confirm(dated["data"]["points"] == 5, "it reads French dates in a legacy encoding")
    small = ("--sequences", "2", "--jobs", "2", "--json")
    study = json.loads(visitor.command("study", "failures.csv", *small))
    _confirm(study["failed_jobs"] == 0 and study["tables"], "it runs a study on two processes")
    for ending, start in ((".pdf", b"%PDF"), (".html", b"<!DOCTYPE"), (".xlsx", b"PK")):
        report = visitor.home / f"report{ending}"
        brief = ("--models", "classic", "--sections", "none")
        visitor.command("report", "failures.csv", *brief, "--output", report.name)
        _confirm(report.read_bytes().startswith(start), f"it writes {report.name} with no display")


class _Tracker(BaseHTTPRequestHandler):
    """Answers as GitLab does: two bugs, and a third for the holder of the token."""

    def do_GET(self) -> None:
        days = range(1, 4 if self.headers["Authorization"] == "Bearer smoke" else 3)
        issue = {"type": "ISSUE", "labels": ["bug"]}
        issues = [issue | {"id": day, "created_at": f"2025-03-0{day}T10:00:00Z"} for day in days]
        self.send_response(200)
        self.end_headers()
        self.wfile.write(json.dumps(issues).encode())

    def log_message(self, format: str, *args: object) -> None:
        """Nothing is logged."""


def try_tracker(visitor: Visitor) -> None:
    with HTTPServer(("127.0.0.1", 0), _Tracker) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        host = f"127.0.0.1:{server.server_port}"
        # The builder's own key store is not to be asked.
        no_store = {"PYTHON_KEYRING_BACKEND": "keyring.backends.null.Keyring"}
        token = {"FAILCAST_TOKEN": "smoke", "FAILCAST_TOKEN_FOR": host}
        address = f"http://{host}/acme/app/-/issues"
        replies = [
            json.loads(visitor.command("inspect", address, "--json", **no_store, **more))
            for more in ({}, token)
        ]
        server.shutdown()
    failures = [each["data"]["failures"] for each in replies]
    _confirm(failures == [2, 3], "it reads a tracker, without a token and with one")


def _look_for_key_stores(visitor: Visitor) -> None:
    # On macOS the programs' data are in a folder beside theirs.
    folder = visitor.programs.parent if sys.platform == "darwin" else visitor.programs
    found = list(folder.rglob("keyring-*.dist-info/entry_points.txt"))
    _confirm(found, "it has keyring's list of the systems' key stores")


def try_window(visitor: Visitor, **screen: str) -> None:
    """The window says what it showed. One that crashes or hangs says nothing."""
    findings = visitor.home / "findings.json"
    with visitor.window("failures.csv", FAILCAST_SELF_TEST=str(findings), **screen) as process:
        status = process.wait(_SECONDS_FOR_SELF_TEST)
    found = json.loads(findings.read_bytes()) if findings.exists() else {}
    _confirm(found and status == 0, "the window runs with no error", *found.get("errors", ()))
    ranked = [
        m["id"] for m in json.loads(visitor.command("rank", "failures.csv", "--json"))["models"]
    ]
    _confirm(
        found["title"].startswith("failures") and found["ranking"] == ranked,
        f"the window opens a file, and ranks {len(ranked)} models as the command line does",
        str(found),
    )
    _confirm(
        all(found["examples"])
        and set(found["manual"]) == {page.name for page in MANUAL.glob("*.md")},
        f"the window has its examples, its manual and {len(found['tabs'])} tabs",
        str(found),
    )


def _drive_window(visitor: Visitor, screen: VirtualScreen) -> None:
    from pypdf import PdfReader

    report = visitor.home / "from-the-window.pdf"
    with visitor.window("failures.csv", DISPLAY=screen.display) as process:
        main = "^failures.* Failcast$"
        screen.press(main, "ctrl+shift+p")
        screen.press("^Export report", "Return")
        screen.fill_in("^Save", str(report))
        wait_until(report.exists, "the PDF")
        text = " ".join(word for p in PdfReader(report).pages for word in p.extract_text().split())
        _confirm(
            f"{EXAMPLE_FAILURES} failures" in text and "Goel-Okumoto" in text,
            "the window opens a file, ranks, and exports a PDF",
            text,
        )
        screen.press(main, "F1")
        screen.press("^Failcast manual", "Escape")
        screen.press(main, "ctrl+q")
        _confirm(process.wait(30) == 0, "the window opens the manual, and quits")
    logs = [log.read_text(encoding="utf-8") for log in visitor.home.rglob("failcast.log")]
    _confirm(not logs, "no error is logged", *logs)


def _confirm(holds: object, claim: str, *evidence: str) -> None:
    if not holds:
        sys.exit("\n".join([f"Smoke test FAILED: {claim}", *evidence]))
    print(f"Smoke test: {claim}", flush=True)


if __name__ == "__main__":
    smoke_test(Path(sys.argv[1]))
