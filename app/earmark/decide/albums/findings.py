"""From the evidence for many releases to what each file of an album is offered."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from earmark.decide.albums.evidence import Evidence
from earmark.decide.merge.proposals import OF_THE_EDITION
from earmark.decide.text.names import album_title, are_alike
from earmark.model.albums import Album, is_unofficial
from earmark.model.language import sentence, sentences, tr
from earmark.model.tags import Cover, Tags, first
from earmark.model.values.dates import parse_date, year_of
from earmark.model.verdict import Candidate, Offer, Source

_MOST_KEPT = 12
_NOISE = 0.8  # of weight for each file: editions list one track's length a second or two apart
_NAMES = frozenset({"title", "artist", "artists", "artistsort", "album", "albumartist", "albumartistsort"})
_OF_ONE_EDITION = frozenset({"musicbrainz_albumid", "musicbrainz_releasetrackid", "barcode", "catalognumber"})


@dataclass(frozen=True, slots=True)
class Finding:
    album: Album
    equals: tuple[Evidence, ...] = ()  # the editions that fit best, the earliest official one first
    others: tuple[Evidence, ...] = ()
    doubt: str = ""
    cover: Cover | None = None

    @property
    def is_sure(self) -> bool:
        return bool(self.equals) and not self.doubt

    @property
    def reason(self) -> str:
        return sentences(self.doubt, sentence("; ".join(self.equals[0].agreed))) if self.equals else ""


def finding_for(album: Album, evidence: Iterable[Evidence]) -> Finding:
    ranked = sorted(
        (each for each in evidence if each.weight),
        key=lambda each: (bool(each.doubt), -len(each.firm) * (not each.doubt), -each.weight, each.release.key),
    )
    if not ranked:
        return Finding(album)
    best = ranked[0]
    least = best.weight - _NOISE * len(album.files) - 2
    editions = [each for each in ranked if _is_edition(each, best) and each.weight >= least and each.firm >= best.firm]
    editions = [each for each in editions if bool(each.doubt) == bool(best.doubt)]
    editions = [each for each in editions if each.is_complete] or editions
    editions = [each for each in editions if each.is_complete and not each.fit.missing] or editions
    editions = _as_tagged(album, editions)
    editions.sort(
        key=lambda each: (
            -each.names_agreed,
            is_unofficial(each.release.tags),
            parse_date(first(each.release.tags, "date")) + "~",
        )
    )
    others = [each for each in ranked if not any(each is edition for edition in editions)]
    rival = next((each for each in others if not _is_edition(each, best) and _comes_close(each, best, least)), None)
    doubt = editions[0].doubt
    if rival and not doubt:
        doubt = tr("Another album fits as well: “{album}”", album=first(rival.release.tags, "album"))
    return Finding(album, tuple(editions), tuple(others[:_MOST_KEPT]), doubt)


def offers_of(finding: Finding) -> dict[Path, Offer]:
    album, offers = finding.album, {}
    for n, file in enumerate(album.files):
        candidates: tuple[Candidate, ...] = ()
        if finding.equals and n in (best := finding.equals[0]).fit.pairs:
            is_sure = finding.is_sure and n in best.firm
            doubt = tr("The album is sure, but this file's track is not") if finding.is_sure and not is_sure else ""
            tags, reason = agreed_tags(finding.equals, n), sentences(doubt, finding.reason)
            candidates = (
                Candidate(tags, Source.MUSICBRAINZ, reason, None, None, finding.cover, best.release, is_sure),
            )
        why = (
            tr("Not a track of the album that the rest of its folder is")
            if finding.equals
            else tr("MusicBrainz has no album that fits")
        )
        offers[file.path] = Offer(file.duration_s, candidates, why, album.key)
    return offers


def picked(editions: Sequence[Evidence], pairs: Mapping[int, int], cover: Cover | None) -> dict[int, Candidate]:
    """For what a person chose, with each file on the track of the first edition where they put it."""
    release, fitted = editions[0].release, {at: file for file, at in editions[0].fit.pairs.items()}

    def tags_of(at: int) -> Tags:
        if at in fitted or len(editions) == 1:
            return agreed_tags(editions, fitted[at]) if at in fitted else release.tracks[at].tags
        return {name: values for name, values in release.tracks[at].tags.items() if name not in OF_THE_EDITION}

    reason = tr("Chosen in review")
    return {
        n: Candidate(tags_of(at), Source.MUSICBRAINZ, reason, None, None, cover, release, True)
        for n, at in pairs.items()
    }


def agreed_tags(editions: Sequence[Evidence], file: int) -> Tags:
    """Names are spelled as on the first. Nothing that points to one edition is written while several fit."""
    tags, *others = [each.release.tracks[each.fit.pairs[file]].tags for each in editions if file in each.fit.pairs]
    if len(editions) == 1:
        return tags
    agreed = {
        name: values
        for name, values in tags.items()
        if name in _NAMES or (name not in _OF_ONE_EDITION and all(each.get(name) == values for each in others))
    }
    if not others:
        agreed = {name: values for name, values in agreed.items() if name not in OF_THE_EDITION}
    official = [each for each in editions if not is_unofficial(each.release.tags)] or editions
    years = [year for each in official if (year := year_of(first(each.release.tags, "date")))]
    return ({"date": [min(years)]} if years else {}) | agreed


def _as_tagged(album: Album, editions: list[Evidence]) -> list[Evidence]:
    """The files may name their edition."""
    for name in ("musicbrainz_albumid", "barcode", "catalognumber"):
        ours = {first(file.tags, name).lower().lstrip("0") for file in album.files} - {""}
        editions = [
            e for e in editions if {v.lower().lstrip("0") for v in e.release.tags.get(name, ())} & ours
        ] or editions
    return editions


def _is_edition(one: Evidence, two: Evidence) -> bool:
    ours, theirs = one.release.tags, two.release.tags
    if first(ours, "musicbrainz_releasegroupid") == first(theirs, "musicbrainz_releasegroupid"):
        return True
    is_namesake = are_alike(*(album_title(first(tags, "album")) for tags in (ours, theirs)))
    return is_namesake and not (one.doubt or two.doubt)


def _comes_close(rival: Evidence, best: Evidence, least: float) -> bool:
    """A box set that holds the album does not, nor one that the files' names speak against."""
    is_beaten = best.names_agreed > rival.names_agreed or (not best.fit.missing and rival.fit.missing > 0)
    return not rival.doubt and not is_beaten and rival.weight >= least
