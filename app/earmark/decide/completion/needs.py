"""What a file lacks, and which of its fields Complete may write."""

from collections.abc import Iterable
from pathlib import Path

from earmark.decide.completion.lyrics import is_instrumental
from earmark.decide.text.placeholders import is_no_genre, is_placeholder
from earmark.model.completion import Lack, Song, Wish
from earmark.model.tags import FileTags, Tags, first

_PEOPLE = ("composer", "lyricist", "conductor", "performer")


def lacks_of(path: Path, file_tags: FileTags) -> frozenset[Lack]:
    """For counting. A file with one credit has credits, though Complete may well find more."""
    tags = file_tags.tags
    has_names = not (is_placeholder(first(tags, "title")) or is_placeholder(first(tags, "artist")))
    is_lacking = {
        Lack.COVER: not file_tags.has_cover,
        Lack.GENRE: is_gap(tags, "genre"),
        Lack.CREDITS: has_no_credits(tags),
        Lack.LYRICS: has_names and is_gap(tags, "lyrics") and not is_instrumental(path, tags),
        Lack.LOUDNESS: is_gap(tags, "r128_track_gain" if seems_opus(path, tags) else "replaygain_track_gain"),
    }
    return frozenset(lack for lack, is_so in is_lacking.items() if is_so)


def is_gap(tags: Tags, name: str) -> bool:
    """Whether the field is missing, blank, or a genre such as "Other"."""
    values = tags.get(name, ())
    return all(map(is_no_genre, values)) if name == "genre" else not any(value.strip() for value in values)


def has_no_credits(tags: Tags) -> bool:
    return all(is_gap(tags, name) for name in _PEOPLE)


def seems_opus(path: Path, tags: Tags) -> bool:
    """Without looking inside. Measuring it will tell."""
    return path.suffix.lower() == ".opus" or "r128_track_gain" in tags


def wished_fields(song: Song, names: Iterable[str], wish: Wish) -> list[str]:
    """Those of the fields that the wish covers: the gaps, or all if they are to be replaced."""
    return [name for name in names if song.is_wanted and (wish.replaces or is_gap(song.tags, name))]


def open_fields(song: Song, names: Iterable[str], wish: Wish) -> list[str]:
    """Those of the fields that may be written. What the person typed stays, even if all else is replaced."""
    return [name for name in wished_fields(song, names, wish) if name not in song.closed]
