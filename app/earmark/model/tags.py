"""Tags, and changes to them."""

import re
import unicodedata
from dataclasses import dataclass, field

# Field name to values. A missing field has no key; in a request to write, an empty list removes the field.
Tags = dict[str, list[str]]

FIELD_LABELS = {
    "title": "Title",
    "artist": "Artist",
    "album": "Album",
    "albumartist": "Album artist",
    "tracknumber": "Track",
    "tracktotal": "Tracks",
    "discnumber": "Disc",
    "disctotal": "Discs",
    "date": "Date",
    "originaldate": "Original date",
    "genre": "Genre",
    "composer": "Composer",
    "isrc": "ISRC",
    "label": "Label",
    "compilation": "Compilation",
    "titlesort": "Title sort name",
    "artistsort": "Artist sort name",
    "albumsort": "Album sort name",
    "albumartistsort": "Album artist sort name",
    "composersort": "Composer sort name",
    "musicbrainz_trackid": "MusicBrainz recording",
    "musicbrainz_releasetrackid": "MusicBrainz track",
    "musicbrainz_albumid": "MusicBrainz release",
    "musicbrainz_releasegroupid": "MusicBrainz release group",
    "musicbrainz_artistid": "MusicBrainz artist",
    "musicbrainz_albumartistid": "MusicBrainz album artist",
    "acoustid_id": "AcoustID",
}
FIELDS = tuple(FIELD_LABELS)
NUMBER_FIELDS = frozenset({"tracknumber", "tracktotal", "discnumber", "disctotal"})

_PLACEHOLDER = re.compile(
    r"(audio ?)?(track|title|titel|piste|pista|traccia|faixa|spur|трек|дорожка)[\s_#-]*\d+"
    r"|untitled|no (title|artist|album)|(new )?(artist|album|title)"
    r"|[<\[(]?unknown( (artist|album|title|track))?[>\])]?( \(.*\))?|[\s?_-]*",
    re.IGNORECASE,
)


@dataclass(frozen=True, slots=True)
class Change:
    old: list[str]
    new: list[str]


@dataclass(frozen=True, slots=True)
class Cover:
    """A front cover: JPEG or PNG."""

    data: bytes
    mime: str


@dataclass(frozen=True, slots=True)
class FileTags:
    """What a file says of itself. `repairs` holds the true reading of fields stored in a legacy code page."""

    tags: Tags
    repairs: Tags = field(default_factory=dict)
    has_cover: bool = False


def first(tags: Tags, name: str) -> str:
    return tags[name][0] if tags.get(name) else ""


def is_placeholder(text: str) -> bool:
    """Whether a ripper made the text up, as in "Track 01"."""
    return _PLACEHOLDER.fullmatch(text.strip()) is not None


def folded(values: list[str]) -> str:
    """The values without case, accents, spaces or punctuation, for asking whether two names mean the same."""
    text = unicodedata.normalize("NFKD", " ".join(values)).casefold()
    return "".join(filter(str.isalnum, text)) or text


def same_values(name: str, old: list[str], new: list[str]) -> bool:
    """Unicode normal form, outer spaces and leading zeros make no difference."""
    return old == new or [_canonical(name, value) for value in old] == [_canonical(name, value) for value in new]


def _canonical(name: str, value: str) -> str:
    value = unicodedata.normalize("NFC", value).strip()
    return value.lstrip("0") if name in NUMBER_FIELDS else value


def changes_between(current: Tags, wanted: Tags) -> dict[str, Change]:
    """What must change for `current` to agree with `wanted`. Fields that `wanted` lacks stay as they are."""
    return {
        name: Change(old, new)
        for name, new in wanted.items()
        if not same_values(name, old := current.get(name, []), new)
    }
