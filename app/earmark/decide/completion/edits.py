"""From what each kind found for a file to the one edit that writes it all."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from earmark.decide.completion.needs import open_fields
from earmark.model.changes.edits import COVER, COVER_FILE, FileEdit
from earmark.model.completion import Addition, Picture, Song, Wish
from earmark.model.fields import FIELDS
from earmark.model.suggestions import Source, Suggestion
from earmark.model.tags import Tags, changes_between
from earmark.model.values.formats import holdable


def writable(song: Song, offered: Tags, wish: Wish) -> Tags:
    """Those of the values that may be written, and that differ from the file's. Only replacing removes any."""
    names = open_fields(song, offered, wish)
    allowed = {name: offered[name] for name in names if all(each.get(name) != offered[name] for each in song.declined)}
    return {name: change.new for name, change in changes_between(song.tags, allowed).items()}


def edits_of(additions: Iterable[Addition]) -> list[FileEdit]:
    """One for each file that gets anything, in the order of their paths."""
    by_path: dict[Path, list[Addition]] = defaultdict(list)
    for addition in additions:
        if not addition.is_empty:
            by_path[addition.song.path].append(addition)
    return [_edit_of(by_path[path]) for path in sorted(by_path, key=str)]


def picture_in(edit: FileEdit) -> Path | None:
    """The cover that it embeds or saves in the folder."""
    pictures = [edit.cover, *(each.content for each in edit.sidecars)]
    return next((each for each in pictures if isinstance(each, Path)), None)


def with_picture(edit: FileEdit, picture: Picture) -> FileEdit:
    """The edit with this cover, wherever it had another."""
    sidecars = [each._replace(content=picture.path) if each.part == COVER_FILE else each for each in edit.sidecars]
    suggestions = {part: _suggestion_of(part, picture) for part in edit.parts & {COVER, COVER_FILE}}
    return replace(
        edit,
        cover=picture.path if edit.cover else None,
        sidecars=tuple(sidecars),
        suggestions=edit.suggestions | suggestions,
    )


def _edit_of(additions: Sequence[Addition]) -> FileEdit:
    song = additions[0].song
    suggestions, values, cover = dict[str, Suggestion](), dict[str, list[str]](), None
    for each in additions:
        values |= each.tags
        suggestions |= {name: Suggestion(name, new, each.source, each.reason) for name, new in each.tags.items()}
        if each.picture and each.embeds:
            cover, suggestions[COVER] = each.picture.path, _suggestion_of(COVER, each.picture)
        if each.sidecar and each.picture:
            suggestions[COVER_FILE] = _suggestion_of(COVER_FILE, each.picture)
        elif each.sidecar:
            part = each.sidecar.part
            suggestions[part] = Suggestion(part, [each.sidecar.path.name], each.source, each.reason)
    values = {name: values[name] for name in FIELDS if name in values}  # in the order in which they are shown
    changes, notes = holdable(changes_between(song.tags, values), song.file_tags.format)
    return FileEdit(
        path=song.path,
        stamp=song.stamp,
        seen=song.tags,
        changes=changes,
        cover=cover,
        notes=notes,
        is_own_cover=cover is not None and song.file_tags.has_cover,
        sidecars=tuple(each.sidecar for each in additions if each.sidecar),
        suggestions=suggestions,
    )


def _suggestion_of(part: str, picture: Picture) -> Suggestion:
    return Suggestion(part, [picture.description], Source.COVERS, picture.whence)
