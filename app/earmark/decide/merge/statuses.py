"""From what the sources have said of a file to its verdict and status."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from earmark.decide.merge.lead import heard_in
from earmark.decide.merge.mending import ALBUM_FIELDS, Mending
from earmark.decide.merge.whole_albums import album_key_of, touches_an_album
from earmark.decide.text.names import Says, tags_say
from earmark.model.reasons import Reason, Why, because
from earmark.model.suggestions import Suggestion
from earmark.model.verdict import Candidate, Claim, FileFacts, Opinion, Status, Verdict

# What the ear says of most files, which says nothing of whether they are in order.
_NO_NEWS = (Why.NOT_HEARD_YET, Why.NO_MATCH, Why.LIBRARY_EMPTY, Why.NO_GOOD_COPY)
_IN_ORDER = because(Why.IN_ORDER)
_WITHOUT_SOUND = (Why.TOO_SHORT, Why.TOO_LITTLE_SOUND)


def verdict_by_lead(file: FileFacts, lead: Opinion) -> Verdict:
    """The verdict of commands that ask only which song a file is. Its status says whether that was found."""
    if lead.claim == Claim.NOTHING:
        return _verdict(file, Status.UNKNOWN, lead)
    if not lead.is_sure:
        return _verdict(file, Status.REVIEW, lead)
    return _verdict(file, Status.FIXABLE if lead.suggestions else Status.CORRECT, lead)


def verdicts_of(folder: Sequence[Mending]) -> list[Verdict]:
    """The verdict on each of a folder's files, once every source has had its turns. Its status describes the file."""
    in_doubt = {file for file in folder if file.has_doubtful_lead and _is_song_in_doubt(file)}
    settled_albums = {album_key_of(file) for file in folder if file not in in_doubt} - {""} if in_doubt else set()
    unheard = [file for file in folder if _is_waiting(file)]
    waiting_albums = {album_key_of(file) for file in unheard} - {""}

    verdicts = []
    for file in folder:
        if file in in_doubt:
            is_on_an_album = album_key_of(file) in settled_albums
            meanwhile = tuple(
                each for each in _changes(file) if each.field in ALBUM_FIELDS or each in file.lead.meanwhile
            )
            status, opinion = Status.REVIEW, replace(file.lead, meanwhile=meanwhile if is_on_an_album else ())
        else:
            status, opinion = _status_and_opinion(file)

        is_part_of_a_wait = waiting_albums and touches_an_album(file) and album_key_of(file) in waiting_albums
        if unheard and _is_waiting(file):
            status, opinion = Status.WAITING, replace(opinion, reason=because(Why.NOT_HEARD_YET))
        elif unheard and status == Status.FIXABLE and (is_part_of_a_wait or file.lead.depends_on_album):
            status, opinion = Status.WAITING, replace(opinion, reason=because(Why.FOLDER_NOT_HEARD_YET))
        elif is_part_of_a_wait:
            opinion = replace(opinion, meanwhile=())
        verdicts.append(_verdict(file.facts, status, opinion))
    return verdicts


def _verdict(file: FileFacts, status: Status, opinion: Opinion) -> Verdict:
    return Verdict(file.path, status, opinion, file.file_tags, file.stamp, file.duration_s)


def _is_waiting(file: Mending) -> bool:
    """Whether the ear has yet to have its say. Probes that found nothing do not suffice for writing a guess."""
    facts = file.facts
    if facts.is_left_alone:
        return False
    return facts.is_unheard or (facts.is_only_probed and file.lead.claim == Claim.NOTHING and bool(file.sure))


def _is_song_in_doubt(file: Mending) -> bool:
    """Whether a doubtful lead leaves open which song it is. It does not if the file's own names agree with it."""
    if file.lead.claim == Claim.READING:
        return not file.garbled.keys().isdisjoint(("title", "artist"))
    if file.lead.is_mix or not file.has_a_name:
        return True
    return tags_say(file.real, file.lead.candidates[0].tags) != Says.THIS_SONG


def _changes(file: Mending) -> tuple[Suggestion, ...]:
    """The sure suggestions, but for those that a later source has taken back to what the file has."""
    stored = file.facts.tags
    return tuple(each for name, each in file.sure.items() if each.values != stored.get(name, []))


def _status_and_opinion(file: Mending) -> tuple[Status, Opinion]:
    """Sure changes go first. What is only likely comes up once those are written."""
    lead, changes = file.lead, _changes(file) if file.sure else ()
    if changes and lead.is_sure and lead.suggestions:
        return Status.FIXABLE, replace(lead, suggestions=changes)
    if changes:
        return Status.FIXABLE, _on_fields(lead, changes, is_sure=True)
    if file.has_doubtful_lead:
        return Status.REVIEW, lead
    if file.likely:
        return Status.REVIEW, _on_fields(lead, tuple(file.likely.values()), is_sure=False)

    status = Status.CORRECT if file.has_a_name or file.facts.is_left_alone else Status.UNKNOWN
    opinion = replace(lead, suggestions=()) if lead.suggestions else lead
    if file.turned_down and not lead.candidates:  # it stays on offer, should the person think again
        offer = _candidate_of(tuple(file.turned_down.values()))
        return status, Opinion(Claim.NOTHING, because(Why.TURNED_DOWN), candidates=(offer,))
    reason = _why_nothing_is_proposed(file)
    if reason is opinion.reason:
        return status, opinion
    is_bare = lead.claim == Claim.NOTHING and not (lead.candidates or lead.album)
    return status, _saying_only(reason) if is_bare else replace(opinion, reason=reason)


@cache
def _saying_only(reason: Reason) -> Opinion:
    """Most files of a collection share one of these few."""
    return Opinion(Claim.NOTHING, reason)


def _why_nothing_is_proposed(file: Mending) -> Reason:
    lead = file.lead
    if lead.claim != Claim.NOTHING and (file.has_a_name or file.facts.is_left_alone):
        return lead.reason
    if file.not_a_song:
        return because(Why.NOT_A_SONG, what=file.not_a_song.kind.value)
    if file.has_a_name:
        return _IN_ORDER if lead.reason.kind in _NO_NEWS or lead.reason.kind in _WITHOUT_SOUND else lead.reason
    if lead.claim == Claim.NOTHING and lead.reason.kind not in _NO_NEWS:
        return lead.reason
    return because(Why.NEEDS_AN_ARTIST if "title" in file.real else Why.NEEDS_A_TITLE)


def _on_fields(lead: Opinion, suggestions: tuple[Suggestion, ...], *, is_sure: bool) -> Opinion:
    """Suggestions as the whole opinion on a file, with a candidate for review to show."""
    candidate = _candidate_of(suggestions)
    others = lead.candidates if lead.claim != Claim.NOTHING and not lead.is_sure else heard_in(lead)
    return Opinion(
        claim=Claim.FIELDS,
        reason=candidate.reason,
        is_sure=is_sure,
        suggestions=suggestions,
        candidates=(candidate, *others),
        album=lead.album,
        of_the_song=lead.claim,
    )


def _candidate_of(suggestions: tuple[Suggestion, ...]) -> Candidate:
    """It goes by the reason for its title, or else for its first field."""
    main = next((each for each in suggestions if each.field == "title"), suggestions[0])
    return Candidate({each.field: each.values for each in suggestions}, main.source, main.reason, is_of_fields=True)
