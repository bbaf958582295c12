"""From the paths that the user gave to the music files under them."""

import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from earmark.model.errors import FileError, cause_of
from earmark.model.language import tr
from earmark.model.progress import UNWATCHED, Progress

AUDIO_SUFFIXES = (
    ".aac", ".aif", ".aifc", ".aiff", ".ape", ".dsf", ".flac", ".m4a", ".m4b", ".mp2", ".mp3",
    ".mpc", ".oga", ".ogg", ".opus", ".spx", ".tak", ".tta", ".wav", ".wma", ".wv",
)  # fmt: skip
_TRASH = re.compile(r"\.trash(es|-\d+)?|\$recycle\.bin|recycler|[#@]recycle|@eadir|\.appledouble", re.IGNORECASE)


def is_music_name(name: str) -> bool:
    return name.lower().endswith(AUDIO_SUFFIXES) and not name.startswith("._")


def is_trash(folder: Path) -> bool:
    return bool(_TRASH.fullmatch(folder.name)) or folder.parts[-3:] == (".local", "share", "Trash")


def absolute(path: Path) -> Path:
    """Links keep their own names, except where ".." makes that ambiguous."""
    path = path.absolute()
    return Path(os.path.realpath(path)) if ".." in path.parts else path


def discover(paths: Iterable[Path], progress: Progress = UNWATCHED) -> tuple[list[Path], list[FileError]]:
    """Each file once, folder by folder; and the folders that could not be read.

    A file named outright is taken whatever its extension. What is wrong with a file shows when it is opened.
    """
    files: dict[Path, None] = {}
    errors: list[FileError] = []
    visited: set[str] = set()
    for path in map(absolute, paths):
        progress.check()
        if os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises for a name that is too long
            files.update(dict.fromkeys(_walk(path, visited, errors, progress)))
        elif not path.name.startswith("._"):
            files[path] = None
    return list(files), errors


def _walk(top: Path, visited: set[str], errors: list[FileError], progress: Progress) -> Iterator[Path]:
    folders = [top]
    linked: list[Path] = []
    while folders or linked:
        folder = (folders or linked).pop()  # links last, so that files go by their real names where they have them
        if (real := os.path.realpath(folder)) in visited:
            continue
        visited.add(real)
        try:
            with os.scandir(folder) as listing:
                entries = sorted(listing, key=lambda entry: entry.name)
        except OSError as error:
            errors.append(FileError(folder, tr("the folder cannot be read: {cause}", cause=cause_of(error))))
            continue
        inner: list[Path] = []
        for entry in entries:
            progress.check()
            if not _is_folder(entry):
                if is_music_name(entry.name):
                    yield folder / entry.name
            elif not is_trash(path := folder / entry.name):
                (linked if entry.is_symlink() else inner).append(path)
        folders += reversed(inner)


def _is_folder(entry: os.DirEntry[str]) -> bool:
    try:
        return entry.is_dir()
    except OSError:  # a link that leads to itself
        return False
