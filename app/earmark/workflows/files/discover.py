"""From the paths that the user gave to the music files under them."""

import os
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from pathlib import Path

from earmark import system
from earmark.model.errors import FileError, cause_of
from earmark.model.language import tr
from earmark.model.progress import UNWATCHED, Progress

AUDIO_SUFFIXES = (
    ".aac", ".aif", ".aifc", ".aiff", ".ape", ".dsf", ".flac", ".m4a", ".m4b", ".mp2", ".mp3",
    ".mpc", ".oga", ".ogg", ".opus", ".spx", ".tak", ".tta", ".wav", ".wma", ".wv",
)  # fmt: skip
_BIN = re.compile(
    r"\.trash(es|-\d+)?|\$recycle\.bin|recycle[rd]|[.#@]recycle(bin|_bin|\.bin)?|network trash folder|\.earmark-trash"
    r"|\.stversions|\.sync|\.dropbox\.cache|[.#~]snapshots?|@recently-snapshot|\.zfs|\.versions",
    re.IGNORECASE,
)
_HOUSEKEEPING = re.compile(r"@eadir|__macosx|system volume information|lost\+found", re.IGNORECASE)
_NAME_WITH_A_DOT = re.compile(r"\.\.\. ?\w|\.\d+:? ")  # as in "...And Then" and ".38 Calibre"


def is_music_name(name: str) -> bool:
    return name.lower().endswith(AUDIO_SUFFIXES) and not name.startswith("._")


def is_in_bin(path: Path) -> bool:
    """Whether it is, or lies in, a folder of deleted files or old versions."""
    parts = Path(os.path.realpath(path)).parts
    return any(map(_BIN.fullmatch, parts)) or ("share", "Trash") in pairwise(parts)


def is_left_out(folder: os.DirEntry[str] | Path) -> bool:
    """Whether it is a bin, a versions folder or hidden. A scan enters those only if they are named."""
    name = folder.name
    if _BIN.fullmatch(name) or _HOUSEKEEPING.fullmatch(name) or (name[:1] == "." and not _NAME_WITH_A_DOT.match(name)):
        return True
    return system.host.is_marked_hidden(folder)


def absolute(path: Path) -> Path:
    """Links keep their own names, except where ".." makes that ambiguous."""
    path = path.absolute()
    return Path(os.path.realpath(path)) if ".." in path.parts else path


def discover(
    paths: Iterable[Path], progress: Progress = UNWATCHED, on_link: Callable[[Path], object] = lambda _folder: None
) -> tuple[list[Path], list[FileError]]:
    """Each file once, folder by folder; and the folders that could not be read.

    A file named outright is taken whatever its extension. What is wrong with a file shows when it is opened.
    `on_link` is told of each linked folder that is entered.
    """
    files: dict[Path, None] = {}
    errors: list[FileError] = []
    visited: set[str] = set()
    for path in map(absolute, paths):
        progress.check()
        if os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises for a name that is too long
            files.update(dict.fromkeys(_walk(path, visited, errors, progress, on_link)))
        elif not path.name.startswith("._"):
            files[path] = None
    return list(files), errors


def _walk(
    top: Path, visited: set[str], errors: list[FileError], progress: Progress, on_link: Callable[[Path], object]
) -> Iterator[Path]:
    folders = [top]
    linked: list[Path] = []
    while folders or linked:
        is_link = not folders
        folder = (folders or linked).pop()  # links last, so that files go by their real names where they have them
        if (real := os.path.realpath(folder)) in visited:
            continue
        visited.add(real)
        if is_link:
            on_link(folder)
        try:
            with os.scandir(folder) as listing:
                entries = sorted(listing, key=lambda entry: entry.name)
        except OSError as error:
            errors.append(FileError(folder, tr("the folder cannot be read: {cause}", cause=cause_of(error))))
            continue
        inner: list[Path] = []
        for entry in entries:
            progress.check()
            if entry.is_symlink() and is_in_bin(folder / entry.name) and not is_in_bin(folder):
                continue
            if not is_folder(entry):
                if is_music_name(entry.name):
                    yield folder / entry.name
            elif not is_left_out(entry):
                (linked if entry.is_symlink() else inner).append(folder / entry.name)
        folders += reversed(inner)


def is_folder(entry: os.DirEntry[str]) -> bool:
    try:
        return entry.is_dir()
    except OSError:  # a link that leads to itself
        return False
