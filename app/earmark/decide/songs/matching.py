"""Which recording a single file is. It is sure if artist, title and length agree, and no other version fits as well."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from earmark.decide.albums.fitting import SAME_TITLE, title_likeness
from earmark.decide.songs.asking import Name, anyones_name, names_for, unlikely_names
from earmark.decide.songs.first_release import first_year, song_tags
from earmark.decide.songs.versions import (
    described,
    has_a_home,
    is_a_copy_of,
    is_the_version,
    is_unlikely,
    names_a_version,
)
from earmark.decide.text.names import (
    are_one_name,
    artists_in,
    has_guests,
    lead_artist,
    name_key,
    parts_of,
    same_album,
    same_artist,
    without_guests,
)
from earmark.decide.text.scripts import differ_in_script, is_sorted_as
from earmark.model.albums import AlbumFile, Recording
from earmark.model.reasons import Reason, Why, because
from earmark.model.suggestions import Source
from earmark.model.tags import Tags, first
from earmark.model.verdict import Candidate

MOST_OFF_S = 7  # with more between their lengths, a file is another edit than the recording
CLOSE_S = 3  # rips of one track differ by less
_CLEAR_LEAD_S = 2  # by which a rival must be further off, for the length to rule it out
_MOST_CANDIDATES = 6  # more would not be read


@dataclass(frozen=True, slots=True)
class Match:
    """A recording that a file could be."""

    recording: Recording
    name: Name  # of the file, by which it was found
    off_s: float
    names_agree: bool  # and are not merely alike
    is_the_version: bool
    is_vouched_for: bool  # by the file's own id or ISRC, or by its sound


class _Rank(NamedTuple):
    """Sorts first the recording that a file is most likely to be."""

    names_differ: bool
    length_differs: bool
    is_another_version: bool
    is_unlikely: bool
    has_no_home: bool
    year: str
    off_s: float
    key: str  # so that the order of a reply decides nothing


def matches_for(file: AlbumFile, recordings: Sequence[Recording], *, by_anyone: bool = False) -> list[Match]:
    """The best first, by the first of the file's names that finds any."""
    near = [each for each in recordings if _seconds_off(file, each) <= MOST_OFF_S]
    names = [] if by_anyone else [name for name in (*names_for(file), *unlikely_names(file)) if name.artist]
    if by_anyone or "artist" not in file.tags:
        names.append(anyones_name(file))
    for name in names if near else ():
        likeness = title_likeness([{"title": [name.title]}], [each.tags for each in near])[0]
        alike = [
            each
            for each, score in zip(near, likeness, strict=True)
            if _has_its_code(file, each) or (score >= SAME_TITLE and _could_be_by(name.artist, each.tags))
        ]
        if alike:
            return sorted(_narrowed(file, [_match(file, name, each) for each in alike]), key=_rank)
    return []


def candidates_for(file: AlbumFile, matches: Sequence[Match], *, is_loose: bool, is_cut: bool) -> tuple[Candidate, ...]:
    """One for each version, of which only the first can be sure. `is_cut` says that there are more recordings."""
    versions: list[Match] = []
    for match in matches:
        if not any(is_a_copy_of(match.recording, each.recording) for each in versions):
            versions.append(match)
    candidates = []
    for match in versions[:_MOST_CANDIDATES]:
        others = [each for each in versions if each is not match]
        doubt = _doubt(file, match, others, is_cut=is_cut)
        is_sure = not doubt and match is versions[0]
        reason = because(Why.SONG_AGREES_BY_SOUND if match.recording.key in file.heard else Why.SONG_AGREES)
        if not is_sure:
            found = because(Why.FOUND_BY_NAME, seconds=max(1, round(match.off_s)))
            reason = because(Why.SONG_FOUND, *filter(None, [doubt]), found)
        tags = _with_own_names(song_tags(match.recording, file.tags, is_loose=is_loose), match)
        candidates.append(Candidate(tags, Source.MUSICBRAINZ, reason, is_sure=is_sure))
    return tuple(candidates)


def _match(file: AlbumFile, name: Name, recording: Recording) -> Match:
    title = first(recording.tags, "title")
    is_its_title = are_one_name(name.title, title) or are_one_name(parts_of(name.title).main, parts_of(title).main)
    return Match(
        recording,
        name,
        off_s=_seconds_off(file, recording),
        names_agree=name.is_believable and is_its_title and _is_by(name.artist, recording.tags),
        is_the_version=is_the_version(name.title, recording),
        is_vouched_for=_has_its_code(file, recording) or recording.key in file.heard,
    )


def _narrowed(file: AlbumFile, matches: list[Match]) -> list[Match]:
    """Only those that the file's codes, sound, album, guests or notes point to, wherever these point to any."""
    signs: tuple[Callable[[Match], bool], ...] = (
        lambda match: match.is_vouched_for,
        lambda match: _is_on_its_album(file, match.recording),
        lambda match: _names_guests(match.name) and _credits_guests(match),
        lambda match: names_a_version(match.name.title) and match.is_the_version,
    )
    for points_to in signs:
        matches = [each for each in matches if points_to(each)] or matches
    return matches


def _rank(match: Match) -> _Rank:
    recording = match.recording
    return _Rank(
        names_differ=not match.names_agree,
        length_differs=match.off_s > CLOSE_S,
        is_another_version=not match.is_the_version,
        is_unlikely=is_unlikely(recording),
        has_no_home=not has_a_home(recording),
        year=first_year(recording) or "9999",
        off_s=match.off_s,
        key=recording.key,
    )


def _doubt(file: AlbumFile, match: Match, others: Sequence[Match], *, is_cut: bool) -> Reason | None:
    """The first reason why a person must look; None if the file is surely this recording."""
    recording = match.recording
    if not match.names_agree:
        return because(Why.NAMES_ONLY_ALIKE)
    if match.off_s > CLOSE_S:
        return because(Why.LENGTH_IS_OFF)

    names_its_version = names_a_version(match.name.title)
    may_go_unsaid = (match.is_vouched_for or _is_on_its_album(file, recording)) and not names_its_version
    is_plain = match.is_the_version and (names_its_version or not is_unlikely(recording))
    if not (is_plain or may_go_unsaid):
        return because(Why.IS_ANOTHER_VERSION, version=described(recording))
    if match.is_vouched_for:
        return None

    for other in others:
        fits_as_well = other.off_s <= CLOSE_S or other.off_s < match.off_s + _CLEAR_LEAD_S
        if fits_as_well and other.names_agree and (names_its_version or not is_unlikely(other.recording)):
            return because(Why.ANOTHER_VERSION_FITS, version=described(other.recording))
    return because(Why.TOO_MANY_RECORDINGS) if is_cut else None


def _with_own_names(tags: Tags, match: Match) -> Tags:
    """With the names in which the file says more than the catalogue, or says it in the owner's script."""
    name, title, credit = match.name, first(tags, "title"), first(tags, "artist")
    if not match.names_agree:
        return tags
    own = {}
    has_more_guests = _names_guests(name) and not _credits_guests(match)
    says_the_version = match.is_the_version and names_a_version(name.title) and not names_a_version(title)
    if says_the_version or (has_more_guests and has_guests(name.title)):
        own["title"] = [name.title]
    if has_more_guests and has_guests(name.artist):
        own["artist"] = [name.artist]
    if differ_in_script(name.artist, credit):
        own |= {field: [name.artist] for field in ("artist", "albumartist") if tags.get(field) == [credit]}
    return tags | own


def _seconds_off(file: AlbumFile, recording: Recording) -> float:
    """From the recording, or from its track on any release."""
    lengths_s = [recording.duration_s, *(release.tracks[0].duration_s for release in recording.releases)]
    return min((abs(file.duration_s - each) for each in lengths_s if each), default=float("inf"))


def _is_on_its_album(file: AlbumFile, recording: Recording) -> bool:
    return any(same_album(file.tags, release.tags) for release in recording.releases)


def _has_its_code(file: AlbumFile, recording: Recording) -> bool:
    has_its_isrc = first(file.tags, "isrc") in recording.tags.get("isrc", ())
    return has_its_isrc or first(file.tags, "musicbrainz_trackid").lower() == recording.key


def _could_be_by(artist: str, tags: Tags) -> bool:
    return not artist or _is_by(artist, tags) or same_artist([artist], tags.get("artist", [""]))


def _is_by(artist: str, tags: Tags) -> bool:
    """Whether the credits are the same but for guests and order, or the file names the recording's first artist."""
    own, credit = without_guests(artist), without_guests(first(tags, "artist"))
    if not own or not credit:
        return False
    names = (credit, first(tags, "artists"))
    is_named = any(are_one_name(each, name) for each in (own, lead_artist(own)) for name in names)
    own_keys = {name_key(each) for each in artists_in(artist)}
    are_reordered = len(own_keys) > 1 and own_keys <= {name_key(each) for each in tags.get("artists", ())}
    return is_named or are_reordered or is_sorted_as(own, first(tags, "artistsort"))


def _names_guests(name: Name) -> bool:
    return has_guests(name.title) or has_guests(name.artist)


def _credits_guests(match: Match) -> bool:
    """Whether the recording names more than one artist, and the file names them all."""
    artists = artists_in(first(match.recording.tags, "artist"))
    said = name_key(f"{match.name.artist} {match.name.title}")
    is_in_the_title = has_guests(first(match.recording.tags, "title"))
    return is_in_the_title or (len(artists) > 1 and all(name_key(each) in said for each in artists))
