"""What an album's tracks can tell of each other's gaps. They must all agree, and a guess has no say."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from earmark.decide.albums.description import VARIOUS_ARTISTS
from earmark.decide.albums.grouping import most_at_one_place, place_of
from earmark.decide.text.names import lead_artist, name_key, without_guests
from earmark.decide.text.notes import could_be_note
from earmark.decide.text.punctuation import PARTED
from earmark.model.albums import AlbumFile
from earmark.model.tags import first, is_compilation, is_various
from earmark.model.values.dates import parse_date

_SPLIT_AN_ALBUM = ("albumartist", "date", "musicbrainz_albumid")  # so that one recognised track must speak for all
_FEWEST_WITNESSES = 2  # files; one track may be a stray from a namesake album
_SHARE_TO_FILL = 0.5  # of an album's files must have a name or a year, for it to fill a gap
_FEWEST_ON_A_SAMPLER = 3  # artists; two may be a split single, or namesakes
_SHARE_OF_ITS_ARTIST = 0.75  # of the tracks; the rest are then guests' on that artist's album


class Track(NamedTuple):
    file: AlbumFile  # with only real tags
    guessed: Collection[str] = ()
    recognised: Collection[str] = ()  # fields that the ear or a catalogue has just given it


class Fill(NamedTuple):
    index_of_track: int
    field: str
    values: list[str]


def fills_for(tracks: Sequence[Track], fields: Sequence[str]) -> Iterator[Fill]:
    """The value for each gap in these fields that the other tracks agree on."""
    files = [track.file for track in tracks]
    is_a_sampler = any(is_compilation(file.tags) for file in files) or len(_lead_artists(files)) > 1
    files_at = Counter(map(place_of, files))
    for name in fields:
        lacking = [index for index, file in enumerate(files) if name not in file.tags]
        if not lacking or (is_a_sampler and name in ("artist", "date", "genre")):  # each song has its own
            continue
        values = _agreed(tracks, name)
        for index in lacking if values else ():
            file = files[index]
            place = place_of(file)
            has_its_own_place = bool(place.track) and files_at[place] == 1
            is_on_it = (has_its_own_place or not place.track) if "album" in file.tags else has_its_own_place
            if is_on_it and _fits(file, name, values):
                yield Fill(index, name, values)


def album_artist_for(tracks: Sequence[Track], *, is_alone: bool) -> str:
    """The album artist without which players would split the album; empty if it needs none, or none can be told.

    `is_alone` says that the album is most of its folder, and so no gathering of namesakes among downloads.
    """
    files = [track.file for track in tracks]
    are_all_named = all("artist" in file.tags and "album" in file.tags for file in files)
    if not are_all_named or any("albumartist" in file.tags for file in files):
        return ""
    credits = {name_key(" ".join(file.tags["artist"])) for file in files}
    if len(credits) < 2 or most_at_one_place(files) > 1:
        return ""
    is_numbered = all("tracknumber" in file.tags for file in files)
    names = Counter(without_guests(first(file.tags, "artist")) for file in files)
    # An artist who is credited alone somewhere, so that "Salt & Rope" is never cut in two.
    for name, _ in names.most_common(_FEWEST_ON_A_SAMPLER):
        own_count = sum(is_by(file, [name]) for file in files)
        if own_count == len(files) or (is_numbered and is_alone and own_count >= _SHARE_OF_ITS_ARTIST * len(files)):
            return name
    tracks_by = _lead_artists(files)
    is_a_sampler = len(tracks_by) >= _FEWEST_ON_A_SAMPLER and 2 * max(tracks_by.values()) <= len(files)
    return VARIOUS_ARTISTS if is_a_sampler and is_numbered and is_alone else ""


def are_one_date(dates: list[str]) -> bool:
    """Whether they differ only in how much they say, as "1994" and "1994-03-07" do."""
    fullest = max(dates, key=len, default="")
    return all(fullest.startswith(date) for date in dates)


def _agreed(tracks: Sequence[Track], name: str) -> list[str]:
    """The commonest spelling of the value that every track with the field has; empty if they differ or are too few."""
    having = [track for track in tracks if name in track.file.tags]
    witnesses = [track for track in having if name not in track.guessed]
    is_recognised = name in _SPLIT_AN_ALBUM and any(name in track.recognised for track in witnesses)
    share = 0 if name in ("albumartist", "genre") else _SHARE_TO_FILL
    if not is_recognised and len(witnesses) < max(_FEWEST_WITNESSES, share * len(tracks)):
        return []
    counts = Counter(tuple(track.file.tags[name]) for track in witnesses)
    all_values = {tuple(track.file.tags[name]) for track in having}
    if name == "date":
        dates = [parse_date(values[0]) for values in all_values]
        do_agree = all(dates) and are_one_date(dates)
    else:
        do_agree = len({name_key(" ".join(values)) for values in all_values}) == 1
    return list(counts.most_common(1)[0][0]) if do_agree else []


def _fits(file: AlbumFile, name: str, values: list[str]) -> bool:
    """Whether nothing in the file points to someone else."""
    if name == "albumartist":
        return is_various(values[0]) or is_by(file, values)
    if name != "artist":
        return True
    album_artist = first(file.tags, "albumartist")
    is_on_their_album = not album_artist or name_key(album_artist) == name_key(lead_artist(values[0]))
    return is_on_their_album and not _may_name_its_artist(first(file.tags, "title"))


def _may_name_its_artist(title: str) -> bool:
    """Whether it could be "Artist - Title", which "Salt - Live" is not."""
    parts = PARTED.split(title, maxsplit=1)
    return len(parts) == 2 and not could_be_note(parts[1])


def _lead_artists(files: Sequence[AlbumFile]) -> Counter[str]:
    return Counter(name_key(lead_artist(first(file.tags, "artist"))) for file in files if "artist" in file.tags)


def is_by(file: AlbumFile, artist: list[str]) -> bool:
    """Whether that is the file's artist, perhaps with guests."""
    credit = first(file.tags, "artist")
    return name_key(" ".join(artist)) in map(name_key, (credit, without_guests(credit), lead_artist(credit)))
