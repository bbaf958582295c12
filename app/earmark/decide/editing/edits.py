"""From a verdict, or from what a person typed, to the edit of a file."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from pathlib import Path

from earmark.decide.text.code_pages import read_as
from earmark.decide.text.names import same_album
from earmark.decide.text.placeholders import is_placeholder
from earmark.model.changes.edits import COVER, FRAMES, NAME, FileEdit
from earmark.model.stamp import Stamp
from earmark.model.suggestions import Source
from earmark.model.tags import Change, FileTags, Tags, after_changes, exact_changes
from earmark.model.values.formats import holdable
from earmark.model.verdict import Candidate, Status, Verdict


def edit_for(verdict: Verdict, candidate: Candidate, changes: dict[str, Change]) -> FileEdit:
    reference, (changes, notes) = candidate.reference, holdable(changes, verdict.file_tags.format)
    after = after_changes(verdict.tags, changes)
    is_other_album = "album" in after and "album" in candidate.tags and not same_album(after, candidate.tags)
    cover = reference.path if reference and reference.has_cover else None
    return FileEdit(
        verdict.path,
        verdict.stamp,
        verdict.tags,
        changes,
        None if verdict.file_tags.has_cover or is_other_album else candidate.cover or cover,
        notes or (verdict.opinion.notes if candidate is verdict.best else ()),
        teaches=candidate.source == Source.MUSICBRAINZ and candidate.is_sure,
    )


def sure_edits(verdicts: Iterable[Verdict]) -> list[FileEdit]:
    """What Fix all writes."""
    return [
        edit_for(verdict, verdict.candidates[0], verdict.changes)
        for verdict in verdicts
        if verdict.status == Status.FIXABLE
    ]


def narrowed(edits: Iterable[FileEdit], parts: Collection[str], *, only_empty: bool) -> list[FileEdit]:
    """To those fields, and perhaps COVER, FRAMES and NAME. A placeholder such as "Track 01" counts as empty."""
    kept = []
    for edit in edits:
        wanted = (gaps_filled(edit) if only_empty else edit.parts).intersection(parts)
        if wanted == edit.parts:
            kept += [edit] if wanted else []
        elif wanted:
            narrow = replace(
                edit,
                changes={name: change for name, change in edit.changes.items() if name in wanted},
                cover=edit.cover if COVER in wanted else None,
                typed=edit.typed - (edit.changes.keys() - wanted),
                removals=frozenset(key for key in edit.removals if (COVER if key == COVER else FRAMES) in wanted),
                new_name=edit.new_name if NAME in wanted else "",
            )
            kept.append(narrow)
    return kept


def gaps_filled(edit: FileEdit) -> frozenset[str]:
    fields = [name for name, change in edit.changes.items() if all(map(is_placeholder, change.old))]
    return frozenset([*fields, *[COVER] * bool(edit.cover and not edit.is_own_cover)])


def edit_by_hand(path: Path, file_tags: FileTags, stamp: Stamp, values: Tags) -> FileEdit:
    credit, names = " ".join(values.get("artist", [])), "/".join(file_tags.tags.get("artists", [])).split("/")
    if "artist" in values and not all(name in credit for name in names):  # media servers would show the old ones
        values = {"artists": values["artist"]} | values
    changes, notes = holdable(exact_changes(file_tags.tags, values), file_tags.format)
    return FileEdit(path, stamp, file_tags.tags, changes, notes=notes, typed=frozenset(values))


def edit_repairing(path: Path, file_tags: FileTags, stamp: Stamp, code_page: str = "") -> FileEdit:
    """Without a code page, the one that was detected."""
    return edit_by_hand(path, file_tags, stamp, read_as(file_tags.tags, code_page) if code_page else file_tags.repairs)
