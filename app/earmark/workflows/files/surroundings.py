"""What the reader of names needs from the disk: the person's home, and what folders hold."""

import os
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path

from earmark.decide.text.paths.folders import Inside, Surroundings
from earmark.workflows.files.discover import is_music_name

_KEPT_FOLDERS = 256  # those above an album are asked for again with each of their albums


def surroundings() -> Surroundings:
    """It keeps what it has seen, so it serves one job."""
    home = None
    with suppress(RuntimeError):  # a service may have none
        home = Path.home()
    return Surroundings(home, cache(_inside))


def _inside(folder: Path) -> Inside:
    """Empty for a folder that cannot be read."""
    try:
        return _listed(str(folder), folder.stat().st_mtime_ns)
    except OSError:
        return Inside()


@lru_cache(_KEPT_FOLDERS)
def _listed(folder: str, _modified_ns: int) -> Inside:
    folders, songs, extensions = [], [], set()
    with os.scandir(folder) as entries:
        for entry in entries:
            if is_music_name(entry.name):
                songs.append(entry.name)
            elif entry.is_dir():
                folders.append(entry.name)
            else:
                extensions.add(os.path.splitext(entry.name)[1].lower())  # noqa: PTH122 - no Path for each entry
    return Inside(sorted(folders), sorted(songs), frozenset(extensions))
