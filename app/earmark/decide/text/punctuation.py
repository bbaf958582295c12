"""The marks that set a piece of a name apart, and cutting such a piece out."""

import re

OPEN, CLOSE, DASH = r"[(\[{【]", r"[)\]}】]", "[-–—|~•]"
PARTED = re.compile(" [-–—] ")
_LOOSE_ENDS = re.compile(rf"^(?:[\s_]|{DASH}(?=\s))+|(?<![\s_])(?:[\s_]|(?<=[\s_]){DASH})+$")
SPACES = re.compile("[ \t\r\n\xa0]{2,}|[\t\r\n]")


def cut_out(pattern: re.Pattern[str], text: str) -> str:
    """The text without what the pattern finds, and without the dashes and spaces that this leaves behind."""
    left, count = pattern.subn(" ", text)
    return SPACES.sub(" ", _LOOSE_ENDS.sub("", left)) if count else text
