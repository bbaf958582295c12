"""MusicBrainz and AcoustID as sources. Only a whole album that is sure takes a file further than review."""

from dataclasses import replace

from earmark.decide.merge.proposals import proposal
from earmark.decide.sources.candidates import (
    appraisal_of_file,
    appraisal_of_offer,
    for_review,
    led_by,
    opinion_with,
    sifted,
)
from earmark.decide.sources.case import Case, Opinions
from earmark.decide.text.names import Says
from earmark.model.reasons import Why, because
from earmark.model.suggestions import Source
from earmark.model.verdict import Candidate, Claim, FileFacts, Offer, Opinion

_SAME_LENGTH_S = 0.5  # a file whose length has changed by more is not the one that was looked up


def opinions_of_musicbrainz(case: Case) -> Opinions:
    return _opinions_of(Source.MUSICBRAINZ, case)


def opinions_of_acoustid(case: Case) -> Opinions:
    return _opinions_of(Source.ACOUSTID, case)


def _opinions_of(catalogue: Source, case: Case) -> Opinions:
    opinions = {}
    for file in case.files:
        offer = file.offers.get(catalogue)
        if offer and abs(offer.duration_s - file.duration_s) <= _SAME_LENGTH_S:
            opinions[file.path] = replace(_opinion_on(case, file, offer), album=offer.album)
    return opinions


def _opinion_on(case: Case, file: FileFacts, offer: Offer) -> Opinion:
    if not offer.candidates:
        return Opinion(Claim.NOTHING, offer.why_none or because(Why.NO_MATCH_ONLINE))
    decided, remaining = sifted(case, file, offer.candidates)
    if decided:
        return decided
    if remaining[0].is_sure:
        return _on_a_sure_album(case, file, remaining)
    return for_review(case, file, remaining, Claim.SONG)


def _on_a_sure_album(case: Case, file: FileFacts, candidates: list[Candidate]) -> Opinion:
    best = candidates[0]
    changes, says, doubt = proposal(appraisal_of_file(case, file), appraisal_of_offer(best), case.fields)
    if doubt and says == Says.A_VERSION:
        doubt = because(Why.VERSION_NOT_ON_ALBUM)
    return opinion_with(file, led_by(best, candidates), changes, doubt)
