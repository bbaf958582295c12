"""The sidebar's lines: the places, and the folders as far as they are opened."""

import os
from collections.abc import Collection, Iterator
from datetime import date
from typing import NamedTuple

from PySide6.QtCore import QLocale

from earmark.gui.files.counts import FolderCounts
from earmark.gui.files.kinds import Kind
from earmark.gui.files.places import ABOUT, OVERVIEW, Place
from earmark.model.language import language, tr

_TO_DO = (Kind.READY, Kind.REVIEW, Kind.NAMELESS, Kind.DUPLICATE, Kind.BROKEN, Kind.LEFT_ALONE)
_DAYS_KNOWN_BY_NAME = 6


class Entry(NamedTuple):
    """A heading has no place and no icon. "Add a folder" has only an icon."""

    name: str
    icon: str = ""
    place: Place | None = None
    depth: int = 0


ADD_A_FOLDER = Entry(tr("Add a folder…"), "plus")


def fixed_entries() -> list[Entry]:
    """Those above the folders."""
    return [
        Entry(OVERVIEW.name, "view-dashboard-outline", OVERVIEW),
        *map(_of_kind, (Kind.ALL, Kind.NEW)),
        Entry(tr("To do")),
        *map(_of_kind, _TO_DO),
        Entry(tr("Folders")),
    ]


def folders_shown(
    tops: list[str], counts: FolderCounts, opened: Collection[str], depth: int = 0
) -> Iterator[tuple[str, int]]:
    """Each folder with its depth. Its entry is made only when it is drawn, since one may hold thousands."""
    for folder in tops:
        yield folder, depth
        if folder in opened:
            yield from folders_shown(sorted(counts.inside(folder), key=str.casefold), counts, opened, depth + 1)


def of_folder(folder: str, depth: int) -> Entry:
    return Entry(folder.rpartition(os.sep)[2] or folder or os.sep, "folder-outline", Place(folder=folder), depth)


def new_since(last_seen: date | None, today: date) -> str:
    """What the list of new files is called."""
    days = (today - last_seen).days if last_seen else 0
    if not last_seen or not 0 < days <= _DAYS_KNOWN_BY_NAME:
        return ABOUT[Kind.NEW].name
    if days == 1:
        return tr("New since yesterday")
    return tr("New since {day}", day=QLocale(language() or "en").dayName(last_seen.isoweekday()))


def _of_kind(kind: Kind) -> Entry:
    return Entry(ABOUT[kind].name, ABOUT[kind].icon, Place(kind))
