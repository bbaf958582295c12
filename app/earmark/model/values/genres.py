"""The numbered genres of ID3v1, which ID3v2 and MP4 also refer to."""

import re
from functools import cache

_NUMBERED = re.compile(r"1?\d?\d|255|(?:\((?:\d{1,3}|RX|CR)\))+(?!\(\d).*|\(\(.*", re.ASCII)
NO_GENRE = 255


@cache
def _names() -> list[str]:
    from mutagen.id3 import TCON

    return list(TCON.GENRES)


def genre_named(number: int) -> list[str]:
    return [] if number == NO_GENRE or number < 0 else _names()[number : number + 1]


def genre_number(genres: list[str]) -> int:
    numbers = {name.casefold(): number for number, name in enumerate(_names())}
    return next((numbers[genre.casefold()] for genre in genres if genre.casefold() in numbers), NO_GENRE)


def spelled_out(genres: list[str]) -> list[str]:
    """Resolves "17", "(17)" and "(17)(RX)Garage"."""
    from mutagen.id3 import TCON

    def names_in(genre: str) -> list[str]:
        if not _NUMBERED.fullmatch(genre):  # mutagen would cut free text at a line break
            return [genre]
        return [name for name in TCON(text=[genre]).genres if name.strip() and name != "Unknown"]

    return [name for genre in genres for name in names_in(genre)]
