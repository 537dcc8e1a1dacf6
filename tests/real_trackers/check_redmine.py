"""Against a real Redmine, which this starts on the loopback address with a copy of its database.

The usual run of the tests passes over this file. As root, on Debian 12:

    apt-get install --no-install-recommends redmine-sqlite redmine
    python3 installer/run.py test tests/real_trackers/check_redmine.py
"""

import os
import re
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest
import urllib3

from analysis.errors import InputError
from analysis.io.document import Document
from analysis.io.options import ReadOptions
from analysis.io.reading import attempt
from analysis.io.releases import read_releases
from analysis.io.remote.opening import open_document
from analysis.io.remote.tokens import use_in_this_run

REDMINE = Path("/usr/share/redmine")
DATABASE = Path("/var/lib/dbconfig-common/sqlite3/redmine/instances/default/redmine_default")
BUGS = [number for number in range(1, 251) if number % 5]
pytestmark = pytest.mark.usefixtures("key_store")


class Redmine(NamedTuple):
    host: str
    key: str

    def fetch(self, page="/projects/app/issues", key=None):
        use_in_this_run(self.host, self.key if key is None else key)
        return open_document(f"http://{self.host}{page}")


@pytest.fixture(scope="module")
def redmine():
    with tempfile.TemporaryDirectory() as folder:
        copy = shutil.copy(DATABASE, folder)
        seed = shutil.copy(Path(__file__).with_name("seed_redmine.rb"), folder)
        for path in (folder, copy, seed):
            shutil.chown(path, "www-data")
        environment = {"PATH": os.defpath, "HOME": folder, "DATABASE_URL": f"sqlite3:{copy}"}
        environment |= {"REDMINE_INSTANCE": "default", "RAILS_ENV": "production"}
        as_redmine = {"cwd": REDMINE, "env": environment, "user": "www-data", "group": "www-data"}
        said = subprocess.check_output(["bin/rails", "runner", seed], text=True, **as_redmine)
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
        start = f"rackup -r webrick -E production -s webrick -o 127.0.0.1 -p {port}".split()
        with subprocess.Popen(start, **as_redmine) as server:
            try:
                wait_for(port, server)
                yield Redmine(f"127.0.0.1:{port}", said.split()[-1])
            finally:
                server.send_signal(signal.SIGINT)


def wait_for(port, server):
    for _ in range(240):
        assert server.poll() is None
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.5)
    raise TimeoutError("Redmine did not start.")


def read(document, **options):
    return attempt(document, ReadOptions(**options)).reading()


def test_every_bug_is_read_and_a_reopened_one_is_open(redmine):
    document = redmine.fetch()
    bugs = read(document).record.bugs
    assert ((bugs.opened - bugs.opened[0]) / 3600).tolist() == [7 * (n - 1) for n in BUGS]
    hours_open = [5 + n % 40 if n % 4 else np.inf for n in BUGS]
    assert ((bugs.closed - bugs.opened) / 3600).tolist() == hours_open
    assert list(bugs.severities) == [("Critical", "Major", "Minor")[n % 3] for n in BUGS]
    releases, _ = read_releases(document, ReadOptions())
    assert {each.record.name: each.record.failures for each in releases} == {"1.0": 80, "1.1": 120}


@pytest.mark.parametrize("skip_rejected", [False, True])
def test_the_export_agrees(redmine, skip_rejected):
    export = "/projects/app/issues.csv?set_filter=1&status_id=*&c[]=all_inline&encoding=UTF-8"
    site, form = f"http://{redmine.host}", {"username": "tester", "password": "only-for-this-test"}
    page = urllib3.request("GET", f"{site}/login")
    form["authenticity_token"] = re.search('"csrf-token" content="([^"]+)', page.data.decode())[1]
    for method, url, fields in (("POST", "/login", form), ("GET", export, None)):
        cookie = {"Cookie": page.headers["Set-Cookie"].partition(";")[0]}
        page = urllib3.request(
            method, site + url, fields=fields, headers=cookie, redirect=False, timeout=60
        )
    options = {"end": "2025-06-01", "skip_rejected": skip_rejected, "date_order": "mdy"}
    exported = read(Document(page.data, None), **options).record
    direct = read(redmine.fetch(), **options).record
    assert direct.failures == sum(not (skip_rejected and n % 4 and n % 7 == 0) for n in BUGS)
    assert direct.lengths.tolist() == exported.lengths.tolist()
    assert direct.columns["severity"] == exported.columns["severity"]
    assert direct.bugs.closed.tolist() == exported.bugs.closed.tolist()


@pytest.mark.parametrize(
    "query",
    [
        "status_id=o&tracker_id=1",
        "set_filter=1&f[]=status_id&op[status_id]=o&f[]=tracker_id&op[tracker_id]=%3D"
        "&v[tracker_id][]=1&f[]=&group_by=priority&sort=id:desc",
    ],
)
def test_a_filter_for_open_bugs_hides_none(redmine, query):
    reading = read(redmine.fetch(f"/projects/app/issues?{query}"))
    assert reading.record.failures == reading.source.rows.source == len(BUGS)
    assert "closed bugs" in reading.warnings[0]


def test_a_wrong_key_is_refused_and_none_gives_the_public_bugs(redmine):
    with pytest.raises(InputError, match="did not accept the token"):
        redmine.fetch(key="0" * 40)
    assert read(redmine.fetch(key="")).record.failures == sum(n % 25 != 1 for n in BUGS)
    with pytest.raises(InputError, match="did not find that project"):
        redmine.fetch("/projects/gone/issues")
