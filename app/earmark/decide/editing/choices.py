"""What a person chooses in review, and carrying a choice of album over to the rest of a folder."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from earmark.decide.editing.edits import edit_for
from earmark.decide.merge.owners_names import usual_spellings
from earmark.decide.merge.quality import Appraisal
from earmark.decide.sources.candidates import accepted, appraisal_of_offer
from earmark.decide.sources.one_album import Member, WholeAlbum, for_an_extra_track
from earmark.decide.text.names import Says, tags_say
from earmark.model.albums import release_key
from earmark.model.changes.edits import FileEdit
from earmark.model.suggestions import Source
from earmark.model.tags import Change, Tags, after_changes, changes_between
from earmark.model.verdict import Candidate, Decision, Status, Verdict


@dataclass(frozen=True, slots=True)
class Choice:
    """The candidate that a person picked for a file, and what they take from it."""

    verdict: Verdict
    candidate: Candidate
    changes: dict[str, Change]  # the ticked fields, as edited
    with_cover: bool = True

    @property
    def edit(self) -> FileEdit:
        """What to write. Its fields count as typed, so that Fix all leaves them alone from then on.

        A guess that was only accepted stays one, as a better answer may yet replace it.
        """
        edit = edit_for(self.verdict, self.candidate, self.changes)
        guessed = {name for name, suggestion in edit.suggestions.items() if suggestion.is_guess}
        return replace(
            edit,
            cover=edit.cover if self.with_cover else None,
            typed=frozenset(edit.values.keys() - guessed),
            teaches=self.candidate.source == Source.MUSICBRAINZ and self.candidate.knows_the_song,
        )

    @property
    def declined(self) -> Tags:
        """The values on offer that the person did not take."""
        offered = changes_between(self.verdict.tags, self.candidate.tags)
        return {name: change.new for name, change in offered.items() if name not in self.changes}

    @property
    def decision(self) -> Decision:
        """What to remember: the values that the file is left with, in each field that was offered or changed."""
        new_tags = after_changes(self.verdict.tags, self.edit.changes)
        fields = (*self.candidate.tags, *self.changes)
        return Decision(settled={name: new_tags.get(name, []) for name in fields})

    def narrowed_to(self, edit: FileEdit | None) -> "Choice":
        """The same choice, taking only what is left in the edit; nothing, if there is none."""
        if edit is None:
            return replace(self, changes={}, with_cover=False)
        return replace(self, changes=edit.changes, with_cover=bool(edit.cover))


def of_a_whole_album(
    placed: Sequence[tuple[Verdict, Candidate]], unplaced: Iterable[Verdict], fields: Sequence[str]
) -> list[Choice]:
    """The choices for an album that was accepted. Its files end as one album, and so do its bonus tracks."""
    owns = [Appraisal.of_file(verdict.file_tags) for verdict, _ in placed]
    beside = usual_spellings((candidate.tags, own.tags) for (_, candidate), own in zip(placed, owns, strict=True))
    members = [
        Member(
            own, appraisal_of_offer(candidate, own, beside).tags, accepted(verdict.file_tags, candidate, fields, beside)
        )
        for (verdict, candidate), own in zip(placed, owns, strict=True)
    ]
    album = WholeAlbum(members, fields)
    choices = [Choice(*pair, album.changes_of(member)) for pair, member in zip(placed, members, strict=True)]
    for verdict in unplaced:
        if changes := album.changes_to_follow(Appraisal.of_file(verdict.file_tags)):
            choices.append(Choice(verdict, for_an_extra_track(Source.MUSICBRAINZ, changes), changes))
    return choices


def rest_of_album(chosen: Candidate, others: Iterable[Verdict], fields: Sequence[str]) -> list[Choice]:
    """For each other file that is also on the chosen release, the choice of it, unless nothing is left to settle."""
    key = release_key(chosen.tags)
    if not key:
        return []
    choices = []
    for verdict in others:
        candidate = _candidate_on_release(verdict, key)
        if candidate is None:
            continue
        changes = verdict.changes if candidate is verdict.best else accepted(verdict.file_tags, candidate, fields)
        if changes or verdict.status == Status.REVIEW:
            choices.append(Choice(verdict, candidate, changes))
    return choices


def _candidate_on_release(verdict: Verdict, key: str) -> Candidate | None:
    """The file's first candidate on that release that is the same song as its best, or sounds as much like it."""
    if verdict.is_mix or not verdict.best:
        return None
    for candidate in verdict.candidates:
        if release_key(candidate.tags) != key:
            continue
        is_same_song = tags_say(candidate.tags, verdict.best.tags) == Says.THIS_SONG
        is_tied = candidate.match is not None and candidate.match.tied
        if is_same_song or is_tied:
            return candidate
    return None
