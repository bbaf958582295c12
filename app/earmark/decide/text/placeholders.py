"""Names that a ripper made up, told from real ones that only look like it."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache

from earmark.model.fields import DATE_FIELDS, NUMBER_FIELDS
from earmark.model.tags import Tags, first, folded, without_blanks

Siblings = Callable[[], Sequence[Tags]]  # the tags of a file's folder, or a reference's release, when they are needed
ENOUGH_SIBLINGS = 40  # to tell whether "Untitled" or track 0 is meant; a folder of thousands says no more

# "Track 01", "AudioTrack_7", "Piste 3".
_NUMBERED = re.compile(
    r"(audio ?)?(track|title|titel|piste|pista|traccia|faixa|spur|трек|дорожка)[\s_#-]*\d+", re.IGNORECASE
)
_NEVER_REAL = re.compile(
    r"no (artist|album)|new (artist|album|title)|artist"
    r"|[<\[(]?unknown ?(artist|album|title|track)[>\])]?( \(.*\))?"  # "[Unknown Artist]", "Unknown Album (3/12/2009)"
    r"|[<\[(]unknown[>\])]"
    # As rippers and players say it in other languages, perhaps with the date of the rip.
    r"|(unbekannte[rs] (interpret|künstler|album)|(artiste|album|interprète) inconnu|(artista|album) sconosciuto"
    r"|(artista|intérprete|[aá]lbum) descon(ocido|hecido)|onbekende? (artiest|album)|nieznany (wykonawca|album)"
    r"|неизвестный (исполнитель|альбом|диск)|未知(艺术家|歌手|专辑|唱片集))( \(.*\))?"
    r"|unknown \([\d\s/.:apm-]+\)"  # "Unknown (3/12/2009 1:02 PM)"
    r"|[\s_-]*"  # nothing, or only dashes
    r"|[\s?_-]{4,}",  # "????", where the letters were lost
    re.IGNORECASE,
)
_SOMETIMES_REAL = re.compile(r"untitled|no title|album|title|unknown( \(.*\))?|[\s?_-]+", re.IGNORECASE)
_ANY_PLACEHOLDER = re.compile("|".join(each.pattern for each in (_NUMBERED, _NEVER_REAL, _SOMETIMES_REAL)), re.I)
_NO_GENRES = frozenset({"other", "unknown", "genre", "none", "default", "(null)", "<unknown>", "unknown genre", ""})
_NO_DATE = re.compile(r"[0 /.:T-]*|0*1|0001-01-01.*|-1|9999|65535|unknown|none|year|null|\?+", re.IGNORECASE)
_CACHED_NAMES = 4096  # an album's files share most of theirs
_FIELDS_WITH_PLACEHOLDERS = ("title", "artist", "album", "albumartist")

# A ripper numbers every track, so a "Track 10" is believed only among this many real titles on its album.
_FEWEST_REAL_TITLES = 3
_REAL_SHARE_FOR_NUMBERED = 0.8  # of the album's other tracks
_REAL_SHARE_FOR_UNTITLED = 0.5  # the same for an "Untitled", which artists choose more often


@lru_cache(_CACHED_NAMES)
def is_placeholder(text: str) -> bool:
    """Whether, on its own, it looks made up, as "Track 01" does. An empty text is one too."""
    return bool(_ANY_PLACEHOLDER.fullmatch(text.strip()))


def is_no_genre(text: str) -> bool:
    return text.strip().lower() in _NO_GENRES


def _is_zero(text: str) -> bool:
    return not text.strip("0 ")


_SAYS_NOTHING: dict[str, Callable[[str], object]] = {
    **dict.fromkeys(_FIELDS_WITH_PLACEHOLDERS, is_placeholder),
    **dict.fromkeys(NUMBER_FIELDS, _is_zero),
    **dict.fromkeys(DATE_FIELDS, _NO_DATE.fullmatch),
    "genre": is_no_genre,
}


def placeholders_in(tags: Tags, siblings: Siblings = tuple) -> set[str]:
    """The fields that are there, and say nothing: a made-up name, the year 0000, the genre "Other", track 0.

    A track 0 is real where it is the only one, beside its album's numbered tracks.
    """
    found = set()
    for name, values in tags.items():
        says_nothing = _SAYS_NOTHING.get(name)
        if says_nothing and (not values or says_nothing(values[0])) and all(map(says_nothing, values)):
            found.add(name)
    if not found:
        return found
    found = {name for name in found if not _is_meant(name, tags, siblings)}
    return found - {"tracknumber"} if "tracknumber" in found and _is_a_hidden_track(tags, siblings) else found


def without_placeholders(tags: Tags, siblings: Siblings = tuple) -> Tags:
    """The tags without the fields that say nothing."""
    gaps = placeholders_in(tags, siblings)
    return {name: values for name, values in tags.items() if name not in gaps} if gaps else tags


def _is_a_hidden_track(tags: Tags, siblings: Siblings) -> bool:
    if is_placeholder(first(tags, "album")):
        return False
    disc = (folded(tags["album"]), first(tags, "discnumber"))
    numbered = [each for each in siblings() if "tracknumber" in each]
    tracks = [each for each in numbered if (folded(each.get("album", [])), first(each, "discnumber")) == disc]
    zeros = sum(_is_zero(first(each, "tracknumber")) for each in tracks)
    return zeros <= 1 and len(tracks) > zeros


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
    other_tracks = [each for each in siblings() if folded(each.get("album", [])) == album_key]
    itself = next((each for each in other_tracks if _is_one_track(each, tags)), None)
    if itself is not None:
        other_tracks.remove(itself)
    real_count = sum(not is_placeholder(first(each, "title")) for each in other_tracks)
    if _NUMBERED.fullmatch(title):
        return real_count >= max(_FEWEST_REAL_TITLES, _REAL_SHARE_FOR_NUMBERED * len(other_tracks))
    return real_count >= _REAL_SHARE_FOR_UNTITLED * len(other_tracks)


def _is_one_track(stored: Tags, seen: Tags) -> bool:
    """Whether these are one file's tags. Those that are seen may lack its guesses, or have their junk taken out."""
    return all(stored.get(name) == seen[name] for name in ("title", "tracknumber", "discnumber") if name in seen)
