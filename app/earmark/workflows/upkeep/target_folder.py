"""The folder that Organise fills: what is there already, and which names are free."""

import os
import re
from collections import defaultdict
from dataclasses import replace
from functools import cache
from pathlib import Path

from earmark.model.changes.edits import Move
from earmark.model.errors import FileError
from earmark.model.language import tr
from earmark.model.reasons import Reason, Why, because
from earmark.tags.relocate import path_key
from earmark.workflows.change.companions import listing
from earmark.workflows.files.discover import is_music_name

IN_PLACE = because(Why.IN_PLACE)

_MARK = re.compile(r" \(\d{1,4}\)\Z")  # the year or the number that tells namesakes apart


class TargetFolder:
    """Names that differ only in case or in their accents' encoding are one, as they are on Windows and macOS."""

    def __init__(self, to: Path) -> None:
        if os.path.lexists(to) and not to.is_dir():
            raise FileError(to, tr("it is not a folder"))
        self._to, self._top = to, Path(os.path.realpath(to))
        self._claimed: dict[str, Path] = {}
        self._names_in = cache(lambda folder: {path_key(name): name for name in listing(folder)})
        self._real = cache(lambda folder: Path(os.path.realpath(folder)))
        self._spellings = {path_key(str(to)): to}

    def checked(self, move: Move) -> Move:
        """The move with its obstacle, if it has one. The first to ask for a free name gets it."""
        assert move.target
        target = self._spelled(move.target.parent) / move.target.name
        obstacle = self._obstacle(move.path, target)
        return replace(move, target=target, obstacle=obstacle, is_clash=obstacle not in (None, IN_PLACE))

    def movable(self, along: list[Move]) -> list[Move]:
        """Companions, checked, without those that are in place."""
        return [move for move in map(self.checked, along) if not move.is_in_place]

    def music_in(self, folders: set[Path]) -> list[Path]:
        """What is there already in these folders below it, and in their namesakes, such as "Low Tide (2)"."""
        wanted = defaultdict(set)
        for folder in folders - {Path()}:
            wanted[self._spelled(self._to / folder.parent)].add(_unmarked(folder.name))
        found = []
        for above, keys in sorted(wanted.items()):
            for name in self._names_in(self._real(above)).values():
                if _unmarked(name) in keys:
                    inside = self._names_in(self._real(above / name)).values()
                    found += [above / name / each for each in inside if is_music_name(each)]
        return found

    def real(self, path: Path) -> Path:
        """With no linked folder on the way."""
        return self._real(path.parent) / path.name

    def _spelled(self, folder: Path) -> Path:
        """As a folder that is already there is, or else as the first file to go there would have it."""
        if known := self._spellings.get(path_key(str(folder))):
            return known
        above = self._spelled(folder.parent)
        name = self._names_in(self._real(above)).get(path_key(folder.name), folder.name)
        return self._spellings.setdefault(path_key(str(folder)), above / name)

    def _obstacle(self, path: Path, target: Path) -> Reason | None:
        folder = self._real(target.parent)
        if not folder.is_relative_to(self._top):
            return because(Why.LINK_LEADS_OUTSIDE)
        is_beside = folder == self._real(path.parent)
        if is_beside and path.name == target.name:
            return IN_PLACE
        if path_key(target.name) in self._names_in(folder) and not (
            is_beside and path_key(path.name) == path_key(target.name)
        ):
            return because(Why.NAME_TAKEN)
        if (owner := self._claimed.setdefault(path_key(str(folder / target.name)), path)) != path:
            return because(Why.NAME_WANTED_BY_ANOTHER, path=str(owner))
        return None


def _unmarked(name: str) -> str:
    return path_key(_MARK.sub("", name))
