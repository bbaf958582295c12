"""The one merge: from the opinions of all sources to a verdict."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from earmark.decide.merge.statuses import status_of
from earmark.model.reasons import Why, because
from earmark.model.suggestions import Source, Suggestion
from earmark.model.tags import exact_changes
from earmark.model.values.formats import holdable
from earmark.model.verdict import Candidate, Claim, FileFacts, Opinion, Status, Verdict

_SILENCE = Opinion(Claim.NOTHING, because(Why.NOT_HEARD_YET))


def merge(file: FileFacts, opinions: Sequence[Opinion], fields: Collection[str]) -> Verdict:
    """The verdict on a file. `opinions` come strongest source first, and only `fields` may change.

    One opinion leads on which song the file is, and the others of that kind are dropped whole, so that no file gets
    half of one song's tags and half of another's. Opinions on single fields then add what the lead leaves open.
    """
    merged = _lead_among([each for each in opinions if each.claim != Claim.FIELDS])
    if file.is_left_alone:
        merged = _left_alone(merged)
    else:
        for opinion in opinions:
            if opinion.claim == Claim.FIELDS:
                merged = _with_fields(merged, _usable(opinion, file, fields))
    return Verdict(file.path, status_of(merged), merged, file.file_tags, file.stamp, file.duration_s)


def winners(suggestions: Iterable[Suggestion]) -> dict[str, Suggestion]:
    """One suggestion for each field, as the person's steps are laid over a verdict in the order in which they came.

    The latest wins, except that only the person replaces what the person typed.
    """
    won: dict[str, Suggestion] = {}
    for suggestion in suggestions:
        held = won.get(suggestion.field)
        is_typed = held is not None and held.source == Source.TYPED
        if suggestion.source.is_the_person or not is_typed:
            won[suggestion.field] = suggestion
    return won


def _lead_among(opinions: Sequence[Opinion]) -> Opinion:
    """The opinion that says most about which song the file is."""
    lead, album = _SILENCE, ""
    for opinion in opinions:
        album = opinion.album or album  # a file that was looked up with an album is of it, whichever opinion leads
        if not _takes_the_lead(opinion, lead):
            continue
        if lead.claim == Claim.READING:  # the repair stays on offer, should the catalogue be wrong
            opinion = replace(opinion, candidates=opinion.candidates + lead.candidates)
        lead = opinion
    return lead if album == lead.album else replace(lead, album=album)


def _takes_the_lead(opinion: Opinion, lead: Opinion) -> bool:
    """Whether a weaker source's opinion says more than the one that leads so far. `Claim` says what each claims."""
    if lead.claim == Claim.NOTHING:
        return True
    if opinion.claim == Claim.READING:
        # Where a stronger source proposes tags, those replace the garbled ones anyway.
        return status_of(lead) == Status.CORRECT
    if opinion.claim != Claim.SONG:
        return False
    if lead.claim == Claim.ITSELF:  # that a file sounds like itself says nothing against a whole album
        return bool(opinion.album and opinion.suggestions)
    return lead.claim in (Claim.GUESS, Claim.READING)


def _left_alone(lead: Opinion) -> Opinion:
    """The opinion that proposes nothing."""
    return Opinion(Claim.SONG, because(Why.LEFT_ALONE), is_sure=True, candidates=_heard_in(lead))


def _heard_in(opinion: Opinion) -> tuple[Candidate, ...]:
    """What the ear recognised. It is never dropped, so that a flagged recording still shows its flag."""
    return tuple(each for each in opinion.candidates if each.match) if opinion.claim != Claim.NOTHING else ()


def _usable(opinion: Opinion, file: FileFacts, fields: Collection[str]) -> Opinion:
    """The opinion with only the suggestions that are wanted, change something, and fit the file's format."""
    wanted = {each.field: each.values for each in opinion.suggestions if each.field in fields}
    changes, notes = holdable(exact_changes(file.tags, wanted), file.file_tags.format)
    kept = [replace(each, values=changes[each.field].new) for each in opinion.suggestions if each.field in changes]
    return replace(opinion, suggestions=tuple(kept), notes=notes)


def _with_fields(merged: Opinion, addition: Opinion) -> Opinion:
    """Adds the suggestions for fields that no stronger source speaks of. Sure and likely ones are never mixed."""
    taken = {each.field for each in merged.suggestions}
    new = tuple(each for each in addition.suggestions if each.field not in taken)
    song_is_in_doubt = merged.claim not in (Claim.NOTHING, Claim.FIELDS) and not merged.is_sure
    if not new or song_is_in_doubt:
        return merged
    if not merged.suggestions:
        return _led_by(addition, new, merged)
    if merged.is_sure == addition.is_sure:
        return replace(merged, suggestions=merged.suggestions + new, notes=merged.notes + addition.notes)
    # The sure ones go first. The likely ones come up again once those are written.
    return merged if merged.is_sure else _led_by(addition, new, merged)


def _led_by(addition: Opinion, suggestions: tuple[Suggestion, ...], replaced: Opinion) -> Opinion:
    """An opinion on fields as the whole opinion on the file, with a candidate for review to show."""
    values = {each.field: each.values for each in suggestions}
    candidate = Candidate(values, suggestions[0].source, addition.reason)
    candidates = (candidate, *_heard_in(replaced))
    return replace(addition, suggestions=suggestions, candidates=candidates, album=replaced.album)
