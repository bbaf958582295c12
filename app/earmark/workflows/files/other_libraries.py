"""Finding the libraries of programs that remember music by its path, and so lose a file that moves.

The places are those in the makers' support pages, and for rekordbox in pyrekordbox's documentation.
"""

import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import platformdirs


class _Program(NamedTuple):
    name: str
    libraries: tuple[str, ...]  # patterns, each tried in every folder that is looked into


_PROGRAMS = (
    _Program(
        "rekordbox",
        (
            "Pioneer/rekordbox/master.db",
            "Pioneer/rekordbox/datafile.edb",  # before version 6
            "PIONEER/Master/master.db",  # a library that was moved to another drive
            "PIONEER/rekordbox/export.pdb",  # a drive that was prepared for the decks
        ),
    ),
    _Program("Serato", ("_Serato_",)),
    _Program("Traktor", ("Native Instruments/Traktor*/collection.nml", "collection.nml")),
    _Program("iTunes", ("iTunes/iTunes Library.itl", "iTunes Library.itl")),
    _Program("Apple Music", ("Music/*.musiclibrary", "Apple Music/*.musiclibrary")),
)
_MOST_FOLDERS = 64  # of the music's own; a library lies at the top of a drive or a collection, not beside each album


def programs_that_go_by_path(music: Iterable[Path]) -> list[str]:
    """The names of those that have a library in its usual place, or in a folder above this music."""
    folders = [*_usual_places(), *_folders_above(music)]
    return [each.name for each in _PROGRAMS if any(_holds(folder, each) for folder in folders)]


def _usual_places() -> list[Path]:
    places = [platformdirs.user_music_dir(), platformdirs.user_documents_dir(), os.environ.get("APPDATA", "")]
    places.append(os.path.expanduser("~/Library"))  # noqa: PTH111 - never raises
    return [Path(place) for place in places if place]


def _folders_above(music: Iterable[Path]) -> list[Path]:
    """The highest first."""
    above: set[Path] = set()
    for folder in {os.path.dirname(path) for path in music}:  # noqa: PTH120 - no Path for each file
        path = Path(folder)
        while path not in above:
            above.add(path)
            path = path.parent
    return sorted(above, key=lambda path: len(path.parts))[:_MOST_FOLDERS]


def _holds(folder: Path, program: _Program) -> bool:
    with suppress(OSError):
        return any(next(folder.glob(pattern), None) for pattern in program.libraries)
    return False
