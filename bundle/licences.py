"""Gathering the licences of all that a bundle holds."""

import re
import shutil
import subprocess
import sys
import sysconfig
from importlib.metadata import Distribution, distribution
from pathlib import Path

from packaging.requirements import Requirement

_LICENCE = re.compile(r"(^|/)(licen[cs]es/|(licen[cs]e|copying|notice|authors)[^/]*$)", re.IGNORECASE)
_PREFACE = """\
Earmark is free software under the GNU GPL, version 3 or later: see earmark/LICENSE.
It comes with the packages below. Each one's folder holds its licence, and its source is on https://pypi.org.

Qt and PySide are used under the GNU GPL, version 3. Their source is at https://download.qt.io, and the licences of the
libraries inside Qt are at https://doc.qt.io/qt-6/licenses-used-in-qt.html.
PyAV and Qt each bring FFmpeg (https://ffmpeg.org/legal.html). PyAV's build, with the source of each library in it, is
described at https://github.com/PyAV-Org/pyav-ffmpeg.
The icons are Material Design Icons, by Pictogrammers, which QtAwesome brings. They are under the Apache License,
version 2.0 (https://www.apache.org/licenses/LICENSE-2.0).
The folder "system" has the terms of the libraries that were taken from the system that built this.

"""


def gather(target: Path, bundle: Path) -> None:
    lines = []
    for name, package in sorted(_with_dependencies("earmark", {}).items()):
        lines.append(f"{name} {package.version}: {_terms(package)}\n")
        for file in package.files or ():
            if _LICENCE.search(file.as_posix()) and file.suffix not in (".py", ".pyc"):
                _copy(
                    Path(str(file.locate())), target / name / Path(*file.parts[1:]).as_posix().removeprefix("licenses/")
                )
    homes = Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix)
    _copy(next(path for home in homes if (path := home / "LICENSE.txt").exists()), target / "python/LICENSE.txt")
    for notice in _debian_notices(bundle):
        _copy(notice, target / "system" / (notice.parent.name if notice.name == "copyright" else notice.name))
    (target / "README.txt").write_text(_PREFACE + "".join(lines), "utf-8")


def _with_dependencies(name: str, found: dict[str, Distribution]) -> dict[str, Distribution]:
    package = distribution(name)
    if found.setdefault(package.name.lower(), package) is package:
        for need in map(Requirement, package.requires or ()):
            if not need.marker or need.marker.evaluate({"extra": ""}):
                _with_dependencies(need.name, found)
    return found


def _terms(package: Distribution) -> str:
    about = package.metadata
    classified = [each.split(" :: ")[-1] for each in about.get_all("Classifier", []) if each.startswith("License")]
    stated = [*about.get_all("License-Expression", []), *classified, *about.get_all("License", []), "see its folder"]
    return str(stated[0]).strip().splitlines()[0]


def _debian_notices(bundle: Path) -> list[Path]:
    """With the standard licences, to which they refer."""
    if not shutil.which("dpkg-query"):
        return []
    patterns = [f"*/{path.name}" for path in bundle.glob("_internal/lib*.so*") if not path.is_symlink()]
    owners = subprocess.run(["dpkg-query", "--search", *patterns], capture_output=True, text=True, check=False).stdout
    notices = {Path("/usr/share/doc", line.split(":")[0], "copyright") for line in owners.splitlines()}
    return [path for path in (*notices, *Path("/usr/share/common-licenses").iterdir()) if path.is_file()]


def _copy(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(source, target)
