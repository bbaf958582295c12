"""Which changes must wait, because a later one to the same file still stands."""

from collections.abc import Collection, Sequence

from earmark.model.changes.edits import Entry, EntryKind
from earmark.store.history.journal import Journal, spellings_of
from earmark.tags.playlists import SUFFIXES


def change_in_the_way(journal: Journal, entry: Entry, going: Collection[int] = ()) -> Entry | None:
    """The latest change that must be undone before this one, but for those with the ids that are `going` anyway."""
    at_its_path = [each for each in journal.about(entry.path, entry.id) if _blocks_path(each, entry)]
    at_its_target = journal.about(entry.moved_to, entry.id) if entry.moved_to else []
    found = at_its_path + [each for each in at_its_target if _blocks_target(each, entry)]
    return max((each for each in found if each.id not in going), key=lambda each: each.id, default=None)


def held_together(journal: Journal, entries: Sequence[Entry]) -> dict[int, Entry]:
    """For each entry of a move that must wait as a whole, by id, the change that is in its way.

    Songs that went back without their playlist would break it, and so would a playlist without its songs.
    """
    of_the_move = [entry for entry in entries if entry.kind != EntryKind.EDIT or _is_list(entry)]
    if not any(_is_list(entry) or entry.kind == EntryKind.LINK for entry in of_the_move):
        return {}
    going = {entry.id for entry in entries}
    in_the_way = next(filter(None, (change_in_the_way(journal, entry, going) for entry in of_the_move)), None)
    return {entry.id: in_the_way for entry in of_the_move if in_the_way and entry.id < in_the_way.id}


def _is_list(entry: Entry) -> bool:
    return entry.path.suffix.lower() in SUFFIXES


def _blocks_path(later: Entry, entry: Entry) -> bool:
    if entry.takes_file_away:  # another file has moved to its old name
        return later.moved_to in spellings_of(entry.path)
    if entry.kind == EntryKind.COPY:  # a copy is deleted only while its original is there
        return later.takes_file_away
    return later.kind != EntryKind.COPY


def _blocks_target(later: Entry, entry: Entry) -> bool:
    """An edit does not block a move: it goes back with its file."""
    return later.kind != EntryKind.COPY if entry.kind == EntryKind.COPY else later.takes_file_away
