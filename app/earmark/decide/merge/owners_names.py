"""A catalogue's names, put so that they take nothing from the owner's and make no second artist in a player."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from earmark.decide.text.names import Says, same_artist, titles_say
from earmark.decide.text.scripts import as_typed, differ_in_script
from earmark.model.tags import Tags, first

# For each credit, the fields that describe the same artists.
_ABOUT = {
    "artist": ("artists", "artistsort", "musicbrainz_artistid"),
    "albumartist": ("albumartistsort", "musicbrainz_albumartistid"),
}
_OF_A_PERFORMANCE = (
    "composer",
    "composersort",
    "conductor",
    "performer",
    "lyricist",
    "work",
    "movement",
    "movementnumber",
    "movementtotal",
)
_UNKNOWN = "[unknown]"
# What MusicBrainz writes where there is no name. A band such as "[spunge]" has brackets too, so they are listed.
_STAND_IN = re.compile(
    r"\[(unknown|anonymous|traditional|no artist|dialogue|data|data track|untitled|silence|disney|theatre|soundtrack"
    r"|(christmas|classical) music|nature sounds|church chimes|language instruction|news report)\]",
    re.IGNORECASE,
)

Spellings = Mapping[str, list[str]]  # for a catalogue's credit, how the owner writes it


def usual_spellings(files: Iterable[tuple[Tags, Tags]]) -> Spellings:
    """How most of an album's files write each of its credits. Each gives what it is offered, and its own tags."""
    counts: Counter[tuple[str, tuple[str, ...]]] = Counter()
    for offered, own in files:
        counts.update((credit, tuple(values)) for credit, values in _owners_spellings(offered, own).items())
    return {credit: list(values) for (credit, values), _ in reversed(counts.most_common())}


def _owners_spellings(offered: Tags, own: Tags) -> Spellings:
    """The credits that the file has too, though perhaps in another script or with another hyphen."""
    spellings: dict[str, list[str]] = {}
    for name in _ABOUT:
        if name in offered and name in own:
            credit, as_written = offered[name][0], " ".join(own[name])
            if as_typed(credit) == as_typed(as_written) or differ_in_script(credit, as_written):
                spellings.setdefault(credit, own[name])
    return spellings


def in_owners_words(offered: Tags, own: Tags, played_by: Sequence[str] = (), beside: Spellings | None = None) -> Tags:
    """The tags to offer a file whose real tags are `own`. `beside` is how the album's other files spell its artists."""
    tags = _without_stand_ins(offered, own)
    tags = _respelled(tags, own, {**(beside or {}), **_owners_spellings(tags, own)})
    for name in ("title", "album"):
        if name in tags and name in own and as_typed(tags[name][0]) == as_typed(own[name][0]):
            tags[name] = own[name]
    if _credits_the_composer(tags, own, played_by):
        tags |= {name: own[name] for name in _OF_A_PERFORMANCE if name in own}
        if "artist" in own and not same_artist(own["artist"], tags["artist"]):
            tags = _without_credit(tags, "artist") | {"artist": own["artist"]}
    return tags


def _without_stand_ins(offered: Tags, own: Tags) -> Tags:
    """One such as "[traditional]" may fill a gap. "[unknown]" says nothing at all."""
    tags = dict(offered)
    for name in ("title", *_ABOUT):
        value = first(tags, name)
        if value.lower() == _UNKNOWN or (name in own and _STAND_IN.fullmatch(value)):
            tags = _without_credit(tags, name)
    return tags


def _respelled(offered: Tags, own: Tags, spellings: Spellings) -> Tags:
    """Where the owner has no spelling, the keyboard's, as that is what the rest of a collection mostly has."""
    tags = dict(offered)
    for name in _ABOUT.keys() & offered.keys():
        credit = offered[name][0]
        is_in_own_script = name in own and differ_in_script(credit, " ".join(own[name]))
        tags[name] = own[name] if is_in_own_script else spellings.get(credit, [as_typed(credit)])
    if "artists" in tags and "artist" in tags:  # servers list these in place of the artist, so they must be in it
        credit = " ".join(tags["artist"])
        names = [each if each in credit else _spelling_of(each, spellings) for each in tags.pop("artists")]
        if all(each in credit for each in names):
            tags["artists"] = names
    return tags


def _spelling_of(name: str, spellings: Spellings) -> str:
    return spellings[name][0] if name in spellings else as_typed(name)


def _credits_the_composer(offered: Tags, own: Tags, played_by: Sequence[str]) -> bool:
    """Whether the track's artist only wrote the music, as on a classical release, and the file is not mis-tagged."""
    if "artist" not in offered:
        return False
    _, _, album_performers = first(offered, "albumartist").partition("; ")  # "Composer; Orchestra, Conductor"
    performers = [name for name in (*played_by, *album_performers.split(", ")) if name]
    if "artist" in own and any(same_artist(own["artist"], [name]) for name in performers):
        return True
    names_the_composer = "composer" in own and same_artist(own["composer"], offered["artist"])
    is_another_song = titles_say(first(own, "title"), first(offered, "title")) == Says.ANOTHER_SONG
    return names_the_composer or (bool(played_by) and not is_another_song)


def _without_credit(tags: Tags, name: str) -> Tags:
    dropped = (name, *_ABOUT.get(name, ()))
    return {field: values for field, values in tags.items() if field not in dropped}
