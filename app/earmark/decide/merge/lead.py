"""Which opinion leads on which song a file is."""

from collections.abc import Sequence
from dataclasses import replace

from earmark.decide.merge.mending import ALBUM_FIELDS
from earmark.decide.text.names import Says, tags_say
from earmark.model.reasons import Why, because
from earmark.model.verdict import Candidate, Claim, Opinion

_SILENCE = Opinion(Claim.NOTHING, because(Why.NOT_HEARD_YET))


def lead_among(opinions: Sequence[Opinion], *, is_left_alone: bool = False) -> Opinion:
    """The opinion that says most about which song the file is. `opinions` come strongest source first.

    The others are dropped whole, so that no file gets half of one song's tags and half of another's.
    """
    if len(opinions) == 1 and not is_left_alone:
        return opinions[0]
    lead, album = _SILENCE, ""
    for opinion in opinions:
        album = opinion.album or album  # a file that was looked up with an album is of it, whichever opinion leads
        if not _takes_the_lead(opinion, lead):
            continue
        if lead.claim == Claim.READING:  # the repair stays on offer, should the catalogue be wrong
            opinion = replace(opinion, candidates=opinion.candidates + lead.candidates)
        elif lead.claim == Claim.SONG:
            opinion = replace(opinion, candidates=opinion.candidates + heard_in(lead))
        lead = opinion
    if is_left_alone:
        return Opinion(Claim.SONG, because(Why.LEFT_ALONE), is_sure=True, candidates=heard_in(lead))
    return lead if album == lead.album else replace(lead, album=album)


def _takes_the_lead(opinion: Opinion, lead: Opinion) -> bool:
    """Whether a weaker source's opinion says more than the one that leads so far. `Claim` says what each claims."""
    if lead.claim == Claim.NOTHING:
        return True
    if opinion.claim == Claim.READING:
        # Where a stronger source proposes tags, those replace the garbled ones anyway.
        return lead.is_sure and not lead.suggestions
    if opinion.claim != Claim.SONG:
        return False
    if lead.claim == Claim.ITSELF:  # that a file sounds like itself says nothing against a catalogue
        return bool(opinion.suggestions)
    if lead.claim == Claim.SONG:
        return _keeps_it_on_its_album(opinion, lead)
    return lead.claim in (Claim.GUESS, Claim.READING)


def _keeps_it_on_its_album(opinion: Opinion, lead: Opinion) -> bool:
    """Whether a sure album has the very song that the ear knows from elsewhere, and would be split without it."""
    if not (opinion.album and opinion.is_sure and lead.is_sure and lead.candidates):
        return False
    heard = lead.candidates[0]
    if not heard.reference or heard.reference.overruled or lead.reason.kind == Why.SETTLED:
        return False
    changes_its_album = any(each.field in ALBUM_FIELDS for each in opinion.suggestions)
    return changes_its_album and tags_say(heard.tags, opinion.candidates[0].tags) == Says.THIS_SONG


def heard_in(opinion: Opinion) -> tuple[Candidate, ...]:
    """What the ear recognised. It is never dropped, so that a flagged recording still shows its flag."""
    return tuple(each for each in opinion.candidates if each.match) if opinion.claim != Claim.NOTHING else ()
