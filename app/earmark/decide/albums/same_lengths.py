"""Telling an album from its instrumental or translated edition, whose tracks are just as long."""

from collections import Counter
from collections.abc import Iterable, Mapping

from earmark.decide.albums.fitting import NEAR_S
from earmark.decide.albums.hints import usual
from earmark.decide.text.names import Says, titles_say
from earmark.decide.text.voices import voices_named_in
from earmark.model.albums import Album, Evidence, Fit, Track
from earmark.model.reasons import Reason, Why, because
from earmark.model.tags import first

_Tracks = Mapping[int, Track]  # by the index of the file


def doubt_about_voices(album: Album, fit: Fit) -> Reason | None:
    """A doubt if only one of the two is called instrumental or the like, or if another of its discs fits as well."""
    tracks = _tracks_of(fit)
    release_names = (first(fit.release.tags, "album"), fit.release.comment)
    disc_names = (usual(first(track.tags, "discsubtitle") for track in tracks.values()),)
    own = _voices_of(album)
    listed = _voices_in((*release_names, *disc_names), [first(track.tags, "title") for track in tracks.values()])
    if own != listed:
        return because(Why.OTHER_VOICES, version=min(own ^ listed))
    twin = next((each for each in _twin_discs(album, fit) if not _files_side_with(album, tracks, each)), None)
    return _either_of(tracks, twin) if twin else None


def is_sung_otherwise(one: Evidence, other: Evidence) -> bool:
    """Whether the two releases give most of the files other recordings with other titles."""
    return _differ(_tracks_of(one.fit), _tracks_of(other.fit))


def doubt_between(album: Album, best: Evidence, rival: Evidence) -> Reason | None:
    """For two releases that are sung otherwise: a doubt, unless a code, the album's name or the titles choose."""
    has_other_voices = rival.doubt is not None and rival.doubt.kind == Why.OTHER_VOICES
    if rival.doubt and not has_other_voices:
        return None
    if best.is_identified and not rival.is_identified:
        return None
    if has_other_voices and (best.is_album_named or _voices_of(album)):
        return None
    if best.is_album_named and not rival.is_album_named:
        return None
    tracks, rival_tracks = _tracks_of(best.fit), _tracks_of(rival.fit)
    return None if _files_side_with(album, tracks, rival_tracks) else _either_of(tracks, rival_tracks)


def _voices_of(album: Album) -> set[str]:
    names = (album.folder.name, usual(first(file.tags, "album") for file in album.files))
    return _voices_in(names, [first(file.tags, "title") for file in album.files])


def _voices_in(names: Iterable[str], titles: list[str]) -> set[str]:
    """Those that the names or most of the titles mention. One instrumental among the songs says nothing."""
    counts = Counter(voice for title in titles for voice in voices_named_in(title))
    of_most = {voice for voice, count in counts.items() if count > len(titles) / 2}
    return of_most.union(*map(voices_named_in, names))


def _twin_discs(album: Album, fit: Fit) -> list[_Tracks]:
    """The release's other discs that have the files' lengths, with other titles. A disc's number rules them out."""
    tracks = _tracks_of(fit)
    own_discs = {first(track.tags, "discnumber") for track in tracks.values()}
    if len(own_discs) > 1 or any("discnumber" in file.tags for file in album.files):
        return []
    file_at = {first(track.tags, "tracknumber"): file for file, track in tracks.items()}
    discs: dict[str, dict[int, Track]] = {}
    for track in fit.release.tracks:
        disc, file = first(track.tags, "discnumber"), file_at.get(first(track.tags, "tracknumber"))
        if file is None or disc in own_discs:
            continue
        if abs(track.duration_s - album.files[file].duration_s) <= NEAR_S:
            discs.setdefault(disc, {})[file] = track
    return [each for each in discs.values() if len(each) == len(tracks) and _differ(tracks, each)]


def _tracks_of(fit: Fit) -> _Tracks:
    return {file: fit.release.tracks[index] for file, index in fit.pairs.items()}


def _differ(tracks: _Tracks, others: _Tracks) -> bool:
    return 2 * len(_differing(tracks, others)) > len(tracks)


def _differing(tracks: _Tracks, others: _Tracks) -> list[int]:
    """The files that get another recording and title. One recording may well be listed in two languages."""
    return [
        file
        for file, track in tracks.items()
        if file in others and track.recording != others[file].recording and not _has_title(track, _title(others[file]))
    ]


def _files_side_with(album: Album, tracks: _Tracks, others: _Tracks) -> bool:
    """Whether, where the two differ, most files have the titles of the first, or were heard as its recordings."""
    differing, siding = _differing(tracks, others), 0
    for index in differing:
        file = album.files[index]
        is_heard = tracks[index].recording in file.heard and others[index].recording not in file.heard
        siding += is_heard or _has_title(tracks[index], first(file.tags, "title"))
    return 2 * siding > len(differing)


def _has_title(track: Track, title: str) -> bool:
    """Whether neither names a version that the other does not."""
    return titles_say(title, _title(track)) == titles_say(_title(track), title) == Says.THIS_SONG


def _title(track: Track) -> str:
    return first(track.tags, "title")


def _either_of(tracks: _Tracks, others: _Tracks) -> Reason:
    file = min(_differing(tracks, others))
    return because(Why.SAME_LENGTHS, one=_title(tracks[file]), other=_title(others[file]))
