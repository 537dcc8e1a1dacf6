"""10,000 issues from a stand-in on the loopback address, for each tracker, from launch to exit."""

import json
import os
import subprocess
import sys
import time

from tests.shared_data import ROOT
from tests.stand_ins import KINDS, StandIn, issue

ISSUES = 10_000
TARGET_SECONDS = 5.0


def seconds_to_read(kind):
    server = StandIn(kind, cap=100)
    server.issues = [issue(number, hours_apart=0.5) for number in range(1, ISSUES + 1)]
    token = {"FAILCAST_TOKEN": server.token, "FAILCAST_TOKEN_FOR": server.host}
    command = [sys.executable, ROOT / "main.py", "inspect", server.address, "--json"]
    start, used = time.perf_counter(), sum(os.times()[2:4])
    run = subprocess.run(command, env=os.environ | token, capture_output=True, check=True)
    seconds, used = time.perf_counter() - start, sum(os.times()[2:4]) - used
    server.close()
    assert json.loads(run.stdout)["data"]["failures"] == len(server.bugs(signed_in=True))
    return seconds, used


def main():
    slowest = 0.0
    for kind in KINDS:
        seconds, used = seconds_to_read(kind)
        slowest = max(slowest, seconds)
        print(f"{kind:11} {seconds:5.2f} s, of which Failcast's processor time is {used:4.2f} s")
    raise SystemExit(slowest > TARGET_SECONDS)


if __name__ == "__main__":
    main()
