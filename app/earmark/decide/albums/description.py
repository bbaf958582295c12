"""What an album is called, by whom it is, and from when: the values that its files have between them."""

from collections import Counter
from collections.abc import Iterable

from earmark.decide.text.names import without_disc, without_guests
from earmark.decide.text.placeholders import is_placeholder
from earmark.model.albums import Album
from earmark.model.tags import Tags, first, folded, is_compilation
from earmark.model.values.dates import year_of

VARIOUS_ARTISTS = "Various Artists"
_ONE_ARTISTS_SHARE = 0.7  # of the tracks; with less, it is a sampler


def title_of(album: Album) -> str:
    """Empty for songs that are on no album. An album that is named by disc loses the disc."""
    titles = [", ".join(file.tags["album"]) for file in album.files if "album" in file.tags]
    if len(set(titles)) > 1:
        titles = [without_disc(title) for title in titles]
    return commonest(titles)


def artist_of(album: Album, various: str = VARIOUS_ARTISTS) -> str:
    """Its album artist, or else the artist of nearly all its tracks. `various` stands for a sampler's."""
    album_artist = _of_most(first(file.tags, "albumartist") for file in album.files)
    if album_artist:
        return album_artist
    artists = [without_guests(first(file.tags, "artist")) for file in album.files if "artist" in file.tags]
    if not artists:
        return ""
    key, count = Counter(folded([artist]) for artist in artists).most_common(1)[0]
    if count <= _ONE_ARTISTS_SHARE * len(artists) or any(is_compilation(file.tags) for file in album.files):
        return various
    return commonest(artist for artist in artists if folded([artist]) == key)


def year_of_album(album: Album) -> str:
    return _of_most(year_of(first(file.tags, "date")) for file in album.files)


def release_id_of(album: Album) -> str:
    return _of_most(first(file.tags, "musicbrainz_albumid").lower() for file in album.files)


def commonest(values: Iterable[str]) -> str:
    """Empty if there are none. A tie does not go by the order of the files, which moving them changes."""
    counts = Counter(values)
    return min(counts, key=lambda value: (-counts[value], len(value), value), default="")


def _of_most(values: Iterable[str]) -> str:
    """The value of at least half of the files that have one; else empty."""
    given = [value for value in values if value]
    value = commonest(given)
    return value if 2 * given.count(value) >= len(given) else ""


def has_place_on_album(tags: Tags) -> bool:
    """Whether a file's tags say which album it is on, and where."""
    return not is_placeholder(first(tags, "album")) and bool(first(tags, "tracknumber"))
