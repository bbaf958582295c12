"""From the paths that the user gave to the music files under them."""

import os
import re
from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import pairwise
from operator import attrgetter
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
    walk = Walk(progress, on_link)
    for path in map(absolute, paths):
        progress.check()
        if os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises for a name that is too long
            for folder, names in walk.folders_under(path):
                parent = Path(folder)
                files.update(dict.fromkeys(parent / name for name in names))
        elif not path.name.startswith("._"):
            files[path] = None
    return list(files), walk.errors


class Walk:
    """One walk through some folders. It enters each once, whatever links lead there."""

    def __init__(
        self,
        progress: Progress,
        on_link: Callable[[Path], object] = lambda _folder: None,
        passed_over: Collection[str] = (),
    ) -> None:
        self._progress, self._on_link, self._passed_over = progress, on_link, passed_over
        self._first_by_number: dict[tuple[int, int], str] = {}
        self._real_paths: set[str] = set()
        self.errors: list[FileError] = []
        self.statuses: dict[str, os.stat_result] = {}  # of each folder that was listed

    def folders_under(self, top: Path) -> Iterator[tuple[str, list[str]]]:
        """Each folder with the names of its music files. These are plain strings, which take a tenth of the time."""
        folders, linked = [str(top)], list[str]()
        while folders or linked:
            self._progress.check()
            is_link = not folders
            folder = (folders or linked).pop()  # links last, so that files go by their real names where they have them
            entries = self._entries_of(folder)
            if entries is None:
                continue
            if is_link:
                self._on_link(Path(folder))
            names, inner = list[str](), list[str]()
            for entry in entries:
                if self._is_passed_over(entry, folder):
                    continue
                if not is_folder(entry):
                    if is_music_name(entry.name):
                        names.append(entry.name)
                elif not is_left_out(entry):
                    (linked if entry.is_symlink() else inner).append(entry.path)
            folders += reversed(inner)
            yield folder, names

    def _entries_of(self, folder: str) -> list[os.DirEntry[str]] | None:
        """In the order of their names. None for a folder that has been entered already, or that cannot be read."""
        try:
            status = os.stat(folder)  # noqa: PTH116
            if self._was_entered(folder, status):
                return None
            with os.scandir(folder) as listing:
                entries = sorted(listing, key=attrgetter("name"))
        except OSError as error:
            cause = tr("the folder cannot be read: {cause}", cause=cause_of(error))
            self.errors.append(FileError(Path(folder), cause))
            return None
        self.statuses[folder] = status
        return entries

    def _was_entered(self, folder: str, status: os.stat_result) -> bool:
        """A share may give every folder the same number, so where two have one, their real paths decide."""
        first = self._first_by_number.setdefault((status.st_dev, status.st_ino), folder)
        if first not in self.statuses:
            return False
        self._real_paths.add(os.path.realpath(first))
        real = os.path.realpath(folder)
        was_entered = real in self._real_paths
        self._real_paths.add(real)
        return was_entered

    def _is_passed_over(self, entry: os.DirEntry[str], folder: str) -> bool:
        if entry.path in self._passed_over:
            return True
        return entry.is_symlink() and is_in_bin(Path(entry.path)) and not is_in_bin(Path(folder))


def is_folder(entry: os.DirEntry[str]) -> bool:
    try:
        return entry.is_dir()
    except OSError:  # a link that leads to itself
        return False
