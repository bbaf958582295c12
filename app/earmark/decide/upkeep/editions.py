"""Which files share a folder once they are organised: one edition of an album, wherever its files now lie."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from pathlib import Path

from earmark.decide.albums.grouping import Place, albums_in, disc_of, natural_order, place_of
from earmark.decide.text.names import Says, album_title, name_key, titles_say, without_disc, without_guests
from earmark.model.albums import AlbumFile
from earmark.model.language import tr
from earmark.model.tags import first, folded, is_compilation, number_in
from earmark.model.values.dates import year_of

_ONE_ARTISTS_SHARE = 0.7  # of the tracks; with less, it is a sampler
_MOST_NAMESAKES_TRIED = 20  # for each part of an album; nobody has more editions of one
_SHORTEST_DISC = 3  # tracks; fewer that start again at 1 are strays
_DISC_AND_TRACK = re.compile(r"(\d{1,3})-(\d{2,4})(?!\d)")  # as Organise itself names files


@dataclass(frozen=True)
class Edition:
    files: list[AlbumFile]

    @cached_property
    def title(self) -> str:
        """Empty for a song that is on no album. An album that is named by disc loses the disc."""
        names = [", ".join(file.tags["album"]) for file in self.files if "album" in file.tags]
        if len(set(names)) > 1:
            names = list(map(without_disc, names))
        return commonest(names)

    @cached_property
    def year(self) -> str:
        return _of_most(map(_year_of, self.files))

    @cached_property
    def release_id(self) -> str:
        return _of_most(map(_release_id_of, self.files))

    @cached_property
    def artist(self) -> str:
        if album_artist := _of_most(first(file.tags, "albumartist") for file in self.files):
            return album_artist
        artists = [without_guests(first(file.tags, "artist")) for file in self.files if "artist" in file.tags]
        if not artists:
            return ""
        key, count = Counter(folded([each]) for each in artists).most_common(1)[0]
        if count <= _ONE_ARTISTS_SHARE * len(artists) or any(is_compilation(file.tags) for file in self.files):
            return tr("Various Artists")
        return commonest(each for each in artists if folded([each]) == key)


class _Gathering:
    """An edition whose parts are being collected from several folders."""

    def __init__(self) -> None:
        self.files: list[AlbumFile] = []
        self._year, self._release_id, self._titles = "", "", dict[Place, str]()

    def can_take(self, part: Edition) -> bool:
        if _differ(self._year, part.year) or _differ(self._release_id, part.release_id):
            return False
        titles = ((self._titles.get(place_of(file), ""), first(file.tags, "title")) for file in part.files)
        return all(titles_say(*pair) != Says.ANOTHER_SONG for pair in titles)

    def take(self, part: Edition) -> None:
        self.files += part.files
        self._year, self._release_id = self._year or part.year, self._release_id or part.release_id
        self._titles |= {place_of(file): first(file.tags, "title") for file in part.files if place_of(file).track}


def commonest(values: Iterable[str]) -> str:
    """Empty if there are none. A tie does not go by the order of the files, which moving them changes."""
    counts = Counter(values)
    return min(counts, key=lambda value: (-counts[value], len(value), value), default="")


def editions_in(files: Iterable[AlbumFile]) -> list[Edition]:
    """Each file is in one, with a disc number if its tags or its path give one. A loose song is alone in its own."""
    singles, by_name = [], defaultdict[str, list[_Gathering]](list)
    for part in sorted(_parts(files), key=lambda part: natural_order(part.files[0].path)):
        if not part.title:
            singles.append(part)
            continue
        namesakes = by_name[folded([part.artist]) + "|" + folded([without_disc(part.title)])]
        home = next((each for each in namesakes[:_MOST_NAMESAKES_TRIED] if each.can_take(part)), None)
        if not home:
            namesakes.append(home := _Gathering())
        home.take(part)
    return [Edition(each.files) for namesakes in by_name.values() for each in namesakes] + singles


def _parts(files: Iterable[AlbumFile]) -> Iterator[Edition]:
    """What each folder holds of each edition."""
    for album in albums_in(map(_with_disc, files)):
        inside = list(album.files)
        if album.is_loose or not any("album" in file.tags for file in inside):
            yield from (Edition([file]) for file in inside)
            continue
        parts = [inside]
        for telling in (_edition_note_of, _release_id_of, _year_of):
            parts = [each for part in parts for each in _split_by(telling, part)]
        yield from (Edition(_with_restarting_discs(part)) for part in parts)


def _split_by(telling: Callable[[AlbumFile], str], files: list[AlbumFile]) -> list[list[AlbumFile]]:
    """Two editions in one folder repeat each other's track numbers. Bonus tracks with another tag do not."""
    groups = defaultdict(list)
    for file in files:
        groups[telling(file)].append(file)
    places = Counter(place for place in map(place_of, files) if place.track)
    return list(groups.values()) if 1 < len(groups) <= max(places.values(), default=0) else [files]


def _with_disc(file: AlbumFile) -> AlbumFile:
    """From its folder, from an album called "Low Tide (Disc 2)", or from a name such as "2-01"."""
    album_as_folder = Path(first(file.tags, "album").replace("/", " ").replace("\0", "") or ".")
    disc = disc_of(file.path.parent) or disc_of(album_as_folder)
    named = _DISC_AND_TRACK.match(file.path.name)
    if not disc and named and int(named[2]) == number_in(file.tags, "tracknumber"):
        return AlbumFile(file.path, {"discnumber": [named[1]], "disctotal": ["2"]} | file.tags)  # at least
    return AlbumFile(file.path, {"discnumber": [str(disc)]} | file.tags) if disc else file


def _with_restarting_discs(files: list[AlbumFile]) -> list[AlbumFile]:
    """Where nothing names a disc, but the numbers count from 1 several times over with other songs, each run is one."""
    numbers = [number_in(file.tags, "tracknumber") for file in files]
    starts = [at for at, number in enumerate(numbers) if number == 1]
    runs = [numbers[start:end] for start, end in pairwise([*starts, len(files)])]
    are_whole = starts[:1] == [0] and all(run == list(range(1, len(run) + 1)) for run in runs)
    if not are_whole or len(runs) < 2 or min(map(len, runs)) < _SHORTEST_DISC:
        return files
    songs = {(number, name_key(first(file.tags, "title"))) for number, file in zip(numbers, files, strict=True)}
    if len(songs) < len(files) or any("discnumber" in file.tags for file in files):
        return files
    discs = [disc for disc, run in enumerate(runs, 1) for _ in run]
    pairs = zip(files, discs, strict=True)
    return [AlbumFile(file.path, file.tags | {"discnumber": [str(disc)]}) for file, disc in pairs]


def _edition_note_of(file: AlbumFile) -> str:
    """Such as "deluxeedition"; empty for the plain one."""
    album = without_disc(first(file.tags, "album"))
    return name_key(album).removeprefix(name_key(album_title(album)))


def _release_id_of(file: AlbumFile) -> str:
    return first(file.tags, "musicbrainz_albumid").lower()


def _year_of(file: AlbumFile) -> str:
    return year_of(first(file.tags, "date"))


def _of_most(values: Iterable[str]) -> str:
    """The value of at least half of the files that have one; else empty."""
    given = list(filter(None, values))
    value = commonest(given)
    return value if 2 * given.count(value) >= len(given) else ""


def _differ(one: str, two: str) -> bool:
    return bool(one and two) and one != two
