"""What PyInstaller would take along, and Earmark never uses."""

import re
import sys
from pathlib import Path

from PyInstaller.depend.bindepend import get_imports

Entry = tuple[str, str, str]  # the name in the bundle, the source, and the kind

_SCIPY = ("datasets", "differentiate", "integrate", "interpolate", "io", "odr", "signal", "stats")
UNUSED_MODULES = [
    *(f"scipy.{name}" for name in _SCIPY),
    *(f"PySide6.Qt{name}" for name in ("MultimediaWidgets", "OpenGL", "Qml", "Quick")),
    *("numpy.distutils", "pip", "setuptools", "pkg_resources", "tkinter", "readline", "zstandard._cffi"),
    *(f"PIL.{name}" for name in ("_avif", "_imagingcms", "_imagingft", "_imagingtk", "_webp", "ImageQt", "ImageTk")),
    *("hypothesis", "mypy", "pytest", "_pytest"),
]
_PLUGINS = re.compile(
    r"plugins/(egldeviceintegrations|generic|networkinformation|tls|xcbglintegrations|wayland-graphics-\w+-\w+)/"
    r"|plugins/.*q(tvirtualkeyboard|pdf|gtk3|eglfs|linuxfb|minimal|vkkhr|vnc|direct2d|tga|wbmp|icns|tiff)"
    r"|opengl32sw|translations/qt(?!base)"
)


def trimmed(binaries: list[Entry], datas: list[Entry]) -> tuple[list[Entry], list[Entry]]:
    """Without Qt's plugins for other uses, and the libraries that only those link to."""
    unused = [each for each in binaries + datas if _PLUGINS.search(Path(each[0]).as_posix())]
    files = [each for each in binaries if each[2] != "SYMLINK"]
    links = {Path(name).name: _linked_by(source) for name, source, _ in files}
    gone = {Path(each[0]).name for each in unused}
    theirs = _reached(gone, links)
    needed = _reached(links.keys() - theirs, links) if sys.platform != "darwin" else theirs - gone
    gone |= theirs - needed

    def kept(entries: list[Entry]) -> list[Entry]:
        return [each for each in entries if Path(each[0]).name not in gone]

    return kept(binaries), kept(datas)


def _linked_by(binary: str) -> set[str]:
    return {Path(name).name for name, _ in get_imports(binary)}


def _reached(names: set[str], links: dict[str, set[str]]) -> set[str]:
    while more := set().union(*(links.get(name, ()) for name in names)) - names:
        names = names | more
    return names
