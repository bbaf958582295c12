"""Knowing which of a file's values Earmark only guessed, wherever the file has gone since."""

import sqlite3
from contextlib import suppress
from pathlib import Path

from earmark.model.changes.edits import FileEdit
from earmark.model.errors import EarmarkError, FileError
from earmark.model.reasons import Why, because
from earmark.model.suggestions import NO_GUESSES, Guessed, Source, Suggestion
from earmark.model.tags import Tags, after_changes
from earmark.store.history.origins import Origin, Origins
from earmark.tags.reading import read_tags
from earmark.tags.sound_mark import sound_mark
from earmark.workflows.workspace import Workspace


class Guesses:
    """It serves one job."""

    def __init__(self, workspace: Workspace) -> None:
        self._origins = _origins_in(workspace)

    def fields(self, path: Path, tags: Tags) -> Guessed:
        """The fields among the file's tags whose values are guesses."""
        if not self._origins:
            return NO_GUESSES
        return {origin.field: origin.source for origin in self._of(path, tags) if origin.is_guess}

    def is_named_by_the_ear(self, path: Path, tags: Tags) -> bool:
        return any(origin.source == Source.EAR for origin in self._of(path, tags))

    def _of(self, path: Path, tags: Tags) -> list[Origin]:
        """What was said of this very path comes before what was said of the file where it lay earlier."""
        origins = self._origins.of(path, tags) if self._origins else []
        own = {each.field: each for each in origins if each.path is None}
        elsewhere = [each for each in origins if each.field not in own]
        if not elsewhere:
            return list(own.values())
        sound = _sound_of(path)
        same_sound = [each for each in elsewhere if sound and each.sound == sound]
        places = {place for place in {each.path for each in same_sound} if place and _came_from(place, tags)}
        return [*own.values(), *(each for each in same_sound if each.path in places)]


def note_origins(workspace: Workspace, edit: FileEdit) -> None:
    """Before the file is written, so that no guess is ever on the disk and not known as one."""
    suggestions = {name: each for name, each in edit.suggestions.items() if name not in edit.typed}
    if not suggestions and workspace.origins.is_empty():
        return
    tags = after_changes(edit.seen, edit.changes)
    held = [each for name, each in suggestions.items() if name in edit.changes or not each.is_guess]
    typed = [Suggestion(name, tags.get(name, []), Source.TYPED, because(Why.TYPED)) for name in edit.typed]
    workspace.origins.record(edit.path, _sound_of(edit.path) if held else b"", tags, [*held, *typed])


def vouch_for(workspace: Workspace, path: Path) -> None:
    """The person has named this very file as one to learn from, so nothing in it is a guess any more."""
    if origins := _origins_in(workspace):
        origins.forget(path)


def _origins_in(workspace: Workspace) -> Origins | None:
    """None if there are none. A journal that cannot be used stops only writing."""
    with suppress(EarmarkError, sqlite3.Error):
        if workspace.has_journal and not workspace.origins.is_empty():
            return workspace.origins
    return None


def _came_from(place: Path, tags: Tags) -> bool:
    """Whether a file with the same sound and names is the one from there, or a copy of it, and not a tagged twin."""
    try:
        return read_tags(place).tags == tags
    except FileError:
        return True


def _sound_of(path: Path) -> bytes:
    with suppress(FileError):
        return sound_mark(path)
    return b""
