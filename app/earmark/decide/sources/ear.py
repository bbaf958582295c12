"""From what was read and heard to a verdict."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Protocol

from earmark.decide.albums.grouping import albums_in
from earmark.decide.albums.library_fit import Support, preference
from earmark.decide.merge.proposals import OF_THE_EDITION, differences, proposal
from earmark.decide.merge.quality import Appraisal
from earmark.decide.mixes import is_mix
from earmark.decide.sources.matches import story, why_unknown
from earmark.decide.sources.references import is_itself, of_one_song
from earmark.decide.text.junk import NAMES
from earmark.decide.text.names import Says, same_album, tags_say
from earmark.model.albums import AlbumFile, Release, Track, release_key
from earmark.model.language import tr
from earmark.model.reference import Reference
from earmark.model.tags import Change, FileTags, Tags, after_changes, changes_between, is_compilation
from earmark.model.values.formats import holdable
from earmark.model.verdict import Candidate, Decision, Examination, Offer, Source, Status, Verdict
from earmark_engine.search.results import Match

NO_SUPPORT = Support()

_SAME_LENGTH_S = 0.5


class Knowledge(Protocol):
    """What a judge may ask, when it needs to."""

    def reference(self, track: int) -> Reference | None: ...

    def release(self, key: str) -> Sequence[Reference]: ...

    def decision(self, verdict: Verdict, candidate: Candidate) -> Decision | None: ...

    def typed(self, path: Path, tags: Tags) -> Collection[str]: ...

    def beside(self, path: Path) -> Sequence[Tags]: ...


class Judge:
    def __init__(self, knowledge: Knowledge, fields: Sequence[str], *, empty: bool) -> None:
        self._knows, self._fields, self._library_is_empty = knowledge, fields, empty

    def verdict(self, path: Path, examination: Examination, support: Support = NO_SUPPORT) -> Verdict:
        recognition = examination.recognition
        reason = why_unknown(recognition, library_is_empty=self._library_is_empty)
        verdict = Verdict(
            path, Status.UNKNOWN, reason, examination.file_tags, examination.stamp, recognition.duration_s
        )
        heard = tuple(
            Candidate(reference.tags, Source.LIBRARY, story(match), reference, match)
            for match in recognition.matches
            if (reference := self._knows.reference(match.track) or _on_server(match, examination))
        )
        if heard:
            verdict = self._for_good(self.weigh(verdict, heard, support), heard, support)
        if verdict.file_tags.repairs and verdict.status in (Status.UNKNOWN, Status.CORRECT):
            reason = tr("The tags look garbled: they were stored in an old encoding")
            repair = Candidate(self._sheet_of_file(verdict).guesses, Source.REPAIR, reason)
            if (offer := self.weigh(verdict, (repair,))).status == Status.REVIEW and offer.changes:
                return offer
        return verdict

    def with_offer(self, verdict: Verdict, offer: Offer | None) -> Verdict:
        """Only a whole album that is sure takes a file further than review."""
        if not offer or abs(offer.duration_s - verdict.duration_s) > _SAME_LENGTH_S:
            return verdict
        verdict = replace(verdict, album=offer.album or verdict.album)
        if not offer.candidates:
            return (
                replace(verdict, reason=offer.reason) if offer.reason and verdict.status == Status.UNKNOWN else verdict
            )
        if not (verdict.could_be_named if offer.album else verdict.is_unrecognised):
            return verdict
        repairs = [each for each in verdict.candidates if each.source == Source.REPAIR]
        blank = replace(verdict, status=Status.UNKNOWN, changes={}, corrections={})
        offered = self.weigh(blank, [*offer.candidates, *repairs])
        is_idle_guess = offer.candidates[0].source == Source.PATH and not offered.changes
        is_settled = verdict.status == Status.CORRECT and (offered.status == Status.UNKNOWN or not offered.changes)
        return verdict if is_idle_guess or is_settled else offered

    def support_for(self, verdicts: Collection[Verdict]) -> Mapping[Path, Support]:
        """For the files of one folder, each judged on its own so far."""
        tied = {verdict.path: _tied(verdict) for verdict in verdicts}
        files = (
            AlbumFile(
                v.path, self._sheet_of_file(v).tags, v.duration_s, frozenset(str(each.id) for each in tied[v.path])
            )
            for v in verdicts
        )
        found: dict[Path, Support] = {}
        for album in albums_in(files):
            heard = {each.id: each for file in album.files for each in tied[file.path]}
            releases: dict[str, dict[int, Reference]] = {}
            for reference in heard.values():
                if (key := release_key(reference.tags)) and key not in releases:
                    releases[key] = {each.id: each for each in self._knows.release(key)}
                releases.get(key, {})[reference.id] = reference  # a server's are not in the library
            support = Support.of(album, (_release(key, tracks.values()) for key, tracks in releases.items()))
            found |= {file.path: support for file in album.files}
        return found

    def weigh(self, verdict: Verdict, candidates: Sequence[Candidate], support: Support = NO_SUPPORT) -> Verdict:
        """The verdict on a file for which these were found, given what the user has decided before."""
        decided = [(candidate, self._knows.decision(verdict, candidate)) for candidate in candidates]
        for candidate, decision in decided:
            if decision and decision.settled is not None and not changes_between(verdict.tags, decision.settled):
                settled = _led_by(candidate, candidates)
                return replace(verdict, status=Status.CORRECT, reason=tr("Settled in review"), candidates=settled)
        remaining = [candidate for candidate, decision in decided if decision != Decision(None)]
        if not remaining:
            return replace(verdict, reason=tr("You turned down what was found"), candidates=tuple(candidates))
        if is_mix([candidate.match for candidate in remaining if candidate.match]):
            reason = tr("A mix or long recording: it needs a track list, not one track's tags")
            return replace(verdict, status=Status.REVIEW, reason=reason, candidates=tuple(remaining), is_mix=True)
        ours = self._sheet_of_file(verdict)
        others = [each for each in remaining if not (ours.faults and is_itself(verdict, each))]
        if not others:
            return _unhelped(replace(verdict, candidates=tuple(remaining)), ours)
        tied = [candidate for candidate in others if candidate.match and candidate.match.tied] or others[:1]
        rivals, dispute = of_one_song([(each, self._sheet_of(each, verdict, ours)) for each in tied], ours)
        best, theirs = rivals[0]
        if len(rivals) > 1:
            best, theirs = min(rivals, key=lambda pair: (not _is_sure(pair[0]), *preference(pair[1], ours, support)))
        return self._concluded(replace(verdict, candidates=_led_by(best, others)), ours, theirs, dispute, support)

    def _for_good(self, verdict: Verdict, heard: Sequence[Candidate], support: Support) -> Verdict:
        """A fix must leave nothing to fix. Another reference may add to it; one that would overturn it is a doubt."""
        changes = verdict.changes
        for _ in heard[1:] if verdict.status == Status.FIXABLE else ():
            fixed = replace(verdict.file_tags, tags=after_changes(verdict.tags, changes))
            fixed = replace(fixed, repairs={name: each for name, each in fixed.repairs.items() if name not in changes})
            others = [each for each in heard if not is_itself(verdict, each)]
            if (
                then := self.weigh(replace(verdict, file_tags=fixed), others or heard, support)
            ).status != Status.FIXABLE:
                break
            if any(change.old and name in ("title", "artist") for name, change in then.changes.items()):
                return replace(verdict, status=Status.REVIEW, reason=tr("Its references disagree with each other"))
            changes = differences(verdict.tags, {n: each.new for n, each in (changes | then.changes).items()})
        return replace(verdict, changes=changes)

    def _concluded(
        self, verdict: Verdict, ours: Appraisal, theirs: Appraisal, dispute: str, support: Support
    ) -> Verdict:
        best, fields = verdict.candidates[0], self._fields
        if best.is_sure:
            return self._on_its_album(verdict, ours, theirs)
        if not best.match:
            changes, notes = holdable(accepted(verdict.file_tags, best, fields), verdict.file_tags.format)
            return replace(verdict, status=Status.REVIEW, reason=best.reason, changes=changes, notes=notes)
        if theirs is ours:
            return self._on_its_own(verdict, ours, dispute)
        wanted, says, doubt = proposal(ours, theirs, fields)
        if not best.match.intact and says == Says.A_VERSION:
            wanted.pop("title", None)
        elif not best.match.intact and not wanted and says == Says.ANOTHER_SONG and not ours.settled:
            wanted = proposal(ours, theirs, fields, insist=True).changes
        changes, notes = holdable(wanted, verdict.file_tags.format)
        verdict = replace(verdict, changes=changes, notes=notes)
        if not best.match.intact or (changes and not _is_sure(best)):
            doubt = best.reason
        elif best.match.probed and "title" in changes and says in (Says.A_VERSION, Says.ANOTHER_SONG):
            doubt = tr("Its title names something else, and only parts of it were compared")
        elif "album" in changes and is_compilation(theirs.tags) and support.is_another_album(theirs.tags):
            doubt = doubt or tr("Known only from a compilation, while the rest of the folder is one album")
        if doubt := (doubt if doubt == best.reason else dispute or doubt):
            return replace(verdict, status=Status.REVIEW, reason=doubt)
        if changes:
            return replace(verdict, status=Status.FIXABLE, reason=best.reason)
        if ours.faults and theirs.faults:
            return _unhelped(verdict, ours)
        corrections = _corrections(ours, theirs, fields) if best.match.track > 0 else {}
        reason = tr("Its tags are better than its reference's") if corrections else best.reason
        return replace(verdict, status=Status.CORRECT, reason=reason, corrections=corrections)

    def _on_its_album(self, verdict: Verdict, ours: Appraisal, theirs: Appraisal) -> Verdict:
        """Named by a catalogue, with nothing heard."""
        wanted, says, doubt = proposal(ours, theirs, self._fields)
        changes, notes = holdable(wanted, verdict.file_tags.format)
        if doubt and says == Says.A_VERSION:
            doubt = tr("Its title names a version that the album's track list does not")
        status = Status.REVIEW if doubt else Status.FIXABLE if changes else Status.CORRECT
        return replace(
            verdict, status=status, reason=doubt or verdict.candidates[0].reason, changes=changes, notes=notes
        )

    def _on_its_own(self, verdict: Verdict, ours: Appraisal, dispute: str) -> Verdict:
        """The best reference is the file itself."""
        if dispute:
            return replace(verdict, status=Status.REVIEW, reason=dispute)
        if not ours.is_worth_learning:
            return _unhelped(verdict, ours)
        stale = verdict.candidates[0].tags
        corrections = differences(stale, ours.tags) if differences(ours.stored, stale) else {}
        reason = tr("Edited since it was learned") if corrections else tr("Well tagged; it is its own reference")
        return replace(verdict, status=Status.CORRECT, reason=reason, corrections=corrections)

    def _sheet_of_file(self, verdict: Verdict) -> Appraisal:
        path = verdict.path
        return Appraisal.of_file(
            verdict.file_tags, lambda: self._knows.beside(path), self._knows.typed(path, verdict.tags)
        )

    def _sheet_of(self, candidate: Candidate, verdict: Verdict, ours: Appraisal) -> Appraisal:
        if not (reference := candidate.reference):
            return _sheet_of_offer(candidate)
        if is_itself(verdict, candidate) and not ours.tags.keys() < reference.tags.keys() - ours.settled:
            return ours  # the file is the newer of the two, unless it has only lost something
        tags, key = reference.tags, release_key(reference.tags)
        typed = self._knows.typed(reference.path, tags) if reference.path else ()
        return Appraisal(
            tags,
            lambda: [each.tags for each in self._knows.release(key)] if key else [],
            guesses={name: tags[name] for name in reference.guessed if name in tags},
            settled=typed,
            edited=reference.overruled or (),
            is_vetted=True,
        )


def accepted(file_tags: FileTags, candidate: Candidate, fields: Sequence[str]) -> dict[str, Change]:
    """What choosing this candidate would write."""
    if candidate.source in (Source.REPAIR, Source.PATH):
        return differences(file_tags.tags, {name: candidate.tags[name] for name in fields if name in candidate.tags})
    changes = proposal(Appraisal.of_file(file_tags), _sheet_of_offer(candidate), fields, insist=True).changes
    if candidate.is_sure and "musicbrainz_albumid" in candidate.tags:  # a person has picked this very edition
        edition = {
            name: candidate.tags.get(name, [])
            for name in fields
            if name in OF_THE_EDITION - {"date"}
            or name in candidate.tags.keys() & {"date", "tracknumber", "discnumber"}
        }
        changes |= differences(file_tags.tags, edition)
    return changes


def is_title_in_question(file_tags: FileTags, reference: Tags) -> bool:
    """Whether a title that names a version or another song might be replaced, so that probes are not enough."""
    if all(file_tags.tags.get(name) == reference.get(name) for name in ("title", "artist")):
        return False
    if "title" not in file_tags.tags or "title" not in (ours := Appraisal.of_file(file_tags).tags):
        return False
    return tags_say(ours, Appraisal.of_reference(reference).tags) in (Says.A_VERSION, Says.ANOTHER_SONG)


def depends_on_folder(verdict: Verdict) -> bool:
    releases = {release_key(each.tags): each.tags for each in _tied(verdict)}
    return len(releases.keys() - {""}) > 1 or (
        "album" in verdict.changes and any(map(is_compilation, releases.values()))
    )


def _sheet_of_offer(candidate: Candidate) -> Appraisal:
    """A catalogue's names are meant, however odd."""
    return Appraisal(candidate.tags, settled=() if candidate.reference else NAMES, is_vetted=True)


def _tied(verdict: Verdict) -> list[Reference]:
    """The references that the file could equally well be."""
    heard = () if verdict.is_mix or not verdict.best else verdict.candidates
    return [each.reference for each in heard if each.reference and each.match and each.match.tied]


def _release(key: str, references: Collection[Reference]) -> Release:
    return Release(key, tuple(Track(each.tags, each.duration_s, str(each.id)) for each in references))


def _corrections(ours: Appraisal, theirs: Appraisal, fields: Sequence[str]) -> dict[str, Change]:
    """More fields alone do not make a file the better."""
    if ours.faults or not changes_between(ours.stored, theirs.stored):
        return {}
    is_other_album = "album" in theirs.tags and not theirs.faults and not same_album(ours.tags, theirs.tags)
    changes, says, doubt = proposal(theirs, ours, fields)
    if says == Says.ANOTHER_SONG or not (doubt or is_other_album):
        return changes if any(change.old for change in changes.values()) else {}
    return {}


def _unhelped(verdict: Verdict, ours: Appraisal) -> Verdict:
    fault = (ours.faults or (tr("No artist"),))[0]
    reason = tr(
        "No well-tagged copy is known, and its own tags are poor ({fault})", fault=fault[:1].lower() + fault[1:]
    )
    return replace(verdict, status=Status.UNKNOWN, reason=reason, changes={})


def _on_server(match: Match, examination: Examination) -> Reference | None:
    if not (served := examination.served.get(match.track)):
        return None
    length_s = match.reference_duration_s
    return Reference(match.track, served.tags, length_s, origin=served.origin, flag=served.flag, guessed=served.guessed)


def _led_by(best: Candidate, candidates: Sequence[Candidate]) -> tuple[Candidate, ...]:
    """Copies that say the same are one candidate."""
    kept = [best]
    for candidate in candidates:
        said = candidate.tags, candidate.reason, candidate.reference and candidate.reference.flag
        if all(said != (each.tags, each.reason, each.reference and each.reference.flag) for each in kept):
            kept.append(candidate)
    return tuple(kept)


def _is_sure(candidate: Candidate) -> bool:
    match = candidate.match
    return match is not None and match.tied and match.intact and match.same_speed
