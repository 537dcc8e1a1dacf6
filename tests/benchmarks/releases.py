"""The source of the last release, which git supplies, for benchmarks that take turns with it."""

import io
import subprocess
import sys
import tarfile

from tests.shared_data import ROOT

RELEASE = "dda7131"


def unpack_release(folder):
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True)
    if archive.returncode:
        sys.exit(f"git cannot supply {RELEASE}: {archive.stderr.decode().strip()}")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
    return folder
