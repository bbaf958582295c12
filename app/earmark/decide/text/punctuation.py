"""The marks that set a piece of a name apart, and cutting such a piece out."""

import re

# Pieces for building regular expressions.
OPEN = r"[(\[{【（]"
CLOSE = r"[)\]}】）]"
DASH = "[-–—|~•]"  # with the signs that video titles use for one

PARTED = re.compile(" [-–—] ")  # the dash in "Artist - Title"
SPACES = re.compile("[ \t\r\n\xa0]{2,}|[\t\r\n]")  # what should be one plain space

# Spaces, underscores and dashes that stand alone. A dash that touches a word, as in "-ism", belongs to it.
_LOOSE_START = rf"^(?:[\s_]|{DASH}(?=\s))+"
_LOOSE_END = rf"(?<![\s_])(?:[\s_]|(?<=[\s_]){DASH})+$"
_LOOSE_ENDS = re.compile(f"{_LOOSE_START}|{_LOOSE_END}")


def cut_out(pattern: re.Pattern[str], text: str) -> str:
    """The text without what the pattern finds, and without the dashes and spaces that this leaves behind."""
    rest, cuts = pattern.subn(" ", text)
    if not cuts:
        return text
    trimmed = _LOOSE_ENDS.sub("", rest)
    return SPACES.sub(" ", trimmed)
