"""What the inspector says of the selected files: why, and what waits in each field."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from earmark.decide.editing.drafts import shown_suggestions
from earmark.gui.files.albums import standing_of_rows
from earmark.gui.files.kinds import Kind, standing_of
from earmark.gui.files.lines import Row
from earmark.gui.files.places import ABOUT
from earmark.gui.look.colours import Tone
from earmark.gui.parts.tag_form import Pending
from earmark.model.language import sentences, tr
from earmark.model.plain_text import joined
from earmark.model.reasons import Reason, Why
from earmark.model.suggestions import Source, Suggestion
from earmark.model.tags import name_of
from earmark.model.verdict import Status
from earmark.wording.reasons import in_words

_MOST_REASONS = 3  # more would push the fields out of sight
_MOST_OLD_VALUES = 4


class Explanation(NamedTuple):
    icon: str
    tone: Tone
    heading: str
    text: str


def explanation_of(rows: Sequence[Row]) -> Explanation:
    standings = {standing_of(row.kinds) for row in rows}
    look, note = standing_of_rows(rows)
    if Kind.READY in standings:  # why it is so still holds for a file that has been edited too
        standings.discard(Kind.EDITED)
    if len(standings) > 1:
        return Explanation("information-outline", Tone.NEUTRAL, note, tr("What you type here goes into all of them."))
    kind = standings.pop()
    heading, icon = look.word, ABOUT[kind].icon
    sources = sorted({source for row in rows for source in row.file.sure_sources}, key=[*Source].index)
    if kind == Kind.READY and sources:
        heading, icon = ABOUT[sources[0]].name, ABOUT[sources[0]].icon
    reasons = list(dict.fromkeys(text for row in rows for text in _reasons(row, kind, is_alone=len(rows) == 1) if text))
    text = sentences(*reasons[:_MOST_REASONS])
    return Explanation(icon, look.tone, heading, text and f"{text}.")


def pending_in(rows: Sequence[Row]) -> dict[str, Pending]:
    """For each field that Fix all or Save would change in any of the files."""
    olds: dict[str, dict[str, None]] = defaultdict(dict)
    behind: dict[str, Suggestion] = {}
    own = set()
    for row in rows:
        to_be, stored, suggestions = row.to_be, row.verdict.tags, shown_suggestions(row.verdict, row.draft)
        suggestions = {each.field: each for each in row.verdict.sure_suggestions} | suggestions
        for name, suggestion in suggestions.items():
            if to_be.get(name) != stored.get(name):
                olds[name][joined(stored.get(name, []))] = None
                behind.setdefault(name, suggestion)
                own |= {name} & row.draft.suggestions.keys()
    pending = {}
    for name, suggestion in behind.items():
        about, old = ABOUT[suggestion.source], ", ".join([*filter(None, olds[name])][:_MOST_OLD_VALUES])
        why = "" if suggestion.source == Source.TYPED else in_words(suggestion.reason)
        pending[name] = Pending(old, sentences(about.name, why), about.icon, is_own=name in own)
    return pending


def notes_on(row: Row) -> dict[str, str]:
    """For each field, a value that is on offer but would not be written."""
    repairs, to_be = row.verdict.file_tags.repairs, row.to_be
    notes = {
        name: tr("Reads as “{text}”", text=joined(values))
        for name, values in repairs.items()
        if to_be.get(name) != values
    }
    for name, change in row.changes.items():
        if change.new != to_be.get(name, []) and name not in notes:
            notes[name] = tr("Perhaps “{text}”", text=joined(change.new)) if change.new else tr("Perhaps nothing")
    return notes


def _reasons(row: Row, kind: Kind, *, is_alone: bool) -> list[str]:
    verdict = row.verdict
    if kind == Kind.EDITED:
        reasons = [tr("Your changes are not saved yet")]
    elif kind == Kind.READY:
        reasons = [
            _in_a_sentence(row, each.source, each.reason, is_alone=is_alone) for each in verdict.sure_suggestions
        ]
        reasons.insert(0, "" if row.is_ticked else tr("It is unticked, so Fix all leaves it"))
    elif row.draft.suggestions and row.status == Status.FIXABLE:
        reasons = [tr("You took back what Earmark proposed")]
    else:
        reasons = [] if kind == Kind.BROKEN and row.health.symptoms else [in_words(verdict.reason)]
    flags = [tr("Flagged “{flag}”", flag=flag) for flag in verdict.flags]
    return [*flags, *reasons, *(in_words(each.reason) for each in row.health.symptoms)]


def _in_a_sentence(row: Row, source: Source, reason: Reason, *, is_alone: bool) -> str:
    best = row.verdict.best
    if source == Source.EAR and best and best.reference:
        if not is_alone:
            return tr("They sound the same as well-tagged copies that Earmark knows")
        return tr("It sounds the same as a well-tagged copy of “{name}”", name=name_of(best.tags))
    if reason.kind in (Why.NAMED_FROM_NAME, Why.FROM_ITS_FOLDER):
        if not is_alone:
            return tr("Their tags lack what their names say")
        return tr("Its tags lack what its name or its folder's says")
    if reason.kind == Why.TIDIED:
        return tr("Taken out: {what}", what=in_words(reason))
    if reason.kind == Why.ALBUM_FOUND:
        return tr("What agrees with this album: {what}", what=in_words(reason))
    return in_words(reason)
