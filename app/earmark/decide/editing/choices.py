"""What a person chooses in review, and carrying a choice of album over to the rest of a folder."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from earmark.decide.editing.edits import edit_for
from earmark.decide.sources.candidates import accepted
from earmark.decide.text.names import Says, tags_say
from earmark.model.albums import release_key
from earmark.model.changes.edits import FileEdit
from earmark.model.suggestions import Source
from earmark.model.tags import Change, after_changes
from earmark.model.verdict import Candidate, Decision, Status, Verdict


@dataclass(frozen=True, slots=True)
class Choice:
    verdict: Verdict
    candidate: Candidate
    changes: dict[str, Change]  # the ticked fields, as edited
    with_cover: bool = True

    @property
    def edit(self) -> FileEdit:
        edit = edit_for(self.verdict, self.candidate, self.changes)
        is_guess = self.candidate.source == Source.NAME  # a better answer may yet replace it
        typed = {name for name, new in edit.values.items() if not is_guess or new != self.candidate.tags.get(name)}
        return replace(
            edit,
            cover=edit.cover if self.with_cover else None,
            typed=frozenset(typed),
            teaches=self.candidate.source == Source.MUSICBRAINZ,
        )

    @property
    def decision(self) -> Decision:
        tags = after_changes(self.verdict.tags, self.edit.changes)
        return Decision({name: tags.get(name, []) for name in (*self.candidate.tags, *self.changes)})

    def narrowed_to(self, edit: FileEdit | None) -> "Choice":
        return replace(self, changes=edit.changes if edit else {}, with_cover=bool(edit and edit.cover))


def rest_of_album(chosen: Candidate, others: Iterable[Verdict], fields: Sequence[str]) -> list[Choice]:
    """For each file that is also on the chosen release, the choice of it."""
    choices, key = [], release_key(chosen.tags)
    for verdict in others if key else ():
        if verdict.is_mix or not verdict.best:
            continue
        for candidate in verdict.candidates:
            is_same_song = tags_say(candidate.tags, verdict.best.tags) == Says.THIS_SONG
            if (is_same_song or (candidate.match and candidate.match.tied)) and release_key(candidate.tags) == key:
                changes = (
                    verdict.changes if candidate is verdict.best else accepted(verdict.file_tags, candidate, fields)
                )
                if changes or verdict.status == Status.REVIEW:
                    choices.append(Choice(verdict, candidate, changes))
                break
    return choices
