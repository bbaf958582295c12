"""Searches in Lucene's syntax, in which a name is never more than text."""

import re
from collections.abc import Iterable

from earmark.model.albums import AlbumFile
from earmark.model.plain_text import readable
from earmark.model.tags import first

_SPECIAL = re.compile(r'([-+&|!(){}\[\]^"~*?:\\/])')
_MOST_WORDS, _LONGEST = 14, 150


def for_release(album: str, artist: str, tracks: int = 0) -> str:
    """Any word may match, so that one slip does not lose the album."""
    clauses = [
        f"{name}:({words})" for name, text in (("release", album), ("artist", artist)) if (words := _words(text))
    ]
    return " ".join([f"+({' '.join(clauses)})", *([f"tracks:{tracks}"] if tracks else [])]) if clauses else ""


def for_barcode(barcode: str) -> str:
    return f"barcode:{_phrase(barcode)}"


def for_recordings(files: Iterable[AlbumFile], most_off_s: float) -> str:
    clauses = []
    for file in files:
        low, high = (max(0, round(1000 * (file.duration_s + off_s))) for off_s in (-most_off_s, most_off_s))
        terms = [f"+recording:{_phrase(first(file.tags, 'title'))}", f"+dur:[{low} TO {high}]"]
        terms += [f"artist:({artist})"] if (artist := _words(first(file.tags, "artist"))) else []
        clauses += [f"({' '.join(terms)})"] if "title" in file.tags else []
        clauses += [f"isrc:{_phrase(isrc)}" for isrc in file.tags.get("isrc", [])[:1]]
    return " OR ".join(clauses)


def _escaped(text: str) -> str:
    """In small letters, so that "NOT" is no operator."""
    return _SPECIAL.sub(r"\\\1", readable(text[:_LONGEST]).lower())


def _phrase(text: str) -> str:
    return f'"{_escaped(text)}"'


def _words(text: str) -> str:
    words = _escaped(text).split()[:_MOST_WORDS]
    return " ".join([word for word in words if re.search(r"\w", word)] or words)
