"""Names that a ripper made up, told from real ones that only look like it."""

import re
from collections.abc import Callable, Sequence

from earmark.model.tags import Tags, first, folded, without_blanks

Siblings = Callable[[], Sequence[Tags]]  # the tags of a file's folder, or a reference's release, when they are needed

# "Track 01", "AudioTrack_7", "Piste 3".
_NUMBERED = re.compile(
    r"(audio ?)?(track|title|titel|piste|pista|traccia|faixa|spur|трек|дорожка)[\s_#-]*\d+", re.IGNORECASE
)
_NEVER_REAL = re.compile(
    r"no (artist|album)|new (artist|album|title)|artist"
    r"|[<\[(]?unknown (artist|album|title|track)[>\])]?( \(.*\))?"  # "[Unknown Artist]", "Unknown Album (3/12/2009)"
    r"|[<\[(]unknown[>\])]"
    r"|unknown \([\d\s/.:apm-]+\)"  # "Unknown (3/12/2009 1:02 PM)"
    r"|[\s_-]*"  # nothing, or only dashes
    r"|[\s?_-]{4,}",  # "????", where the letters were lost
    re.IGNORECASE,
)
_SOMETIMES_REAL = re.compile(r"untitled|no title|album|title|unknown( \(.*\))?|[\s?_-]+", re.IGNORECASE)
_FIELDS_WITH_PLACEHOLDERS = ("title", "artist", "album", "albumartist")

# A ripper numbers every track, so a "Track 10" is believed only among this many real titles on its album.
_FEWEST_REAL_TITLES = 3
_REAL_SHARE_FOR_NUMBERED = 0.8  # of the album's other tracks
_REAL_SHARE_FOR_UNTITLED = 0.5  # the same for an "Untitled", which artists choose more often


def is_placeholder(text: str) -> bool:
    """Whether, on its own, it looks made up, as "Track 01" does. An empty text is one too."""
    text = text.strip()
    return bool(_NUMBERED.fullmatch(text) or _NEVER_REAL.fullmatch(text) or _SOMETIMES_REAL.fullmatch(text))


def real_tags(tags: Tags, siblings: Siblings = tuple) -> Tags:
    """The tags without blanks and placeholders. One such as "Untitled" stays if the other tags show it is meant."""
    kept = without_blanks(tags)
    for name in _FIELDS_WITH_PLACEHOLDERS:
        has_placeholder = any(map(is_placeholder, kept.get(name, ())))
        if has_placeholder and not _is_meant(name, tags, siblings):
            kept[name] = [value for value in kept[name] if not is_placeholder(value)]
    return {name: values for name, values in kept.items() if values}


def _is_meant(name: str, tags: Tags, siblings: Siblings) -> bool:
    """Whether a field that looks made up is real. Only a title or an album can be, and only by a real artist."""
    if name not in ("title", "album"):
        return False
    text = first(tags, name).strip()
    if _NEVER_REAL.fullmatch(text) or is_placeholder(first(tags, "artist")):
        return False
    if name == "album":
        return _is_album_meant(text, tags)
    return _is_title_meant(text, tags, siblings)


def _is_album_meant(album: str, tags: Tags) -> bool:
    """Whether MusicBrainz names the album so, or the file is otherwise well tagged."""
    if "musicbrainz_albumid" in tags:
        return True
    is_well_tagged = "tracknumber" in tags and not is_placeholder(first(tags, "title"))
    return is_well_tagged and album.lower() not in ("unknown", "album", "title")


def _is_title_meant(title: str, tags: Tags, siblings: Siblings) -> bool:
    """Whether MusicBrainz names the track so, the title has a note, or enough of its album has real titles."""
    if "musicbrainz_trackid" in tags:
        return True
    if title.endswith(")") and not _NUMBERED.match(title):  # as in "Unknown (To You)"
        return True
    if is_placeholder(first(tags, "album")):
        return False
    album_key = folded(tags["album"])
    other_tracks = [each for each in siblings() if each != tags and folded(each.get("album", [])) == album_key]
    real_count = sum(not is_placeholder(first(each, "title")) for each in other_tracks)
    if _NUMBERED.fullmatch(title):
        return real_count >= max(_FEWEST_REAL_TITLES, _REAL_SHARE_FOR_NUMBERED * len(other_tracks))
    return real_count >= _REAL_SHARE_FOR_UNTITLED * len(other_tracks)
