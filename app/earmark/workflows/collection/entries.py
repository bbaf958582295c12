"""A file of the collection together with its pending changes, as lists show it and searches test it."""

from collections import deque
from pathlib import Path
from typing import NamedTuple

from earmark.decide.editing.drafts import shown_changes, shown_suggestions, tags_to_be
from earmark.model.changes.draft import Draft
from earmark.model.collection import Presence
from earmark.model.fields import LINES, MEASURED_FIELDS, fields_of
from earmark.model.suggestions import Suggestion
from earmark.model.tags import Change, Tags, after_changes, exact_changes
from earmark.model.verdict import Status, Verdict
from earmark.store.collection.listing import LOOSE, File, folder_and_name
from earmark.wording.reasons import in_words
from earmark.workflows.files.json_records import Record, changes_record
from earmark_engine.audio.encoding import Encoding

_MOST_UNPACKED = 4000  # entries; each takes several kB while it is, and a screen shows far fewer
_NOT_SEARCHED = fields_of(LINES) | MEASURED_FIELDS


class _Unpacked(NamedTuple):
    verdict: Verdict
    changes: dict[str, Change]
    shown: Tags


_unpacked: "deque[Entry]" = deque()


class Entry:
    """Only those that were looked into lately are kept unpacked, so that a hundred thousand take little memory."""

    __slots__ = ("_details", "_words", "draft", "encoding", "file")

    def __init__(self, file: File, draft: Draft) -> None:
        self.file, self.draft = file, draft
        self.encoding: Encoding | None = None  # read only when a column or a search needs it
        self._details: _Unpacked | None = None
        self._words = ""

    def take(self, draft: Draft) -> None:
        self.draft, self._details, self._words = draft, None, ""

    @property
    def id(self) -> int:
        return self.file.id

    @property
    def path(self) -> Path:
        return self.file.path

    @property
    def status(self) -> Status:
        return self.file.status

    @property
    def is_at_hand(self) -> bool:
        """Whether it can be read and written now."""
        return self.file.presence == Presence.HERE and self.status != Status.ERROR

    @property
    def verdict(self) -> Verdict:
        return self._unpack().verdict

    @property
    def changes(self) -> dict[str, Change]:
        """All that is proposed or pending."""
        return self._unpack().changes

    @property
    def shown(self) -> Tags:
        """Its tags with those changes."""
        return self._unpack().shown

    @property
    def to_be(self) -> Tags:
        """Its tags as they would be after Fix all."""
        return tags_to_be(self.verdict, self.draft, self._sure)

    @property
    def as_recognised(self) -> Tags:
        """Its tags with the person's changes, and of Fix all's only those of the ear and the catalogues."""
        return tags_to_be(self.verdict, self.draft, (each for each in self._sure if each.source.knows_songs))

    @property
    def _sure(self) -> tuple[Suggestion, ...]:
        return self.verdict.sure_suggestions if self.will_be_fixed else ()

    @property
    def is_ticked(self) -> bool:
        return self.file.marks.is_ticked

    @property
    def will_be_fixed(self) -> bool:
        return self.file.marks.is_ticked and self.has_sure_changes

    @property
    def has_sure_changes(self) -> bool:
        """Whether the sources are sure of a change that the person has neither typed over nor taken back."""
        if not (self.file.status == Status.FIXABLE or self.file.mends_album):
            return False
        own = self.draft.suggestions
        return not own or any(each.field not in own for each in self.verdict.sure_suggestions)

    @property
    def is_drafted(self) -> bool:
        """Whether the person has changes of their own waiting, which could be written now."""
        draft = self.draft
        if not draft or not self.is_at_hand:
            return False
        return bool(draft.cover or draft.removals or draft.name or exact_changes(self.verdict.tags, draft.values))

    @property
    def words(self) -> str:
        """All the text that a search looks through, in small letters."""
        if not self._words:
            verdict, changes, _ = self._unpack()
            texts = [self.file.location, in_words(verdict.reason), *verdict.flags]
            texts += [text for name, values in verdict.tags.items() if name not in _NOT_SEARCHED for text in values]
            texts += [text for change in changes.values() for text in change.new]
            self._words = "\n".join(texts).casefold()
        return self._words

    def _unpack(self) -> _Unpacked:
        details = self._details
        if details is None:
            verdict = self.file.verdict
            changes = shown_changes(verdict, self.draft) if self.file.presence == Presence.HERE else {}
            shown = after_changes(verdict.tags, changes) if changes else verdict.tags
            details = self._details = _Unpacked(verdict, changes, shown)
            _unpacked.append(self)
            if len(_unpacked) > _MOST_UNPACKED:
                _unpacked.popleft()._details = None
        return details


def entry_record(entry: Entry) -> Record:
    """As scripts read it. Each change names its source."""
    file, verdict = entry.file, entry.verdict
    folder, album = folder_and_name(file.album)
    sources = {name: each.source for name, each in shown_suggestions(verdict, entry.draft).items()}
    return {
        "id": file.id,
        "path": file.location,
        "status": file.status.value,
        "reason": in_words(verdict.reason),
        "tags": verdict.tags,
        "changes": changes_record(entry.changes, sources),
        "album": None if album == LOOSE else f"{folder}|{album}",
        "new": file.marks.is_new,
        "present": file.presence != Presence.ABSENT,
        "only_online": file.presence == Presence.ONLINE,
        "left_alone": file.marks.is_left_alone,
        "ticked": file.marks.is_ticked,
    }
