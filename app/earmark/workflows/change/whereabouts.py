"""Where the file is now that a playlist or a link names, however they spell the way to it."""

# Paths are plain strings here: a playlist can name a whole collection.
# ruff: noqa: PTH112, PTH117, PTH118, PTH120, PTH122

import os
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path

from earmark.tags.relocate import path_key
from earmark.workflows.files.discover import is_music_name


class Whereabouts:
    def __init__(self, moved: Mapping[Path, Path]) -> None:
        """`moved` leads from each file's old path to its new one."""
        self._real = cache(_real_path)
        self._moved = {self._resolved(str(old)): str(new) for old, new in moved.items()}

    def of_link(self, link: Path) -> Path | None:
        """Where it must lead now; None if it needs no change. A folder that is gone is where its music went."""
        target = os.path.realpath(link)
        if target in self._moved:
            return Path(self._moved[target])
        if os.path.lexists(target) or target not in self._homes_by_folder:
            return None
        with suppress(ValueError):  # on several drives
            return Path(os.path.commonpath(list(self._homes_by_folder[target])))
        return None

    def of_entry(self, name: str, was: Path, now: Path) -> str | None:
        """How a list that lay at `was` must name the file from `now`, with slashes. None if it names no known file."""
        spelled = os.path.join(was.parent, name)
        # Behind a linked folder, ".." means one thing to the system, and another to a player that shortens the path.
        olds = list(dict.fromkeys([self._resolved(spelled), self._resolved(os.path.normpath(spelled))]))
        new = next((self._moved[old] for old in olds if old in self._moved), None)
        if not new and (unmoved := next(filter(os.path.lexists, olds), None)):
            if was == now or os.path.isabs(name):
                return name
            new = unmoved
        new = new or self._loosely(olds[0], by_stem=was.suffix.lower() == ".cue")
        if not new:
            return None
        way = self._by_the_same_link(spelled, new) if os.path.isabs(name) else self._relative(new, str(now.parent))
        return way.replace(os.sep, "/")

    def _loosely(self, old: str, *, by_stem: bool) -> str | None:
        """Lists come from systems that ignore case, and a cue sheet often names the WAV that a FLAC was made from."""
        return self._by_loose_path.get(path_key(old)) or (self._by_stem.get(_loose_stem(old)) if by_stem else None)

    def _relative(self, new: str, folder: str) -> str:
        """A way that the system and every player agree on; failing that, the whole path."""
        goal = self._resolved(new)
        for start, end in ((self._real(folder), goal), (folder, new)):
            with suppress(ValueError):  # another drive
                way = os.path.relpath(end, start)
                spelled = os.path.join(folder, way)
                if self._resolved(spelled) == self._resolved(os.path.normpath(spelled)) == goal:
                    return way
        return new

    def _by_the_same_link(self, old: str, new: str) -> str:
        """A player that knew the file by way of a linked folder goes on knowing it so."""
        goal = Path(self._resolved(new))
        for folder in Path(old).parents:
            real = self._real(str(folder))
            if real != str(folder) and goal.is_relative_to(real) and os.path.isdir(folder):
                return str(folder / goal.relative_to(real))
        return new

    def _resolved(self, path: str) -> str:
        """With no linked folder on the way. The file itself may be a link."""
        folder, name = os.path.split(path)
        return os.path.join(self._real(folder), name)

    @cached_property
    def _by_loose_path(self) -> dict[str, str]:
        return _unambiguous(self._moved.items(), path_key)

    @cached_property
    def _by_stem(self) -> dict[str, str]:
        return _unambiguous((pair for pair in self._moved.items() if is_music_name(pair[0])), _loose_stem)

    @cached_property
    def _homes_by_folder(self) -> dict[str, set[str]]:
        homes = defaultdict(set)
        for old_folder, new_folder in {
            (os.path.dirname(old), os.path.dirname(new)) for old, new in self._moved.items()
        }:
            for folder in (old_folder, *map(str, Path(old_folder).parents)):
                homes[folder].add(new_folder)
        return dict(homes)


def _real_path(path: str) -> str:
    with suppress(ValueError, OSError):  # a list can hold any text
        return os.path.realpath(path)
    return path


def _unambiguous(moves: Iterable[tuple[str, str]], key_of: Callable[[str], str]) -> dict[str, str]:
    found = defaultdict(list)
    for old, new in moves:
        found[key_of(old)].append(new)
    return {key: news[0] for key, news in found.items() if len(news) == 1}


def _loose_stem(path: str) -> str:
    return path_key(os.path.splitext(path)[0])
