"""From what each kind found to the edits that write it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from earmark.decide.albums.grouping import album_folder
from earmark.decide.completion.needs import open_fields
from earmark.model.changes.edits import COVER, COVER_FILE, FileEdit, Sidecar
from earmark.model.completion import Addition, Picture, Song, Wish
from earmark.model.fields import FIELDS
from earmark.model.stamp import NO_STAMP
from earmark.model.suggestions import Source, Suggestion
from earmark.model.tags import Tags, changes_between
from earmark.model.values.formats import holdable


def writable(song: Song, offered: Tags, wish: Wish) -> Tags:
    """Those of the values that may be written, and that differ from the file's. Only replacing removes any."""
    names = open_fields(song, offered, wish)
    allowed = {name: offered[name] for name in names if all(each.get(name) != offered[name] for each in song.declined)}
    return {name: change.new for name, change in changes_between(song.tags, allowed).items()}


def edits_of(additions: Iterable[Addition]) -> list[FileEdit]:
    """One for each song that gets anything, and one for each sidecar, in the order of their paths."""
    by_song: dict[Path, list[Addition]] = defaultdict(list)
    edits = []
    for addition in additions:
        if addition.sidecar:
            edits.append(_edit_saving(addition.sidecar, addition))
        elif not addition.is_empty:
            by_song[addition.song.path].append(addition)
    edits += map(_edit_of_song, by_song.values())
    return sorted(edits, key=lambda edit: str(edit.path))


def picture_in(edit: FileEdit) -> Path | None:
    """The cover that it embeds or saves in the folder."""
    picture = edit.sidecar.content if edit.sidecar else edit.cover
    return picture if isinstance(picture, Path) else None


def song_of(edit: FileEdit) -> Path:
    return edit.sidecar.song if edit.sidecar else edit.path


def with_another_picture(edits: Iterable[FileEdit], like: FileEdit, picture: Picture) -> list[FileEdit]:
    """Those of the edits that give one album the same cover as `like` does, with this picture instead."""
    folder, old = album_folder(song_of(like).parent), picture_in(like)
    changed = []
    for edit in edits:
        if picture_in(edit) != old or album_folder(song_of(edit).parent) != folder:
            continue
        part = COVER_FILE if edit.sidecar else COVER
        edit = replace(edit, suggestions=edit.suggestions | {part: _suggestion_of(part, picture)})
        if edit.sidecar:
            changed.append(replace(edit, sidecar=edit.sidecar._replace(content=picture.path)))
        else:
            changed.append(replace(edit, cover=picture.path))
    return changed


def _edit_of_song(additions: Sequence[Addition]) -> FileEdit:
    song = additions[0].song
    suggestions, replaced, cover = dict[str, Suggestion](), dict[str, str](), None
    for each in additions:
        suggestions |= {name: Suggestion(name, new, each.source, each.reason) for name, new in each.tags.items()}
        if each.picture:
            cover, suggestions[COVER] = each.picture.path, _suggestion_of(COVER, each.picture)
            replaced = {COVER: each.replaced} if each.replaced else {}
    values = {name: suggestions[name].values for name in FIELDS if name in suggestions}  # in their usual order
    changes, notes = holdable(changes_between(song.tags, values), song.file_tags.format)
    return FileEdit(
        path=song.path,
        stamp=song.stamp,
        seen=song.tags,
        changes=changes,
        cover=cover,
        notes=notes,
        is_own_cover=cover is not None and song.file_tags.has_cover,
        replaced=replaced,
        suggestions=suggestions,
    )


def _edit_saving(sidecar: Sidecar, addition: Addition) -> FileEdit:
    part, picture = sidecar.part, addition.picture
    first_line = str(sidecar.content).partition("\n")[0]
    found = (
        _suggestion_of(part, picture) if picture else Suggestion(part, [first_line], addition.source, addition.reason)
    )
    return FileEdit(
        path=sidecar.path,
        stamp=NO_STAMP,
        seen={},
        changes={},
        sidecar=sidecar,
        replaced={part: addition.replaced or sidecar.path.name} if sidecar.replaces else {},
        suggestions={part: found},
    )


def _suggestion_of(part: str, picture: Picture) -> Suggestion:
    return Suggestion(part, [picture.description], Source.COVERS, picture.whence)
