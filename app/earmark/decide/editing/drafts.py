"""One set of pending changes: what recognition proposes, under what tools and typing have put there."""

import re
from dataclasses import replace
from pathlib import Path

from earmark.decide.editing.edits import edit_by_hand, edit_for
from earmark.model.changes.draft import TIDY, TYPED, Draft
from earmark.model.changes.edits import COVER, FileEdit
from earmark.model.language import tr
from earmark.model.stamp import Stamp
from earmark.model.tags import DATE_FIELDS, NUMBER_FIELDS, Change, FileTags, Tags, after_changes, exact_changes, first
from earmark.model.values.dates import parse_date
from earmark.model.verdict import Status, Verdict

_SEVERAL = (
    "artist",
    "genre",
    "composer",
    "isrc",
    "label",
    "performer",
    "lyricist",
    "conductor",
    "catalog",
    "releasetype",
)
_NUMBER = re.compile(r"\d{1,5}( ?/ ?\d{1,5})?|[A-Z]{1,2}\d{0,2}", re.ASCII)  # or a side, as in "B2"


def typed_values(name: str, text: str) -> list[str]:
    """Semicolons part the values of the fields that can have several. A title keeps its own."""
    parts = text.split(";") if any(word in name for word in _SEVERAL) else [text]
    return [part.strip() for part in parts if part.strip()]


def objection(name: str, text: str) -> str:
    """Why it is no value for the field; empty if it is one."""
    if not (text := text.strip()):
        return ""
    if name in ("tracknumber", "discnumber") and not _NUMBER.fullmatch(text):
        return tr("Type a number, such as 3 or 3/12")
    if name in NUMBER_FIELDS - {"tracknumber", "discnumber"} and not re.fullmatch("[0-9]{1,5}", text):
        return tr("Type a whole number")
    if name == "bpm" and not re.fullmatch(r"[0-9]{1,3}(\.[0-9]+)?", text):
        return tr("Type a number, such as 128")
    if name in (*DATE_FIELDS, "originalyear"):
        date, is_iso = parse_date(text), re.fullmatch(r"\d{4}(-\d\d){1,2}", text)
        return tr("Type a date, such as 1994 or 1994-05-23") if not date or (is_iso and date != text) else ""
    return tr("Type 1 or 0") if name == "compilation" and text not in ("0", "1") else ""


def with_values(draft: Draft, values: Tags, kind: str, words: str | dict[str, str]) -> Draft:
    """Tidy never overrules typing."""
    for number, total in (("tracknumber", "tracktotal"), ("discnumber", "disctotal")):
        if kind == TYPED and "/" in (text := first(values, number)):
            values = values | {number: [text.partition("/")[0].strip()], total: [text.partition("/")[2].strip()]}
    kept = {n: v for n, v in values.items() if kind != TIDY or draft.origins.get(n, ("", ""))[0] != TYPED}
    origins = {name: (kind, words if isinstance(words, str) else words[name]) for name in kept}
    return replace(draft, values=draft.values | kept, origins=draft.origins | origins)


def shown_changes(verdict: Verdict, draft: Draft) -> dict[str, Change]:
    if not draft.values:
        return verdict.changes
    proposed = {name: change for name, change in verdict.changes.items() if name not in draft.values}
    return proposed | exact_changes(verdict.tags, draft.values)


def tags_to_be(verdict: Verdict, draft: Draft, *, ticked: bool) -> Tags:
    """As the file would be if all were saved now."""
    is_fixed = ticked and verdict.status == Status.FIXABLE
    return after_changes(
        verdict.tags, shown_changes(verdict, draft) if is_fixed else exact_changes(verdict.tags, draft.values)
    )


def pending_edit(verdict: Verdict, draft: Draft, *, ticked: bool) -> FileEdit:
    own = edit_of(verdict.path, verdict.file_tags, verdict.stamp, draft)
    if not ticked or verdict.status != Status.FIXABLE:
        return own
    fix = edit_for(verdict, verdict.candidates[0], verdict.changes)
    if not draft:
        return fix
    return replace(
        own,
        changes={name: change for name, change in fix.changes.items() if name not in draft.values} | own.changes,
        cover=own.cover or (None if COVER in draft.removals else fix.cover),
        notes=fix.notes + own.notes,
        teaches=fix.teaches,
    )


def edit_of(path: Path, file_tags: FileTags, stamp: Stamp, draft: Draft) -> FileEdit:
    return replace(
        edit_by_hand(path, file_tags, stamp, draft.values),
        typed=frozenset(name for name, (kind, _) in draft.origins.items() if kind != TIDY),
        cover=draft.cover,
        is_own_cover=bool(draft.cover),
        removals=draft.removals if file_tags.has_cover else draft.removals - {COVER},
        new_name=draft.name if draft.name != path.name else "",
        rules={name: words for name, (kind, words) in draft.origins.items() if kind == TIDY},
    )


def left_after(draft: Draft, edit: FileEdit, planned: FileEdit) -> Draft:
    """What the user unticked in the confirmation stays pending."""
    names = (planned.changes.keys() - edit.changes.keys()) & draft.values.keys()
    return Draft(
        {name: draft.values[name] for name in names},
        {name: draft.origins[name] for name in names},
        None if edit.cover else draft.cover,
        planned.removals - edit.removals,
        "" if edit.new_name else planned.new_name,
    )
