"""Names that a ripper made up, told from real ones that only look like it."""

import re
from collections.abc import Callable, Sequence

from earmark.model.tags import Tags, first, folded, without_blanks

Siblings = Callable[[], Sequence[Tags]]  # the tags of a file's folder, or a reference's release, when they are needed

_NUMBERED = re.compile(
    r"(audio ?)?(track|title|titel|piste|pista|traccia|faixa|spur|трек|дорожка)[\s_#-]*\d+", re.IGNORECASE
)
_NEVER_REAL = re.compile(
    r"no (artist|album)|new (artist|album|title)|artist|[<\[(]?unknown (artist|album|title|track)[>\])]?( \(.*\))?"
    r"|[<\[(]unknown[>\])]|unknown \([\d\s/.:apm-]+\)|[\s_-]*|[\s?_-]{4,}",
    re.IGNORECASE,
)
_SOMETIMES_REAL = re.compile(r"untitled|no title|album|title|unknown( \(.*\))?|[\s?_-]+", re.IGNORECASE)
_NAMED = ("title", "artist", "album", "albumartist")


def is_placeholder(text: str) -> bool:
    """Whether, on its own, it looks made up, as "Track 01" does."""
    text = text.strip()
    return any(pattern.fullmatch(text) for pattern in (_NUMBERED, _NEVER_REAL, _SOMETIMES_REAL))


def real_tags(tags: Tags, siblings: Siblings = tuple) -> Tags:
    """Without blanks and placeholders."""
    kept = without_blanks(tags)
    for name in _NAMED:
        if any(map(is_placeholder, kept.get(name, ()))) and not _is_meant(name, tags, siblings):
            kept[name] = [value for value in kept[name] if not is_placeholder(value)]
    return {name: values for name, values in kept.items() if values}


def _is_meant(name: str, tags: Tags, siblings: Siblings) -> bool:
    text = first(tags, name).strip()
    if name not in ("title", "album") or _NEVER_REAL.fullmatch(text) or is_placeholder(first(tags, "artist")):
        return False
    if name == "album":
        is_placed = "tracknumber" in tags and not is_placeholder(first(tags, "title"))
        return "musicbrainz_albumid" in tags or (is_placed and text.lower() not in ("unknown", "album", "title"))
    if "musicbrainz_trackid" in tags or (text.endswith(")") and not _NUMBERED.match(text)):
        return True
    if is_placeholder(first(tags, "album")):
        return False
    album = folded(tags["album"])
    others = [each for each in siblings() if each != tags and folded(each.get("album", [])) == album]
    real = sum(not is_placeholder(first(each, "title")) for each in others)
    return real >= max(3, 0.8 * len(others)) if _NUMBERED.fullmatch(text) else 2 * real >= len(others)
