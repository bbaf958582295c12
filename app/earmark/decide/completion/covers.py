"""Which of the pictures that an album has is its cover, and when a new one would be no gain."""

from earmark.decide.albums.description import artist_of
from earmark.model.albums import Album
from earmark.model.completion import Picture
from earmark.model.tags import is_various

_MUCH_LARGER = 2  # times the side; the smaller is then a thumbnail beside it


def is_the_albums(album: Album, files_with_it: int, files_with_any: int) -> bool:
    """Whether an embedded cover is the whole album's. On a home-made sampler, a song has that of its own album."""
    is_a_sampler = is_various(artist_of(album))
    return files_with_it > files_with_any / 2 and (files_with_it > 1 or not is_a_sampler)


def is_much_larger(side: int, than: Picture) -> bool:
    return side > _MUCH_LARGER * than.side


def better_of(inside: Picture | None, beside: Picture | None) -> Picture | None:
    """The one in the album's files, unless the one in its folder is much larger."""
    if inside and beside and is_much_larger(beside.side, inside):
        return beside
    return inside or beside
