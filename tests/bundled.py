"""The packed app, with no Python to lean on: `pytest tests/bundled.py`, after `./run bundle`.

On Linux it runs in an empty root, which holds only the few libraries that every desktop has, and a font.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path

import httpx
import numpy as np
import pytest

from online.mock_catalogue import ALBUMS, Catalogue, rip
from tags import builders
from x_server import eventually, fix_the_demo_and_undo_it, new_screen

DIST = Path(__file__).parents[1] / "dist"
OF_THE_DESKTOP = re.compile(
    r"lib(c|m|z|dl|rt|util|pthread|resolv|GL|GLX|EGL|GLdispatch|OpenGL|drm|xcb|wayland-\w+)\.so\.\d$"
)
ENTER = """
    for each in /dev /proc "$2"; do mkdir -p "$1$each" && mount --rbind "$each" "$1$each" || exit 99; done
    root=$1; shift 2; exec chroot "$root" /earmark/earmark "$@"
"""
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs an X server and PulseAudio")


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    root, packed = tmp_path_factory.mktemp("root"), max(DIST.glob("earmark-*"), key=os.path.getmtime)
    assert packed.stat().st_size < 200e6
    if sys.platform == "darwin":
        subprocess.run(["ditto", "-x", "-k", packed, root], check=True)
        return [root / "Earmark.app/Contents/MacOS/earmark"]
    if sys.platform == "win32":
        shutil.unpack_archive(packed, root)
        return [root / "earmark/earmark.exe"]
    subprocess.run(["tar", "-xf", packed, "-C", root], check=True)
    known = subprocess.check_output(["/sbin/ldconfig", "-p"], text=True).split()
    loader = re.findall(r"/\S*ld-linux\S*", subprocess.check_output(["ldd", root / "earmark/earmark"], text=True))
    libraries = [name for name in known if name[0] == "/" and OF_THE_DESKTOP.match(Path(name).name)]
    for name in (*loader, *libraries, "/etc/fonts/fonts.conf", next(Path("/usr/share/fonts").rglob("*.ttf"))):
        (copy := root / Path(name).relative_to("/")).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(name, copy)
    (root / "tmp").mkdir()
    enter = ["unshare", "--mount", *["--map-root-user"] * (os.getuid() != 0), "sh", "-c", ENTER, "sh"]
    return [*enter, root, tmp_path_factory.getbasetemp()]


@pytest.fixture
def frozen(program):
    def run(*arguments, status=0):
        ending = subprocess.run([*program, *arguments, "--json"], capture_output=True, timeout=120)
        assert ending.returncode == status, ending.stderr
        return list(map(json.loads, ending.stdout.splitlines()))

    return run


@pytest.fixture
def screen():
    with new_screen() as screen:
        yield screen


def test_the_command_line_fixes_the_demo_and_undoes_that(frozen, tmp_path):
    frozen("demo", demo := tmp_path / "demo", "--no-window")
    before = {path: path.read_bytes() for path in demo.rglob("*.mp3")}
    rows = frozen("fix", "--learn", demo, "--yes", status=1)  # one file is a web page
    assert [row["status"] for row in rows].count("written") == 6
    frozen("undo", "--yes")
    assert before == {path: path.read_bytes() for path in before}


def test_every_format_is_decoded_and_tagged(frozen, tmp_path):
    paths = [
        builders.saved(tmp_path, builders.audio(kind), f"a.{kind}")
        for kind in ("mp3", "flac", "ogg", "opus", "m4a", "wav", "aiff", "wma")
    ]
    assert [row["status"] for row in frozen("identify", *paths)] == ["unknown"] * len(paths)
    rows = frozen("tags", "set", *paths, "--tag", "title=Огни", "--yes")
    assert [row["status"] for row in rows] == ["written"] * len(paths)


def test_the_tools_find_what_they_import_late(frozen, taught, messy, demo_files, tmp_path):
    assert len(frozen("duplicates", demo_files[0], messy / "deja vu.mp3")) == 1
    assert frozen("tracklist", messy / "radio edit.mp3")[0]["match"]["tags"]["title"] == ["Night Shift"]
    assert frozen("compare", *[messy / "deja vu.mp3"] * 2, "--method", "flatness")[0]["same"]
    assert frozen("similar", messy / "deja vu.mp3")[0]["tags"]["title"] == ["Déjà Vu"]
    assert frozen("tags", "repair", messy / "old encoding.mp3", "--yes")[0]["status"] == "written"
    assert frozen("tidy", messy / "deja vu.mp3", "--yes")[0]["status"] == "written"
    assert frozen("organize", messy / "Огни.mp3", "--to", tmp_path / "sorted", "--yes")[0]["status"] == "moved"
    assert frozen("reference", "export", tmp_path / "all.earmark")[0]["references"] == 12


def test_albums_are_looked_up(frozen, tmp_path, monkeypatch):
    for name, value in Catalogue().environment.items():
        monkeypatch.setenv(name, value)
    rip(tmp_path / "The Lanterns - Low Tide", next(iter(ALBUMS)), "{number:02} {title}")
    assert {row["status"] for row in frozen("identify", "--musicbrainz", tmp_path)} == {"fixable"}


def test_the_library_is_served(program, taught):
    with subprocess.Popen([*program, "serve", "--port", "0", "--json"], stdout=subprocess.PIPE) as server:
        try:
            assert httpx.get(json.loads(server.stdout.readline())["url"] + "/v1/library").is_success
        finally:
            server.terminate()


@on_linux
def test_the_window_fixes_the_demo_and_undoes_that(screen, program, tmp_path):
    fix_the_demo_and_undo_it(screen, program, tmp_path / "demo")


@on_linux
def test_a_file_is_played(screen, program, taught, messy, tmp_path):
    def has_sounded():
        screen.press("Earmark", "ctrl+2", "ctrl+a", "ctrl+p")
        time.sleep(3)
        return np.abs(np.fromfile(heard, "<i2")).max(initial=0) > 1000

    heard, socket = tmp_path / "heard.raw", tmp_path / "pulse"
    modules = ["-L", f"module-native-protocol-unix auth-anonymous=1 socket={socket}", "-L", "module-null-sink"]
    options = ["-n", "--exit-idle-time=-1", "--disable-shm", "--use-pid-file=no"]
    with subprocess.Popen(["pulseaudio", *options, *modules]) as sound:
        try:
            eventually(socket.exists)
            with heard.open("wb") as file:
                subprocess.Popen(["parec", "-s", socket, "-d", "null.monitor", "--latency-msec=50"], stdout=file)
            with screen.running(*program, messy / "deja vu.mp3", PULSE_SERVER=f"unix:{socket}"):
                eventually(has_sounded)
        finally:
            sound.terminate()


@on_linux
def test_the_menu_entry_starts_it_from_any_folder(tmp_path):
    (folder := tmp_path / 'my "apps" 100%').mkdir()
    for name in ("add-to-menu", "earmark.desktop", "earmark.svg"):
        shutil.copy(DIST / "earmark" / name, folder)
    subprocess.run([folder / "add-to-menu"], env=os.environ | {"XDG_DATA_HOME": str(tmp_path)}, check=True)
    entry = (tmp_path / "applications/earmark.desktop").read_text()
    assert rf'Exec="{tmp_path}/my \\"apps\\" 100%%/earmark" %F' in entry and (tmp_path / "icons/earmark.svg").exists()


@on_linux
def test_it_carries_the_licences():
    for name in ("earmark/LICENSE", "python/LICENSE.txt", "mutagen/COPYING", "numpy/LICENSE.txt", "system/libpulse0"):
        assert (DIST / "earmark/licences" / name).stat().st_size > 1000


@on_linux
def test_it_carries_the_icons_and_the_style_sheet():
    carried = DIST / "earmark/_internal"
    assert {path.suffix for path in carried.glob("qtawesome/fonts/materialdesignicons6-*")} == {".ttf", ".json"}
    assert (carried / "earmark_resources/style.qss").exists() and any(carried.glob("earmark_resources/marks/*.svg"))
