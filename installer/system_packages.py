"""What Linux must supply beside Python: install it where that is allowed, or say how to."""

import ctypes
import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple


class Need(NamedTuple):
    """A library, program or font, and the package that holds it for each package manager."""

    name: str
    apt: str
    dnf: str
    pacman: str

    def is_met(self) -> bool:
        if self.name == "font":
            return any(Path("/usr/share/fonts").rglob("*.[ot]t[fc]"))
        if ".so." not in self.name:
            return shutil.which(self.name) is not None
        try:
            ctypes.CDLL(self.name)
        except OSError:
            return False
        return True


QT = (
    Need("libEGL.so.1", "libegl1", "libglvnd-egl", "libglvnd"),
    Need("libGL.so.1", "libgl1", "libglvnd-glx", "libglvnd"),
    Need("libglib-2.0.so.0", "libglib2.0-0", "glib2", "glib2"),
    Need("libdbus-1.so.3", "libdbus-1-3", "dbus-libs", "dbus"),
    Need("libcups.so.2", "libcups2", "cups-libs", "libcups"),
    Need("libfontconfig.so.1", "libfontconfig1", "fontconfig", "fontconfig"),
    Need("libX11-xcb.so.1", "libx11-xcb1", "libX11-xcb", "libx11"),
    Need("libxkbcommon-x11.so.0", "libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11"),
    Need("libxcb-cursor.so.0", "libxcb-cursor0", "xcb-util-cursor", "xcb-util-cursor"),
    Need("libxcb-icccm.so.4", "libxcb-icccm4", "xcb-util-wm", "xcb-util-wm"),
    Need("libxcb-keysyms.so.1", "libxcb-keysyms1", "xcb-util-keysyms", "xcb-util-keysyms"),
    Need("libxcb-randr.so.0", "libxcb-randr0", "libxcb", "libxcb"),
    Need("libxcb-shape.so.0", "libxcb-shape0", "libxcb", "libxcb"),
    Need("libxcb-sync.so.1", "libxcb-sync1", "libxcb", "libxcb"),
    Need("libxcb-xfixes.so.0", "libxcb-xfixes0", "libxcb", "libxcb"),
    Need("font", "fonts-dejavu-core", "dejavu-sans-fonts", "ttf-dejavu"),
)
VIRTUAL_SCREEN = (
    Need("xvfb-run", "xvfb", "xorg-x11-server-Xvfb", "xorg-server-xvfb"),
    Need("xauth", "xauth", "xorg-x11-xauth", "xorg-xauth"),
    Need("xdotool", "xdotool", "xdotool", "xdotool"),
)
BINUTILS = Need("objdump", "binutils", "binutils", "binutils")
VENV = Need("Python's ensurepip", f"python3.{sys.version_info.minor}-venv", "python3-pip", "python")


def provide(required: Sequence[Need], optional: Sequence[Need] = ()) -> None:
    """Stops the program if something required is missing and cannot be installed."""
    if sys.platform != "linux":
        return
    missing = [need for need in (*required, *optional) if not need.is_met()]
    if not missing:
        return
    commands = install_commands(missing)
    prefix = _administrator_prefix()
    if commands and prefix is not None:
        environment = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
        statuses = [
            subprocess.call([*prefix, *command], env=environment, stdout=sys.stderr)
            for command in commands
        ]
        if statuses[-1] == 0:
            return
    advice = " && ".join(f"sudo {shlex.join(command)}" for command in commands)
    print(
        f"This system lacks {', '.join(need.name for need in missing)}. To install them:\n\n"
        f"    {advice or 'use the package manager of this system'}\n",
        file=sys.stderr,
    )
    if set(missing) & set(required):
        sys.exit(1)


def install_commands(needs: Sequence[Need]) -> list[list[str]]:
    if shutil.which("apt-get"):
        install = ["apt-get", "install", "-y", "-qq", "--no-install-recommends"]
        return [["apt-get", "update", "-qq"], install + sorted({need.apt for need in needs})]
    if shutil.which("dnf"):
        return [["dnf", "install", "-y", *sorted({need.dnf for need in needs})]]
    if shutil.which("pacman"):
        return [["pacman", "-S", "--noconfirm", *sorted({need.pacman for need in needs})]]
    return []


def _administrator_prefix() -> list[str] | None:
    """What to put before a command to run it as root without a password, if anything will do."""
    if sys.platform != "win32" and os.geteuid() == 0:
        return []
    sudo = ["sudo", "-n"]
    if shutil.which("sudo") and not subprocess.call([*sudo, "true"], stderr=subprocess.DEVNULL):
        return sudo
    return None
