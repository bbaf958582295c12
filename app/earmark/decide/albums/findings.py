"""From the evidence for many releases to what each file of an album is offered."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from earmark.decide.albums.editions import agreed_tags, narrowed_down, with_wanted_year, without_edition
from earmark.decide.albums.ranking import Standing, sortable_date
from earmark.decide.albums.same_lengths import doubt_between, is_sung_otherwise
from earmark.decide.text.names import album_title, are_alike
from earmark.model.albums import NO_PREFERENCES, Album, Evidence, Finding, Preferences, Release, Track, is_unofficial
from earmark.model.reasons import Reason, Why, because
from earmark.model.suggestions import Source
from earmark.model.tags import Tags, first
from earmark.model.verdict import Candidate, Offer

_MOST_OTHERS = 12  # releases besides the best that review shows
# Editions list one track's length a second or two apart, so their weights differ by this much and mean nothing by it.
_NOISE_FOR_EACH_FILE, _NOISE_BESIDES = 0.8, 2


def finding_for(album: Album, evidence: Iterable[Evidence], preferences: Preferences = NO_PREFERENCES) -> Finding:
    """The editions of the album that fits best, the other releases that are worth showing, and any doubt."""
    by_fit = sorted((each for each in evidence if each.weight), key=_by_fit)
    if not by_fit:
        return Finding(album)
    best = by_fit[0]
    least_weight = best.weight - _NOISE_FOR_EACH_FILE * len(album.files) - _NOISE_BESIDES
    editions = [each for each in by_fit if _fits_as_well(each, best, least_weight)]
    likeliest = min(editions, key=_standing)
    otherwise = [each for each in by_fit if each.weight >= least_weight and is_sung_otherwise(likeliest, each)]
    editions = [each for each in editions if not any(each is other for other in otherwise)]
    editions = sorted(narrowed_down(album, editions, preferences), key=_standing)
    others = [each for each in by_fit if not any(each is edition for edition in editions)]
    doubt = editions[0].doubt
    contenders = [each for each in others if _is_contender(each, best, least_weight)]
    if contenders and not doubt:
        doubt = because(Why.ANOTHER_ALBUM_FITS, album=first(contenders[0].release.tags, "album"))
    for rival in otherwise:
        if between := doubt_between(album, likeliest, rival):
            contenders, doubt = [*contenders, rival], doubt or between
    return Finding(album, tuple(editions), _worth_showing(others, contenders, best), doubt)


def with_more(finding: Finding, found: Finding) -> Finding:
    """What a search found, and behind it all that was found before, so that searching loses no release."""
    keys = {each.release.key for each in (*found.equals, *found.others)}
    earlier = [each for each in (*finding.equals, *finding.others) if each.release.key not in keys]
    return replace(found, others=(*found.others, *earlier))


def reason_for(evidence: Evidence, *doubts: Reason | None) -> Reason:
    """The doubts that there are, and then all that agrees."""
    return because(Why.ALBUM_FOUND, *filter(None, doubts), because(Why.AGREES, *evidence.agreed))


def doubt_about_files(album: Album, evidence: Evidence) -> Reason | None:
    """Which files of an album that is sure may not be the tracks that they were laid on; None if there are none."""
    names = tuple(album.files[index].path.name for index in evidence.fit.pairs if index not in evidence.firm)
    return because(Why.FILES_NOT_SURE, files=names) if names else None


def offers_of(
    finding: Finding, cover: Path | None = None, preferences: Preferences = NO_PREFERENCES
) -> dict[Path, Offer]:
    """For each of the album's files, its track or why it has none."""
    why_none = because(Why.NOT_ON_THE_ALBUM if finding.equals else Why.NO_ALBUM_FITS)
    offers = {}
    for index, file in enumerate(finding.album.files):
        has_track = bool(finding.equals) and index in finding.equals[0].fit.pairs
        candidates = (_candidate(finding, index, cover, preferences),) if has_track else ()
        offers[file.path] = Offer(file.duration_s, candidates, why_none, finding.album.key)
    return offers


def picked(
    editions: Sequence[Evidence],
    pairs: Mapping[int, int],
    cover: Path | None,
    preferences: Preferences = NO_PREFERENCES,
) -> dict[int, Candidate]:
    """The candidates for what a person chose. `pairs` lead from each file to the track where they put it."""
    release = editions[0].release
    fitted_file = {track: file for file, track in editions[0].fit.pairs.items()}
    candidates = {}
    for file, track in pairs.items():
        tags = release.tracks[track].tags
        if track in fitted_file:
            tags = agreed_tags(editions, fitted_file[track])
        elif len(editions) > 1:
            tags = without_edition(tags)
        reason = because(Why.CHOSEN_IN_REVIEW)
        offered = _on_track(release, release.tracks[track], with_wanted_year(tags, preferences), reason)
        candidates[file] = replace(offered, cover=cover, is_sure=True)
    return candidates


def _worth_showing(others: list[Evidence], contenders: list[Evidence], best: Evidence) -> tuple[Evidence, ...]:
    """The best edition of each other album first, so that one album's many editions crowd out no other.

    An album that fits as well as the best is shown however many there are.
    """
    contending = _one_of_each_album(contenders)
    further = _one_of_each_album([*contending, *others])[len(contending) :]
    albums = [*contending, *(each for each in further if not _is_edition(each, best))]
    keys = {each.release.key for each in albums}
    editions = [each for each in others if each.release.key not in keys]
    return tuple([*albums, *editions][: max(_MOST_OTHERS, len(contending))])


def _one_of_each_album(releases: list[Evidence]) -> list[Evidence]:
    firsts: dict[str, Evidence] = {}
    for each in releases:
        firsts.setdefault(_group_of(each), each)
    return list(firsts.values())


def _candidate(finding: Finding, file: int, cover: Path | None, preferences: Preferences) -> Candidate:
    best = finding.equals[0]
    is_sure = finding.is_sure and file in best.firm
    own_doubt = because(Why.TRACK_NOT_SURE) if finding.is_sure and not is_sure else None
    tags = with_wanted_year(agreed_tags(finding.equals, file), preferences)
    track = best.release.tracks[best.fit.pairs[file]]
    offered = _on_track(best.release, track, tags, reason_for(best, own_doubt, finding.doubt))
    return replace(offered, cover=cover, is_sure=is_sure)


def _on_track(release: Release, track: Track, tags: Tags, reason: Reason) -> Candidate:
    return Candidate(tags, Source.MUSICBRAINZ, reason, release=release, played_by=track.played_by)


def _by_fit(evidence: Evidence) -> tuple[bool, int, float, str]:
    """Sorts the sure first, and among those the one that is sure of most files."""
    is_doubtful = evidence.doubt is not None
    firm_files = 0 if is_doubtful else len(evidence.firm)
    return is_doubtful, -firm_files, -evidence.weight, evidence.release.key


def _fits_as_well(evidence: Evidence, best: Evidence, least_weight: float) -> bool:
    is_as_sure = bool(evidence.doubt) == bool(best.doubt) and evidence.firm >= best.firm
    return _is_edition(evidence, best) and evidence.weight >= least_weight and is_as_sure


def _standing(evidence: Evidence) -> Standing:
    return Standing(
        is_not_identified=not evidence.is_identified,
        is_not_named=not evidence.is_album_named,
        artist_is_not_named=not evidence.is_artist_named,
        is_unofficial=is_unofficial(evidence.release.tags),
        date=sortable_date(first(evidence.release.tags, "date")),
    )


def _group_of(evidence: Evidence) -> str:
    return evidence.release.group or evidence.release.key


def _is_edition(one: Evidence, other: Evidence) -> bool:
    """Whether two releases are one album: of one release group, or namesakes that both surely fit."""
    tags, other_tags = one.release.tags, other.release.tags
    if _group_of(one) == _group_of(other):
        return True
    is_namesake = are_alike(album_title(first(tags, "album")), album_title(first(other_tags, "album")))
    return is_namesake and not (one.doubt or other.doubt)


def _is_contender(other: Evidence, best: Evidence, least_weight: float) -> bool:
    """Whether another album fits as well. A box set that holds the album does not, nor one that is named less."""
    if other.doubt or other.weight < least_weight or _is_edition(other, best):
        return False
    is_named_less = (other.is_album_named, other.is_artist_named) < (best.is_album_named, best.is_artist_named)
    holds_more = not best.fit.missing and other.fit.missing > 0
    return not (is_named_less or holds_more)
