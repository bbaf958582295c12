"""The marks that set a piece of a name apart, and cutting such a piece out."""

import re
from collections import defaultdict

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


def any_of(*hints: str) -> re.Pattern[str]:
    """A pattern that finds any of these texts. They are grouped by their first sign, which halves a search's time."""
    rests: dict[str, list[str]] = defaultdict(list)
    for hint in hints:
        rests[re.escape(hint[0])].append(re.escape(hint[1:]))
    return re.compile("|".join(f"{sign}(?:{'|'.join(each)})" for sign, each in rests.items()))


def cut_out(pattern: re.Pattern[str], text: str) -> str:
    """The text without what the pattern finds, and without the dashes and spaces that this leaves behind."""
    rest, cuts = pattern.subn(" ", text)
    if not cuts:
        return text
    trimmed = _LOOSE_ENDS.sub("", rest)
    return SPACES.sub(" ", trimmed)
