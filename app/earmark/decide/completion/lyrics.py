"""Which of a service's records holds a song's words, and which songs have none."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from earmark.decide.text.names import (
    album_title,
    are_one_name,
    are_other_versions,
    artists_in,
    lead_artist,
    name_key,
    parts_of,
)
from earmark.decide.text.voices import voices_named_in
from earmark.model.completion import Lyrics
from earmark.model.tags import Tags, first

MOST_OFF_S = 2.5  # LRCLIB's own 2 s, and the rounding of its lengths
_TIME = r"\d{1,3}:\d\d(?:[.:]\d{1,3})?"
_TIMES = re.compile(rf"\[{_TIME}\] ?|<{_TIME}> ?")  # of a line, or of a word
_TIMED_LINE = re.compile(rf"^\[{_TIME}\]", re.MULTILINE)
_HEADING = re.compile(r"\[(?:ar|ti|al|au|by|re|ve|id|la|tool|length|offset|#):.*\]", re.IGNORECASE)
_NO_WORDS = re.compile(r"\W*(?:(?:this song is an )?instrumental\W*)?", re.IGNORECASE)


class _Rank(NamedTuple):
    """Sorts the best record first."""

    lacks_wanted_times: bool
    is_on_another_album: bool
    off_s: float


def is_instrumental(path: Path, tags: Tags) -> bool:
    """Whether its title, file name, album, folder or genre says so. A song may itself be called "Karaoke"."""
    title = parts_of(first(tags, "title"))
    *words_before, last_word = title.main.split() or [""]
    if _says_so(" ".join(title.notes)) or (words_before and last_word.casefold() == "instrumental"):
        return True
    if _says_so(f"{title.main} {first(tags, 'artist')}"):
        return False
    return _says_so(" ".join([path.stem, path.parent.name, first(tags, "album"), *tags.get("genre", ())]))


def best_record(tags: Tags, duration_s: float, records: Iterable[Lyrics], *, wants_times: bool) -> Lyrics | None:
    """Of those whose names and length agree, and that have words or say that there are none."""
    album = name_key(album_title(first(tags, "album")))

    def rank(record: Lyrics) -> _Rank:
        return _Rank(
            lacks_wanted_times=wants_times and not record.timed and not record.is_instrumental,
            is_on_another_album=name_key(album_title(record.album)) != album,
            off_s=abs(record.duration_s - duration_s),
        )

    agreeing = [_tidied(each) for each in records if _agrees(tags, duration_s, each)]
    return min((each for each in agreeing if each.plain or each.is_instrumental), key=rank, default=None)


def _says_so(text: str) -> bool:
    return "instrumental" in voices_named_in(text)


def _agrees(tags: Tags, duration_s: float, record: Lyrics) -> bool:
    title, artist = first(tags, "title"), first(tags, "artist")
    if abs(record.duration_s - duration_s) > MOST_OFF_S or not (record.title and record.artist):
        return False
    is_its_title = are_one_name(parts_of(title).main, parts_of(record.title).main)
    if not is_its_title or are_other_versions(title, record.title):
        return False
    names = (record.artist, *artists_in(record.artist))
    return any(are_one_name(own, name) for own in (artist, lead_artist(artist)) for name in names)


def _tidied(record: Lyrics) -> Lyrics:
    """With no times in its plain text, and no timed text that lacks them. "[Instrumental]" is no lyrics."""
    text = record.plain or record.timed
    lines = [_TIMES.sub("", line).strip() for line in text.split("\n") if not _HEADING.fullmatch(line)]
    plain = "\n".join(lines).strip()
    if record.is_instrumental or _NO_WORDS.fullmatch(plain):
        is_said = record.is_instrumental or _says_so(plain)
        return record._replace(is_instrumental=is_said, plain="", timed="")
    return record._replace(plain=plain, timed=record.timed if _TIMED_LINE.search(record.timed) else "")
