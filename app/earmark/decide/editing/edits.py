"""From a verdict, or from what a person typed, to the edit of a file."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from pathlib import Path

from earmark.decide.text.code_pages import read_as
from earmark.decide.text.names import same_album
from earmark.decide.text.placeholders import is_placeholder
from earmark.model.changes.edits import COVER, FRAMES, NAME, FileEdit
from earmark.model.stamp import Stamp
from earmark.model.suggestions import CATALOGUES, Source, Suggestion
from earmark.model.tags import Change, FileTags, Tags, after_changes, exact_changes, same_values
from earmark.model.values.formats import holdable
from earmark.model.verdict import Candidate, Status, Verdict


def edit_for(verdict: Verdict, candidate: Candidate, changes: dict[str, Change]) -> FileEdit:
    """The edit that makes those of the changes that the file's format can hold, and adds the candidate's cover."""
    changes, notes = holdable(changes, verdict.file_tags.format)
    if not notes and candidate is verdict.best:  # the verdict has already left out what cannot be held
        notes = verdict.opinion.notes
    return FileEdit(
        path=verdict.path,
        stamp=verdict.stamp,
        seen=verdict.tags,
        changes=changes,
        cover=_cover_to_add(verdict, candidate, changes),
        notes=notes,
        teaches=candidate.source in CATALOGUES and candidate.is_sure,
        suggestions=_suggestions_behind(verdict, candidate, changes),
    )


def _suggestions_behind(verdict: Verdict, candidate: Candidate, changes: dict[str, Change]) -> dict[str, Suggestion]:
    """Who stands for each value that the file ends with. The ear or a catalogue also confirms those that it shares."""
    new_tags = after_changes(verdict.tags, changes)
    is_guess = not candidate.knows_the_song and candidate.source in (Source.NAME, Source.ALBUM, Source.TIDY)
    offered = [
        Suggestion(name, values, candidate.source, candidate.reason, is_guess=is_guess)
        for name, values in candidate.tags.items()
        if name in changes or candidate.knows_the_song
    ]
    if candidate in verdict.candidates[:1]:
        offered += verdict.opinion.suggestions
    return {each.field: each for each in offered if same_values(each.field, each.values, new_tags.get(each.field, []))}


def _cover_to_add(verdict: Verdict, candidate: Candidate, changes: dict[str, Change]) -> Path | None:
    """The file to take a cover from. None if the file has one, or will name another album than the candidate."""
    if verdict.file_tags.has_cover:
        return None
    new_tags = after_changes(verdict.tags, changes)
    both_name_an_album = "album" in new_tags and "album" in candidate.tags
    if both_name_an_album and not same_album(new_tags, candidate.tags):
        return None
    if candidate.cover:
        return candidate.cover
    reference = candidate.reference
    return reference.path if reference and reference.has_cover else None


def sure_edits(verdicts: Iterable[Verdict]) -> list[FileEdit]:
    """The edits that need no review: what Fix all writes."""
    return [sure_edit(verdict) for verdict in verdicts if verdict.sure_suggestions]


def sure_edit(verdict: Verdict) -> FileEdit:
    """What Fix all writes to one file. One whose song is in doubt gets only what keeps its album together."""
    if verdict.status == Status.FIXABLE:
        return edit_for(verdict, verdict.candidates[0], verdict.changes)
    suggestions = {each.field: each for each in verdict.sure_suggestions}
    changes = exact_changes(verdict.tags, {name: each.values for name, each in suggestions.items()})
    return FileEdit(verdict.path, verdict.stamp, verdict.tags, changes, suggestions=suggestions)


def narrowed(edits: Iterable[FileEdit], parts: Collection[str], *, only_empty: bool) -> list[FileEdit]:
    """The edits cut down to these parts: fields, COVER, FRAMES and NAME. One with nothing left is dropped.

    With `only_empty`, they only fill gaps. A placeholder such as "Track 01" counts as a gap.
    """
    kept = []
    for edit in edits:
        offered = gaps_filled(edit) if only_empty else edit.parts
        wanted = offered.intersection(parts)
        if not wanted:
            continue
        kept.append(with_only(edit, wanted))
    return kept


def with_only(edit: FileEdit, parts: frozenset[str]) -> FileEdit:
    """The edit cut down to these of its parts."""
    if parts == edit.parts:
        return edit
    changes = {name: change for name, change in edit.changes.items() if name in parts}
    dropped_fields = edit.changes.keys() - parts
    removals = set()
    for key in edit.removals:
        part = COVER if key == COVER else FRAMES
        if part in parts:
            removals.add(key)
    return replace(
        edit,
        changes=changes,
        cover=edit.cover if COVER in parts else None,
        typed=edit.typed - dropped_fields,
        removals=frozenset(removals),
        new_name=edit.new_name if NAME in parts else "",
    )


def gaps_filled(edit: FileEdit) -> frozenset[str]:
    """The parts of an edit that replace nothing: empty fields and placeholders, a missing COVER, a new sidecar."""
    parts = {name for name, change in edit.changes.items() if all(map(is_placeholder, change.old))}
    if edit.sidecar and not edit.sidecar.replaces:
        parts.add(edit.sidecar.part)
    if edit.cover and not edit.is_own_cover:
        parts.add(COVER)
    return frozenset(parts)


def edit_by_hand(path: Path, file_tags: FileTags, stamp: Stamp, values: Tags) -> FileEdit:
    """The edit that writes values exactly as a person gave them.

    A new artist also replaces a list of "artists" that no longer fits it, as media servers would show the old ones.
    """
    if "artist" in values and not _credits_every_artist(values["artist"], file_tags.tags):
        values = {"artists": values["artist"]} | values
    changes, notes = holdable(exact_changes(file_tags.tags, values), file_tags.format)
    return FileEdit(path=path, stamp=stamp, seen=file_tags.tags, changes=changes, notes=notes, typed=frozenset(values))


def _credits_every_artist(new_artist: list[str], tags: Tags) -> bool:
    """Whether the new artist names everyone in the field "artists". ID3v2.3 joins those with slashes."""
    credit = " ".join(new_artist)
    names = [name for value in tags.get("artists", []) for name in value.split("/")]
    return all(name in credit for name in names)


def edit_repairing(path: Path, file_tags: FileTags, stamp: Stamp, code_page: str = "") -> FileEdit:
    """The edit that rewrites garbled text as it reads in the code page; without one, in the one that was detected."""
    readings = read_as(file_tags.tags, code_page) if code_page else file_tags.repairs
    return edit_by_hand(path, file_tags, stamp, readings)
