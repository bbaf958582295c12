"""How many of the files are of each kind and in each folder, kept up as rows come and go."""

import os
from collections import Counter, defaultdict

from earmark.gui.files.kinds import AnyKind, Kinds


class Counts:
    def __init__(self) -> None:
        self.mixtures: Counter[Kinds] = Counter()

    def __getitem__(self, kind: AnyKind) -> int:
        return sum(count for kinds, count in self.mixtures.items() if kind in kinds)


class FolderCounts:
    """The files in each folder, at any depth. A folder is its path with no separator at the end."""

    def __init__(self) -> None:
        self._files: Counter[str] = Counter()
        self._inside: dict[str, set[str]] = defaultdict(set)
        self._unsummed: Counter[str] = Counter()
        self._version = 0

    def add(self, location: str, change: int) -> None:
        self._unsummed[location.rpartition(os.sep)[0]] += change

    def __getitem__(self, folder: str) -> int:
        self._sum_up()
        return self._files[folder]

    def inside(self, folder: str) -> set[str]:
        """The folders directly in it that hold any file."""
        self._sum_up()
        return self._inside.get(folder, set())

    @property
    def version(self) -> int:
        """It changes when a folder comes or goes."""
        self._sum_up()
        return self._version

    def _sum_up(self) -> None:
        while self._unsummed:
            level, self._unsummed = self._unsummed, Counter()
            for folder, change in level.items():
                if change:
                    self._count(folder, change)

    def _count(self, folder: str, change: int) -> None:
        above, separator, _ = folder.rpartition(os.sep)
        before = self._files[folder]
        self._files[folder] = before + change
        if not separator:
            return
        self._unsummed[above] += change
        if before + change == 0:
            self._inside[above].discard(folder)
            del self._files[folder]
            self._version += 1
        elif before == 0:
            self._inside[above].add(folder)
            self._version += 1


def folder_key(path: os.PathLike[str]) -> str:
    return os.fspath(path).rstrip(os.sep)
