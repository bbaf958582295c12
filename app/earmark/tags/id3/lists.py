"""Several values where players read only one: they get them joined, and a companion frame keeps them apart.

ID3v2.3 has room for one value in any frame. In 2.4 only the artists are joined, as many players show just the first.
"""

from earmark.model.fields import FRAME_TOO, TABLE
from earmark.model.values.formats import JOINED_IDS
from earmark.tags.keymap import Stored

# Picard's frame, which media servers read too. It serves as the artist's companion unless it is in use as a field.
ARTISTS = "txxx:artists"
_ARTIST, _ARTIST_LIST = "tpe1", "txxx:artistlist"
UNJOINED = frozenset({"comm", "uslt", "tmcl"})
_COMPANIONS = {
    field.keys.id3.split("|")[0].lower(): f"txxx:{field.name}s"
    for field in TABLE
    if not field.name.endswith(("tracknumber", "discnumber", "total", "date", "_trackid", "artists"))
    and field.keys.id3.lower() not in UNJOINED
    and FRAME_TOO not in field.traits
} | {_ARTIST: _ARTIST_LIST}
KEYS = frozenset(_COMPANIONS.values()) | {ARTISTS}


def joined(values: list[str]) -> str:
    """With Picard's slash, unless a name has one."""
    return ("; " if any("/" in value for value in values) else "/").join(values)


def with_lists(stored: Stored) -> Stored:
    """A companion counts only while it agrees: another tagger may have changed the frame since."""
    names = stored.get(ARTISTS, [])
    if names[1:] and _ARTIST_LIST not in stored and stored.get(_ARTIST) == [joined(names)]:
        stored = {_ARTIST_LIST if key == ARTISTS else key: values for key, values in stored.items()}
    lists = {key: stored.get(companion, []) for key, companion in _COMPANIONS.items() if key in stored}
    return stored | {key: values for key, values in lists.items() if values[1:] and stored[key] == [joined(values)]}


def for_version(updates: Stored, stored: Stored, version: int) -> Stored:
    result = dict(updates)
    for key, values in updates.items():
        must_join = (version == 3 or key == _ARTIST) and len(values) > 1 and key not in UNJOINED
        if must_join and key not in KEYS and not key.startswith("txxx:full"):
            result[key] = [joined(values)]
        companion = _COMPANIONS.get(key)
        if companion and must_join and not ("musicbrainz" in key and JOINED_IDS.fullmatch("/".join(values))):
            result[companion] = values
        elif companion and companion in stored:
            result[companion] = []
    if (_ARTIST in updates or ARTISTS in updates) and (_ARTIST_LIST in result or _ARTIST_LIST in stored):
        names = result.get(_ARTIST_LIST, stored.get(_ARTIST_LIST, []))
        is_in_use = updates.get(ARTISTS, stored.get(ARTISTS))
        result |= {_ARTIST_LIST: names} if is_in_use else {ARTISTS: names, _ARTIST_LIST: []}
    return result
