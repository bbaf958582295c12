"""The rule that an album stays one album: what holds it together changes in all its files, or in none."""

from collections.abc import Iterator, Sequence

from earmark.decide.merge.mending import ALBUM_FIELDS, Mending
from earmark.decide.text.names import album_title, lead_artist, name_key, same_album, same_artist
from earmark.decide.text.placeholders import without_placeholders
from earmark.model.suggestions import CATALOGUES, Source
from earmark.model.tags import Tags, first
from earmark.model.values.dates import year_of


def touches_an_album(file: Mending) -> bool:
    return bool(file.sure) and not file.sure.keys().isdisjoint(ALBUM_FIELDS)


def as_stored(file: Mending) -> Tags:
    """The file's real tags before any change."""
    return without_placeholders(file.facts.tags, file.siblings)


def splits_in(album: Sequence[Mending]) -> Iterator[tuple[Mending, str]]:
    """Each file and field whose change would leave the album less in agreement than it is.

    A file that the ear or a catalogue finds to be another's song, or from another album, leaves this one rightly.
    """
    before = {file: as_stored(file) for file in album}
    staying = [file for file in album if "album" in before[file] and not _leaves(file, before[file])]
    is_by_one = len({name_key(lead_artist(first(file.real, "artist"))) for file in staying} - {""}) <= 1
    for name in ALBUM_FIELDS:
        changing = [file for file in staying if name in file.sure]
        if not changing or (name == "date" and not is_by_one):  # a sampler's songs each have their own year
            continue
        if any(_is_decided_elsewhere(file, name) for file in changing):
            continue
        old = {_value_of(before[file], name) for file in staying}
        new = {_value_of(file.real, name) for file in staying}
        if len(new) > len(old) or len(new - {""}) > max(1, len(old - {""})):
            yield from ((file, name) for file in changing)


def album_key_of(file: Mending) -> str:
    """What the files of a folder share that will name one album; empty for a file that names none."""
    return name_key(album_title(first(file.real, "album")))


def _leaves(file: Mending, before: Tags) -> bool:
    """Whether the lead finds it to be someone else's song, or from another album."""
    changed = {each.field for each in file.lead.suggestions} if file.lead.is_sure else set()
    if "artist" in changed and "artist" in before and not same_artist(before["artist"], file.real.get("artist", [""])):
        return True
    return "album" in changed and not same_album(before, file.real) and not _was_only_junk(file, before)


def _was_only_junk(file: Mending, before: Tags) -> bool:
    """Whether the new name of its album is what is left of the old one."""
    return bool(album_key_of(file)) and album_key_of(file) in name_key(first(before, "album"))


def _is_decided_elsewhere(file: Mending, name: str) -> bool:
    """Whether a catalogue, which decides on whole albums itself, or the person, by editing a reference, wants it."""
    source = file.sure[name].source
    reference = file.lead.candidates[0].reference if source == Source.EAR else None
    return source in CATALOGUES or bool(reference and name in (reference.overruled or ()))


def _value_of(tags: Tags, name: str) -> str:
    return year_of(first(tags, name)) if name == "date" else "\0".join(tags.get(name, ()))
