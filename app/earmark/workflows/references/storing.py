"""Putting what a file teaches into the library, beside what it taught before."""

import os
import sqlite3
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from earmark.model.changes.edits import Outcome, Result
from earmark.model.errors import EarmarkError, FileError, FileSkippedError
from earmark.model.language import tr
from earmark.model.reference import Reference
from earmark.model.stamp import Stamp
from earmark.store.library.references import References
from earmark.workflows.files.reading import stamp_of
from earmark.workflows.references.guesses import Guesses
from earmark.workflows.workers.studying import Lesson, described
from earmark.workflows.workspace import Workspace
from earmark_engine.fingerprint.bits import Fingerprint

_ROUNDING = 0.002  # share of bits in which two decodings of one file may differ


def store(workspace: Workspace, path: Path, lessons: list[Lesson]) -> tuple[Outcome, dict[int, Reference]]:
    """Also gives each lesson by its number in the library."""
    library, scheme = workspace.references, workspace.references.scheme
    known = {each.start_s: each for each in library.from_file(path)}
    had_any, outcomes, stored = bool(known), [], {}
    for new, fingerprint in lessons:
        old = known.get(new.start_s)
        guessed = _guessed_in(workspace, path, new)
        if not old and not guessed.isdisjoint(("title", "artist")):
            reason = tr("Its name is only Earmark's guess. To vouch for it, add this file by itself")
            return Outcome(path, Result.SKIPPED, reason), {}
        new = _without(guessed, new, old)
        if old and old.stamp.same_content(new.stamp) and not library.fingerprint(old.id, scheme):  # it was damaged
            library.set_fingerprint(old.id, fingerprint, scheme)
        if old and _is_same_audio(library.fingerprint(old.id, scheme), fingerprint):
            outcomes.append(_update(library, path, known.pop(new.start_s), new))
            stored[old.id] = new
        elif workspace.dropped.has_sound(new, fingerprint):
            outcomes.append(Outcome(path, Result.UNCHANGED, tr("You removed it from the library")))
        elif twin := next((each for each in library.with_audio(fingerprint) if each.tags == new.tags), None):
            if not (twin.path and os.path.lexists(twin.path)):
                library.update(replace(new, id=twin.id, flag=twin.flag))
            reason = tr("Already in the library, from {origin}", origin=twin.provenance)
            outcomes.append(Outcome(path, Result.UNCHANGED, reason))
            stored[twin.id] = new
        else:
            stored[library.add(new, fingerprint, scheme)] = new
            reason = tr("{count} tracks, from its cue sheet", count=len(lessons)) if lessons[1:] else ""
            changed = Outcome(path, Result.UPDATED, tr("Its audio has changed"))
            outcomes.append(changed if had_any else Outcome(path, Result.ADDED, reason))
    if known:
        library.remove(each.id for each in known.values())
    return _most_telling(outcomes), stored


def reread(workspace: Workspace, path: Path, known: list[Reference]) -> Outcome | None:
    """For a file whose audio is as it was learned. None if it has to be heard again after all."""
    try:
        now = described(path)
    except FileError:
        return Outcome(path, Result.UNCHANGED, tr("Already in the library"))
    if [each.start_s for each in now] != [each.start_s for each in known]:
        return None
    outcomes = []
    for old, new in zip(known, now, strict=True):
        vouched = _without(_guessed_in(workspace, path, new), new, old)
        outcomes.append(_update(workspace.references, path, old, replace(vouched, duration_s=old.duration_s)))
    return _most_telling(outcomes)


def follow_write(workspace: Workspace, path: Path, old_stamp: Stamp) -> None:
    """A file's own reference keeps up with what Earmark writes to it, and with undo."""
    library = workspace.references
    known = library.from_file(path)
    if known and not known[0].origin and known[0].stamp.same_content(old_stamp):
        try:
            described(path)
        except FileSkippedError:  # as when a wrong album is undone: it must not come back as a fix
            library.remove(each.id for each in known if not each.overruled)
        else:
            reread(workspace, path, known)


def note_library_edits(workspace: Workspace, path: Path) -> None:
    """Format 1 did not mark them, and once the file has been written they can no longer be told."""
    with suppress(EarmarkError, sqlite3.Error):
        if (known := workspace.references.from_file(path)) and known[0].overruled is None:
            follow_write(workspace, path, stamp_of(path))


def _guessed_in(workspace: Workspace, path: Path, reference: Reference) -> set[str]:
    """The fields that a reference would take from guesses in its file. A cue sheet's and a catalogue's are none."""
    is_from_its_tags = not reference.origin and reference.start_s is None
    return set(Guesses(workspace).fields(path, reference.tags)) if is_from_its_tags else set()


def _without(guessed: set[str], new: Reference, old: Reference | None) -> Reference:
    """The reference with nothing new in the guessed fields: a guess never teaches the ear."""
    if not guessed:
        return new
    kept = {name: old.tags[name] for name in guessed if old and name in old.tags}
    return replace(new, tags={name: values for name, values in new.tags.items() if name not in guessed} | kept)


def _update(library: References, path: Path, old: Reference, new: Reference) -> Outcome:
    merged = new if new.origin else _with_edits(old, new)
    if (merged := replace(merged, id=old.id, flag=old.flag)) != old:
        library.update(merged)
    if merged.tags == old.tags:
        return Outcome(path, Result.UNCHANGED, tr("Already in the library"))
    return Outcome(path, Result.UPDATED, tr("Its tags have changed"))


def _with_edits(old: Reference, new: Reference) -> Reference:
    """An edit made in the library stands until the file says something new in that field."""
    is_untouched = old.stamp[:2] == new.stamp[:2] and (old.stamp == new.stamp or old.stamp.inode != new.stamp.inode)
    if old.origin and is_untouched:
        return replace(old, stamp=new.stamp)
    if old.overruled is None:  # format 1 kept no record, so any difference from an untouched file was an edit
        overruled = {
            n: new.tags.get(n, []) for n, values in old.tags.items() if is_untouched and new.tags.get(n) != values
        }
    else:
        overruled = {name: values for name, values in old.overruled.items() if new.tags.get(name, []) == values}
    tags = new.tags | {name: old.tags.get(name, []) for name in overruled}
    guessed = tuple(name for name in new.guessed if name not in overruled)
    return replace(new, tags={name: each for name, each in tags.items() if each}, overruled=overruled, guessed=guessed)


def _most_telling(outcomes: list[Outcome]) -> Outcome:
    return min(outcomes, key=lambda outcome: outcome.result == Result.UNCHANGED)


def _is_same_audio(old: Fingerprint | None, new: Fingerprint) -> bool:
    if old is None or abs(len(old.words) - len(new.words)) > 1:  # decoders differ over a last frame that is cut short
        return False
    count = min(len(old.words), len(new.words))
    return bool(np.bitwise_count(old.words[:count] ^ new.words[:count]).mean() <= 32 * _ROUNDING)
