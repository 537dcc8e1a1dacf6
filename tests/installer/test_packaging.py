import ast
import shutil
import subprocess
import sys

import pytest
from PySide6.QtGui import QImage

from installer.branding import icon_file
from installer.build import run_with_retries
from installer.trimming import UNUSED_MODULES
from tests.shared_data import ROOT


def test_the_source_imports_nothing_that_the_bundle_leaves_out():
    imported = set()
    for file in (file for top in ("analysis", "cli", "gui") for file in (ROOT / top).rglob("*.py")):
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                package = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                imported |= {f"{package}{each.name}." for each in node.names}
            # SciPy imports a subpackage when it is first named.
            if isinstance(node, ast.Attribute) and getattr(node.value, "id", "") == "scipy":
                imported.add(f"scipy.{node.attr}.")
    assert "scipy.special." in imported
    left_out = tuple(f"{name}." for name in UNUSED_MODULES)
    assert not [name for name in imported if name.startswith(left_out)]


@pytest.mark.parametrize(("platform", "size"), [("win32", 256), ("darwin", 1024)])
def test_the_icon_is_made_for_each_system(platform, size, tmp_path, qapp):
    icon = QImage(icon_file(tmp_path, platform))
    assert icon.width() == size
    assert icon.pixelColor(0, 0).alpha() == 0
    assert icon.pixelColor(size // 2, size * 3 // 4).name() == "#0b4a78"


def test_a_step_that_fails_now_and_then_is_tried_a_few_times(tmp_path):
    third_time = "import sys; f = open(sys.argv[1], 'a'); f.write('x'); sys.exit(f.tell() < 3)"
    run_with_retries((0, 0, 0), sys.executable, "-c", third_time, str(tmp_path / "a"))
    assert (tmp_path / "a").read_text() == "xxx"
    with pytest.raises(subprocess.CalledProcessError):
        run_with_retries((0,), sys.executable, "-c", third_time, str(tmp_path / "b"))


@pytest.mark.skipif(sys.platform != "linux", reason="desktop entries are for Linux")
def test_the_desktop_entry_points_at_the_unpacked_folder_and_can_be_removed(tmp_path):
    folder = shutil.copytree(ROOT / "installer" / "linux", tmp_path / "100% my tools")
    shutil.copy(ROOT / "resources" / "icon.svg", folder)
    script, user = folder / "add-to-menu.sh", {"HOME": str(tmp_path), "PATH": "/usr/bin:/bin"}
    entry = tmp_path / ".local/share/applications/failcast.desktop"

    subprocess.run([script], env=user, check=True)
    commands = [line for line in entry.read_text().splitlines() if line.startswith("Exec=")]
    assert commands == [f'Exec="{tmp_path}/100%% my tools/failcast" %f']
    subprocess.run([script, "--remove"], env=user, check=True)
    assert not entry.exists()
