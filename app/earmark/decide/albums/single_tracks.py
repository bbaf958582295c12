"""Names for a single file, from a search by its title and length. They only ever go to review."""

from collections.abc import Iterable

from earmark.decide.albums.fitting import SAME_TITLE, title_likeness
from earmark.decide.text.names import same_album, same_artist
from earmark.model.albums import AlbumFile, Track, is_unofficial
from earmark.model.language import tr
from earmark.model.tags import first, is_compilation
from earmark.model.verdict import Candidate, Source

MOST_OFF_S = 7
_MOST_CANDIDATES = 6


def tracks_like(file: AlbumFile, tracks: Iterable[Track], *, by_anyone: bool = False) -> list[Track]:
    """Best first: its own album, then the earliest official one that is no compilation."""
    near = [track for track in tracks if abs(track.duration_s - file.duration_s) <= MOST_OFF_S]
    likeness = title_likeness([file.tags], [track.tags for track in near])[0] if near else ()
    artist = [] if by_anyone else file.tags.get("artist", [])
    alike = [
        track
        for track, score in zip(near, likeness, strict=True)
        if first(file.tags, "isrc") in track.tags.get("isrc", ())
        or (score >= SAME_TITLE and (not artist or same_artist(artist, track.tags.get("artist", [""]))))
    ]
    return sorted(
        alike,
        key=lambda track: (
            not same_album(file.tags, track.tags),
            is_unofficial(track.tags),
            abs(track.duration_s - file.duration_s) > 3,
            is_compilation(track.tags) or len(track.tags.get("releasetype", ())) > 1,
            first(track.tags, "date") or "9999",
        ),
    )


def candidates_for(file: AlbumFile, tracks: Iterable[Track]) -> tuple[Candidate, ...]:
    """One for each album, with nothing that points to one of its editions."""
    by_album: dict[tuple[str, str], Candidate] = {}
    for track in tracks_like(file, tracks):
        tags = {name: values for name, values in track.tags.items() if name in _OF_ANY_EDITION}
        off_s = max(1, round(abs(track.duration_s - file.duration_s)))
        reason = tr("Found by its name, with a length within {seconds} s; nothing was heard", seconds=off_s)
        by_album.setdefault((first(tags, "artist"), first(tags, "album")), Candidate(tags, Source.MUSICBRAINZ, reason))
    return tuple(by_album.values())[:_MOST_CANDIDATES]


_OF_ANY_EDITION = frozenset({
    "title", "artist", "artists", "artistsort", "album", "albumartist", "compilation", "date", "tracknumber", "isrc",
    "musicbrainz_trackid", "musicbrainz_artistid", "musicbrainz_releasegroupid",
})  # fmt: skip
