"""MusicBrainz and AcoustID as sources. A file goes further than review only as a sure song, or on a sure album."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from earmark.decide.merge.owners_names import Spellings, usual_spellings
from earmark.decide.merge.proposals import proposal
from earmark.decide.merge.quality import Appraisal
from earmark.decide.sources.candidates import (
    appraisal_of_file,
    appraisal_of_offer,
    for_review,
    led_by,
    opinion_with,
    sifted,
)
from earmark.decide.sources.case import Case, Opinions, suggestions_of
from earmark.decide.sources.one_album import SHARED_FIELDS, Member, WholeAlbum, for_an_extra_track
from earmark.decide.text.names import Says
from earmark.model.reasons import Why, because
from earmark.model.suggestions import Source
from earmark.model.tags import Change
from earmark.model.values.formats import holdable
from earmark.model.verdict import Claim, FileFacts, Offer, Opinion

_SAME_LENGTH_S = 0.5  # a file whose length has changed by more is not the one that was looked up


def opinions_of_musicbrainz(case: Case) -> Opinions:
    return _opinions_of(Source.MUSICBRAINZ, case)


def opinions_of_acoustid(case: Case) -> Opinions:
    return _opinions_of(Source.ACOUSTID, case)


def _opinions_of(catalogue: Source, case: Case) -> Opinions:
    by_album: dict[str, list[FileFacts]] = defaultdict(list)
    for file in case.files:
        offer = file.offers.get(catalogue)
        if offer and abs(offer.duration_s - file.duration_s) <= _SAME_LENGTH_S:
            by_album[offer.album].append(file)
    opinions = {}
    for file in by_album.pop("", ()):
        opinions[file.path] = _opinion_on(case, file, file.offers[catalogue], appraisal_of_file(case, file))
    for album, files in by_album.items():
        for file, opinion in zip(files, _opinions_on_album(catalogue, case, files), strict=True):
            opinions[file.path] = replace(opinion, album=album)
    return opinions


def _opinion_on(case: Case, file: FileFacts, offer: Offer, own: Appraisal, beside: Spellings | None = None) -> Opinion:
    if not offer.candidates:
        return Opinion(Claim.NOTHING, offer.why_none or because(Why.NO_MATCH_ONLINE))
    decided, remaining = sifted(case, file, offer.candidates)
    if decided:
        return decided
    best = remaining[0]
    if not best.is_sure:
        # A search by name alone does not put a well-tagged song in review, unless the person asked about that song.
        is_a_guess = best.source == Source.MUSICBRAINZ and not (offer.album or offer.is_chosen)
        return for_review(case, file, remaining, Claim.GUESS if is_a_guess else Claim.SONG, beside)
    changes, says, doubt = proposal(own, appraisal_of_offer(best, own, beside), case.fields)
    if doubt and says == Says.A_VERSION:
        doubt = because(Why.VERSION_NOT_ON_ALBUM)
    return opinion_with(file, led_by(best, remaining), changes, doubt)


def _opinions_on_album(catalogue: Source, case: Case, files: Sequence[FileFacts]) -> list[Opinion]:
    """One for each file. What they share is decided once, and goes to the album's doubtful and extra files too."""
    offers = [file.offers[catalogue] for file in files]
    owns = [appraisal_of_file(case, file) for file in files]
    beside = usual_spellings(
        (offer.candidates[0].tags, own.tags) for offer, own in zip(offers, owns, strict=True) if offer.candidates
    )
    opinions = [_opinion_on(case, *each, beside) for each in zip(files, offers, owns, strict=True)]

    sure = [at for at, opinion in enumerate(opinions) if opinion.is_sure and opinion.candidates[0].is_sure]
    members = {at: _member(files[at], owns[at], opinions[at], beside) for at in sure}
    if not members:
        return opinions
    album = WholeAlbum(list(members.values()), case.fields)
    for at, (file, opinion) in enumerate(zip(files, opinions, strict=True)):
        if opinion.reason.kind in (Why.SETTLED, Why.TURNED_DOWN):
            continue
        if at in members:
            agreed = opinion_with(file, opinion.candidates, album.changes_of(members[at]), None)
            opinions[at] = replace(agreed, notes=opinion.notes)
        elif (changes := album.changes_to_follow(owns[at])) is not None:
            opinions[at] = _following(catalogue, case, file, opinion, changes)
    return opinions


def _member(file: FileFacts, own: Appraisal, opinion: Opinion, beside: Spellings) -> Member:
    changes = {each.field: Change(file.tags.get(each.field, []), each.values) for each in opinion.suggestions}
    return Member(own, appraisal_of_offer(opinion.candidates[0], own, beside).tags, changes)


def _following(catalogue: Source, case: Case, file: FileFacts, opinion: Opinion, shared: dict[str, Change]) -> Opinion:
    """The opinion on a file that is not surely a track, but was of the album. It stays in review for all else."""
    shared, _ = holdable(shared, file.file_tags.format)
    declined = case.knowledge.declined(file.path)
    shared = {name: each for name, each in shared.items() if not any(no.get(name) == each.new for no in declined)}
    meanwhile = suggestions_of(shared, catalogue, because(Why.KEEPS_ALBUM_TOGETHER), is_sure=True)
    if opinion.claim != Claim.NOTHING:
        rest = tuple(each for each in opinion.suggestions if each.field not in SHARED_FIELDS)
        return replace(opinion, suggestions=rest + meanwhile, meanwhile=meanwhile)
    if not meanwhile:
        return opinion
    candidate = for_an_extra_track(catalogue, shared)
    return Opinion(Claim.SONG, candidate.reason, suggestions=meanwhile, candidates=(candidate,), meanwhile=meanwhile)
