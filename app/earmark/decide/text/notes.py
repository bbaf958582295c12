"""Remarks on a song that shops and catalogues put behind a dash, and that look like a title there."""

import re
from functools import lru_cache

from earmark.model.tags import LONGEST_NAME

# What may follow "Live": " at the Pier", ", Oslo", " 1994".
_WHERE_OR_WHEN = r"(?: (?:at|in|from|on|em|en|desde|no|na|aus|à)\b| ?[,/;-]| \d{4}).*"
_KIND_OF_MIX = r"radio|single|album|club|extended|original|live|acoustic|instrumental|demo|mono|stereo|lp|\d+\"?"
# Each must be the whole text, as "Live Forever" and "Radio Ga Ga" are titles.
_PLAIN_NOTES = (
    r"(?:\d{4} |digital(?:ly)? )*re-?master\w*(?: (?:version|in|\d{4}))*",  # "2011 Remastered Version"
    r"\d+(?:st|nd|rd|th) anniversary.*",
    rf"(?:live|ao vivo|en vivo|en directo|recorded(?: live)?)(?:{_WHERE_OR_WHEN})?",
    r"(?:mtv )?unplugged|acoustic|ac[uú]stico|instrumental|karaoke|demo(?: \d{4})?|mono|stereo|reprise|a ?capp?ella",
    r"bonus(?: track)?|explicit|clean|sped up|slowed(?: ?[+&] ?reverb)?|re-?recorded|b-side.*",
    rf"(?:(?:{_KIND_OF_MIX}) )*(?:edit|version|mix|remix)(?: \d{{4}})?",  # "Extended Club Mix"
    r"(?:part|pt\.?|teil|take|chapter) (?:\d+|[ivx]+|one|two|three)",
    r"(?:feat\.|ft\.|featuring) .*",
    r"from [\"“'‘].*|from .*\b(?:soundtrack|film|series|musical)",  # 'From "Low Tide"', "From the Film"
    r"[ivx]+\. .*",  # a movement, as in "II. Adagio"
)
_PLAIN_NOTE = re.compile("|".join(_PLAIN_NOTES), re.IGNORECASE)
# Any words that end in a kind of version: "Ida Marsh Remix", "Harbour Sessions 2004".
_CREDITED_NOTE = re.compile(
    r".*\b(?:re-?master\w*|(?:re)?mix|rmx|re-?work|edit|versi[oó]n|edition|sessions?)(?: \d{4})?", re.IGNORECASE
)
_CACHED_TEXTS = 2048  # each part of a name is asked about several times
_BRACKETS = re.compile(r" ?[(\[][^()\[\]]*[)\]]")


@lru_cache(_CACHED_TEXTS)
def is_plain_note(text: str) -> bool:
    """Whether it is a remark on a song, such as "2011 Remaster" or "Live at the Pier", and so no title."""
    return bool(_PLAIN_NOTE.fullmatch(_outside_brackets(text)))


@lru_cache(_CACHED_TEXTS)
def could_be_note(text: str) -> bool:
    """Whether it is a plain note or one like "Ida Marsh Remix", which might as well be a title with its version."""
    return is_plain_note(text) or bool(_CREDITED_NOTE.fullmatch(_outside_brackets(text)))


def _outside_brackets(text: str) -> str:
    """The text without what is in brackets; or, if that is all of it, without the brackets themselves."""
    text = text[:LONGEST_NAME]
    outside = (_BRACKETS.sub("", text) if ")" in text or "]" in text else text).strip()
    return outside or text.strip("()[] ")
