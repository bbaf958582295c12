"""What all sources that name a song share: heeding the person's decisions, and what a candidate would write."""

from collections.abc import Sequence
from typing import NamedTuple

from earmark.decide.merge.owners_names import Spellings, in_owners_words
from earmark.decide.merge.proposals import differences, proposal
from earmark.decide.merge.quality import Appraisal
from earmark.decide.sources.case import Case, suggestions_of
from earmark.model.fields import NAME_FIELDS, OF_THE_EDITION
from earmark.model.reasons import Reason, Why, because
from earmark.model.tags import Change, FileTags, changes_between
from earmark.model.values.formats import holdable
from earmark.model.verdict import Candidate, Claim, FileFacts, Opinion

_PLACE_ON_AN_EDITION = frozenset({"date", "tracknumber", "discnumber"})


class Sifted(NamedTuple):
    """Candidates, after what the person has said of them in review."""

    decided: Opinion | None  # if one was accepted, or all were turned down
    remaining: list[Candidate]


def sifted(case: Case, file: FileFacts, candidates: Sequence[Candidate]) -> Sifted:
    """Drops the candidates that were turned down. One that was accepted stands while the file keeps its tags."""
    remaining = []
    for candidate in candidates:
        decision = case.knowledge.decision(file, candidate)
        if decision and decision.settled is None:
            continue
        if decision and decision.settled is not None and not changes_between(file.tags, decision.settled):
            settled = Opinion(Claim.SONG, because(Why.SETTLED), True, candidates=led_by(candidate, candidates))
            return Sifted(settled, [])
        remaining.append(candidate)
    if not remaining:
        return Sifted(Opinion(Claim.NOTHING, because(Why.TURNED_DOWN), candidates=tuple(candidates)), [])
    return Sifted(None, remaining)


def led_by(best: Candidate, candidates: Sequence[Candidate]) -> tuple[Candidate, ...]:
    """The candidates with the best in front. Copies that say the same are one candidate."""
    kept = [best]
    for candidate in candidates:
        if not any(_say_the_same(candidate, each) for each in kept):
            kept.append(candidate)
    return tuple(kept)


def opinion_with(
    file: FileFacts,
    candidates: tuple[Candidate, ...],
    changes: dict[str, Change],
    doubt: Reason | None,
    claim: Claim = Claim.SONG,
) -> Opinion:
    """The opinion that the file is the first candidate, and needs these changes. It is sure unless there is a doubt."""
    best = candidates[0]
    changes, notes = holdable(changes, file.file_tags.format)
    suggestions = suggestions_of(changes, best.source, best.reason, is_sure=not doubt)
    return Opinion(claim, doubt or best.reason, not doubt, suggestions, candidates, notes)


def for_review(
    case: Case, file: FileFacts, candidates: Sequence[Candidate], claim: Claim, beside: Spellings | None = None
) -> Opinion:
    """The opinion that a person should look at the first candidate, with all that accepting it would write."""
    best = candidates[0]
    changes = accepted(file.file_tags, best, case.fields, beside)
    return opinion_with(file, led_by(best, candidates), changes, best.reason, claim)


def accepted(
    file_tags: FileTags, candidate: Candidate, fields: Sequence[str], beside: Spellings | None = None
) -> dict[str, Change]:
    """What choosing this candidate would write."""
    if not candidate.knows_the_song:  # it speaks only of its own fields
        return differences(file_tags.tags, {name: candidate.tags[name] for name in fields if name in candidate.tags})
    own = Appraisal.of_file(file_tags)
    changes = proposal(own, appraisal_of_offer(candidate, own, beside), fields, insist=True).changes
    is_very_edition = candidate.is_sure and "musicbrainz_albumid" in candidate.tags
    if is_very_edition:
        of_the_edition = (OF_THE_EDITION - {"date"}) | (_PLACE_ON_AN_EDITION & candidate.tags.keys())
        edition = {name: candidate.tags.get(name, []) for name in fields if name in of_the_edition}
        changes |= differences(file_tags.tags, edition)
    return changes


def appraisal_of_file(case: Case, file: FileFacts) -> Appraisal:
    """The file's tags, seen with its neighbours' with what the person typed, and without what was guessed."""
    knowledge = case.knowledge
    typed, guessed = knowledge.typed(file.path, file.tags), knowledge.guessed(file.path, file.tags)
    return Appraisal.of_file(file.file_tags, lambda: knowledge.beside(file.path), typed, guessed)


def appraisal_of_offer(candidate: Candidate, own: Appraisal, beside: Spellings | None = None) -> Appraisal:
    """The candidate's tags, for a file with these. A catalogue's names are meant, however odd, and so is a track 0."""
    if candidate.reference:
        return Appraisal.of_reference(candidate.tags)
    tags = in_owners_words(candidate.tags, own.tags, candidate.played_by, beside)
    return Appraisal(tags, settled=(*NAME_FIELDS, "tracknumber"), is_vetted=True)


def _say_the_same(one: Candidate, other: Candidate) -> bool:
    flags = {each.reference.flag if each.reference else None for each in (one, other)}
    return one.tags == other.tags and one.reason == other.reason and len(flags) == 1
