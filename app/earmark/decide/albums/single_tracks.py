"""Names for a single file, from a search by its title and length. They only ever go to review."""

from collections.abc import Iterable

from earmark.decide.albums.fitting import SAME_TITLE, title_likeness
from earmark.decide.albums.ranking import Standing, sortable_date
from earmark.decide.text.names import same_album, same_artist
from earmark.model.albums import AlbumFile, Track, is_unofficial
from earmark.model.reasons import Why, because
from earmark.model.suggestions import Source
from earmark.model.tags import first, is_compilation
from earmark.model.verdict import Candidate

MOST_OFF_S = 7  # with more between their lengths, a file is another edit than the track
_CLOSE_S = 3  # rips of one track differ by less
_MOST_CANDIDATES = 6  # more would not be read
_OF_ANY_EDITION = frozenset({
    "title", "artist", "artists", "artistsort", "album", "albumartist", "compilation", "date", "tracknumber", "isrc",
    "musicbrainz_trackid", "musicbrainz_artistid", "musicbrainz_releasegroupid",
})  # fmt: skip


def tracks_like(file: AlbumFile, tracks: Iterable[Track], *, by_anyone: bool = False) -> list[Track]:
    """The tracks that the file could be, best first: its own album's, then the earliest that is no compilation's."""
    near = [track for track in tracks if abs(track.duration_s - file.duration_s) <= MOST_OFF_S]
    if not near:
        return []
    likeness = title_likeness([file.tags], [track.tags for track in near])[0]
    artist = [] if by_anyone else file.tags.get("artist", [])
    alike = []
    for track, title_score in zip(near, likeness, strict=True):
        has_its_isrc = first(file.tags, "isrc") in track.tags.get("isrc", ())
        is_by_its_artist = not artist or same_artist(artist, track.tags.get("artist", [""]))
        if has_its_isrc or (title_score >= SAME_TITLE and is_by_its_artist):
            alike.append(track)
    return sorted(alike, key=lambda track: _standing(track, file))


def candidates_for(file: AlbumFile, tracks: Iterable[Track]) -> tuple[Candidate, ...]:
    """One candidate for each album, with nothing that points to one of its editions."""
    by_album: dict[tuple[str, str], Candidate] = {}
    for track in tracks_like(file, tracks):
        tags = {name: values for name, values in track.tags.items() if name in _OF_ANY_EDITION}
        reason = because(Why.FOUND_BY_NAME, seconds=max(1, round(abs(track.duration_s - file.duration_s))))
        by_album.setdefault((first(tags, "artist"), first(tags, "album")), Candidate(tags, Source.MUSICBRAINZ, reason))
    return tuple(by_album.values())[:_MOST_CANDIDATES]


def _standing(track: Track, file: AlbumFile) -> Standing:
    has_secondary_type = len(track.tags.get("releasetype", ())) > 1
    return Standing(
        is_not_named=not same_album(file.tags, track.tags),
        is_unofficial=is_unofficial(track.tags),
        length_differs=abs(track.duration_s - file.duration_s) > _CLOSE_S,
        is_compilation=is_compilation(track.tags) or has_secondary_type,
        date=sortable_date(first(track.tags, "date")),
    )
