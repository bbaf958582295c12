"""The source that fills an album's gaps from its other tracks, where they all agree."""

from collections import defaultdict
from collections.abc import Sequence

from earmark.decide.albums.gaps import Track, album_artist_for, fills_for
from earmark.decide.merge.mending import Mending
from earmark.decide.sources.folder import Folder, Suggestions
from earmark.model.reasons import Why, because
from earmark.model.suggestions import Source, Suggestion

_FILLED = ("album", "artist", "albumartist", "date", "genre", "musicbrainz_albumid")


def suggestions_for(folder: Folder) -> Suggestions:
    """Each value is a guess: that a track shares it with its neighbours teaches the ear nothing."""
    if not _may_have_gaps(folder.files):
        return {}
    suggestions: dict[Mending, list[Suggestion]] = defaultdict(list)
    for album in folder.albums():
        tracks = [_as_track(file) for file in album]
        for index, name, values in fills_for(tracks, _FILLED):
            suggestions[album[index]].append(_suggestion(name, values, Why.FROM_OTHER_TRACKS))
        album_artist = album_artist_for(tracks, is_alone=2 * len(album) > len(folder.files))
        for file in album if album_artist else ():
            suggestions[file].append(_suggestion("albumartist", [album_artist], Why.KEEPS_ALBUM_TOGETHER))
    return suggestions


def _may_have_gaps(files: Sequence[Mending]) -> bool:
    """Whether grouping the files could lead to anything. In most folders of well-tagged files it cannot."""
    if len(files) < 2:
        return False
    usual = files[0].real
    is_uneven = any((name in file.real) != (name in usual) for file in files for name in _FILLED)
    has_several_artists = "albumartist" not in usual and any(f.real.get("artist") != usual.get("artist") for f in files)
    if not (is_uneven or has_several_artists):
        return False
    albums = [file.real["album"][0] for file in files if "album" in file.real]
    return len(albums) == 1 or len(set(albums)) < len(albums)


def _as_track(file: Mending) -> Track:
    recognised = frozenset(name for name, each in file.sure.items() if each.source.knows_songs)
    return Track(file.as_album_file, file.guessed, recognised)


def _suggestion(name: str, values: list[str], why: Why) -> Suggestion:
    return Suggestion(name, values, Source.ALBUM, because(why), is_guess=True)
