"""Searches in Lucene's syntax, in which a name is never more than text."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

from earmark.model.albums import SearchTerms
from earmark.model.plain_text import readable

_SPECIAL = re.compile(r'([-+&|!(){}\[\]^"~*?:\\/])')
_MOST_WORDS, _LONGEST = 14, 150
_MOST_NEAR_WORDS = 4  # each is costly to the server
_SHORTEST_NEAR_WORD = 4  # letters; a shorter word is near to any other
_BOTH_NAMES_BOOST = 4  # so that no album is lost among those that have only its artist, or only its title


def for_release(album: str, artist: str, tracks: int = 0) -> str:
    """Any word may match, so that one slip does not lose the album. Those with both names come first.

    "Artist - Album", in either order, may be given as the album.
    """
    clauses = [
        f"{name}:({words})" for name, text in (("release", album), ("artist", artist)) if (words := _words(text))
    ]
    if not clauses:
        return ""
    before, dash, after = album.partition(" - ")
    readings = [(after, before), (before, after)] if dash else [(album, artist)]
    wishes = [
        f"(+release:({_words(title)}) +artist:({_words(name)}))^{_BOTH_NAMES_BOOST}"
        for title, name in readings
        if _words(title) and _words(name)
    ]
    return " ".join([f"+({' '.join(clauses)})", *wishes, *([f"tracks:{tracks}"] if tracks else [])])


def without_groups(query: str, groups: Iterable[str]) -> str:
    return " ".join([query, *(f"-rgid:{_phrase(group)}" for group in groups)])


def for_barcode(barcode: str) -> str:
    return f"barcode:{_phrase(barcode)}"


def for_songs(songs: Iterable[SearchTerms], most_off_s: float) -> str:
    """Title, artist and length must all agree, so that cover versions take no room. Each artist is named once."""
    by_artist: dict[str, list[str]] = defaultdict(list)
    by_code = []
    for song in songs:
        if song.title and song.artist:
            by_artist[_phrase(song.artist)].append(f"(+recording:{_phrase(song.title)} {_length(song, most_off_s)})")
        by_code += _by_code(song)
    clauses = [f"(+artist:{artist} +({' '.join(titles)}))" for artist, titles in by_artist.items()]
    return " OR ".join([*clauses, *by_code])


def for_titles(songs: Iterable[SearchTerms], most_off_s: float) -> str:
    """By anyone, though the artist that is named comes first."""
    clauses = []
    for song in songs:
        if song.title:
            artist = f" artist:({words})" if (words := _words(song.artist)) else ""
            clauses.append(f"(+recording:{_phrase(song.title)} {_length(song, most_off_s)}{artist})")
        clauses += _by_code(song)
    return " OR ".join(clauses)


def for_misspelled_songs(songs: Sequence[SearchTerms], most_off_s: float) -> str:
    """Either the title or the artist must be right."""
    clauses = [for_titles(songs, most_off_s)]
    for song in songs:
        if song.artist and (near := _near_words(song.title)):
            clauses.append(f"(+artist:{_phrase(song.artist)} +recording:({near}) {_length(song, most_off_s)})")
    return " OR ".join(filter(None, clauses))


def _by_code(song: SearchTerms) -> list[str]:
    return [f"isrc:{_phrase(song.isrc)}"] if song.isrc else []


def _length(song: SearchTerms, most_off_s: float) -> str:
    low, high = (max(0, round(1000 * (song.duration_s + off_s))) for off_s in (-most_off_s, most_off_s))
    return f"+dur:[{low} TO {high}]"


def _escaped(text: str) -> str:
    """In small letters, so that "NOT" is no operator."""
    return _SPECIAL.sub(r"\\\1", readable(text[:_LONGEST]).lower())


def _phrase(text: str) -> str:
    return f'"{_escaped(text)}"'


def _words(text: str) -> str:
    words = _escaped(text).split()[:_MOST_WORDS]
    return " ".join([word for word in words if re.search(r"\w", word)] or words)


def _near_words(text: str) -> str:
    """Its longest words, each in any near spelling."""
    words = ["".join(filter(str.isalnum, word)) for word in text[:_LONGEST].lower().split()]
    longest = sorted(words, key=len, reverse=True)[:_MOST_NEAR_WORDS]
    return " ".join(f"{word}~" for word in longest if len(word) >= _SHORTEST_NEAR_WORD)
