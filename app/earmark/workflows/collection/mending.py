"""Going on after the collection's store was damaged or lost."""

import os
import shutil
import sqlite3
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from earmark.model.collection import Presence
from earmark.model.errors import EarmarkError
from earmark.model.language import tr
from earmark.model.progress import Progress
from earmark.store import schema
from earmark.store.collection.drives import Drives
from earmark.store.collection.listing import Listing
from earmark.store.damage import GarbledRecordError, is_damage, is_sound, open_replaceable, start_afresh
from earmark.store.database import scalar, transaction
from earmark.workflows.workspace import CHOICES, COLLECTION, Workspace

T = TypeVar("T")

_RELINKED_AT_ONCE = 1000  # members; more would keep other programs waiting


def despite_damage(workspace: Workspace, progress: Progress, work: Callable[[], T]) -> T:
    """Does the work. If that meets a damaged store, the store is mended, and the work is begun again."""
    try:
        _check_it_is_on_disk(workspace)
        return work()
    except (sqlite3.Error, EarmarkError) as error:
        if not is_damage(error) or not _mend(workspace, progress, is_garbled=isinstance(error, GarbledRecordError)):
            raise
    return work()


def has_lost_files(workspace: Workspace) -> bool:
    """Whether the two databases disagree on how many files there are, as after one of them was made anew."""
    return Listing(workspace.files).count() != workspace.members.count()


def relink_members(workspace: Workspace, progress: Progress) -> None:
    """Gives every member its row again, with its old id and all that the person said of it."""
    if not has_lost_files(workspace):
        return
    listing, members = Listing(workspace.files), workspace.members.all()
    linked, ids = listing.linked(), {member.id for member in members}
    if not linked:
        progress.warn(
            tr(
                "The store of the collection was damaged or lost, and is rebuilt from your files. Your folders, ticks, "
                "unsaved changes and what you leave alone are kept."
            )
        )
    listing.unlink(linked.keys() - ids)
    by_location = {member.location: member for member in members if member.presence != Presence.GONE}
    doubles = [each for each in members if each.presence != Presence.GONE and by_location[each.location] is not each]
    workspace.members.delete(member.id for member in doubles)  # a kill can leave two at one path
    listing.unlink(member.id for member in doubles)
    living = list(by_location.values())
    for start in range(0, len(living), _RELINKED_AT_ONCE):
        progress.check()
        with transaction(workspace.files.db):
            for member in living[start : start + _RELINKED_AT_ONCE]:
                listing.link(member, announces=linked.get(member.id) != member.location)
    listing.mark_gone(member.id for member in members if member.presence == Presence.GONE)


def _check_it_is_on_disk(workspace: Workspace) -> None:
    """A scan makes do with a store in memory. The collection says why it has none."""
    if not scalar(workspace.collection_db, "select file from pragma_database_list where name = 'main'"):
        open_replaceable(workspace.home / COLLECTION, schema.collection).close()


def _mend(workspace: Workspace, progress: Progress, *, is_garbled: bool) -> bool:
    """False if the damage is in neither of the collection's databases."""
    workspace.close()
    store, choices = workspace.home / COLLECTION, workspace.home / CHOICES
    store_is_damaged, choices_are_damaged = is_garbled or not is_sound(store), not is_sound(choices)
    if store_is_damaged:
        start_afresh(store, schema.collection)
    if choices_are_damaged:
        kept = shutil.copyfile(choices, choices.with_suffix(".damaged"))
        start_afresh(choices, schema.choices)
        for folder in _tops_of_the_last_look(workspace):
            workspace.folders.add(folder)
        text = tr(
            "{path} was damaged, so your ticks, unsaved changes and what you leave alone are lost. Check those before "
            "Fix all. The damaged file is kept as {kept}.",
            path=choices,
            kept=kept,
        )
        progress.warn(text)
    return store_is_damaged or choices_are_damaged


def _tops_of_the_last_look(workspace: Workspace) -> list[Path]:
    with suppress(sqlite3.Error):
        folders = Drives(workspace.files.db).sites()
        return [Path(each) for each in folders if os.path.dirname(each) not in folders]  # noqa: PTH120
    return []
