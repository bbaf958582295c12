"""PyInstaller's recipe. `build.py` runs it, once the icon is drawn."""

import sys
from importlib.metadata import distribution, version
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

sys.path.insert(0, SPECPATH)
from trimming import UNUSED_MODULES, trimmed

here = Path(SPECPATH)
icon = str(here.parent / "build/earmark.png")
by_name = ("earmark", "earmark_engine", "av", "chardet", "uvicorn", "watchdog.observers")  # import parts of themselves so

found = Analysis(
    [str(here / "launch.py")],
    pathex=[str(here.parent / "app"), str(here.parent / "engine")],
    datas=[
        (str(here.parent / "resources"), "earmark_resources"),
        (str(here.parent / "docs"), "earmark_resources/manual"),
        *copy_metadata("earmark"),
        *collect_data_files("chardet"),
        *copy_metadata("QtAwesome"),  # by which its icon font is found
        (str(distribution("QtAwesome").locate_file("qtawesome/fonts/materialdesignicons6-*")), "qtawesome/fonts"),
    ],
    hiddenimports=["_cffi_backend", "socksio", *(name for top in by_name for name in collect_submodules(top, on_error="ignore"))],
    excludes=UNUSED_MODULES,
)
binaries, datas = trimmed(found.binaries, found.datas)
modules = PYZ(found.pure)


def program(name, console):
    icons = None if sys.platform == "linux" else icon
    return EXE(modules, found.scripts, exclude_binaries=True, name=name, console=console, icon=icons, upx=False)


programs = [program("earmark", console=True)]
if sys.platform != "linux":
    programs.insert(0, program("earmark-window", console=False))
folder = COLLECT(*programs, binaries, datas, name="earmark", upx=False)
if sys.platform == "darwin":
    plist = {
        "CFBundleExecutable": "earmark-window",
        "LSBackgroundOnly": False,
        "NSMicrophoneUsageDescription": "Earmark listens to tell you what is playing.",
    }
    BUNDLE(folder, name="Earmark.app", icon=icon, version=version("earmark"), info_plist=plist)
