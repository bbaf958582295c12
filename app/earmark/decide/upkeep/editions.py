"""Which files share a folder once they are organised: one edition of an album, wherever its files now lie."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from pathlib import Path

from earmark.decide.albums.description import artist_of, release_id_of, title_of, year_of_album
from earmark.decide.albums.grouping import Place, albums_in, disc_of, natural_order, place_of
from earmark.decide.text.names import Says, album_title, name_key, titles_say, without_disc
from earmark.model.albums import Album, AlbumFile
from earmark.model.tags import first, folded, number_in
from earmark.model.values.dates import year_of

_MOST_NAMESAKES_TRIED = 20  # for each part of an album; nobody has more editions of one
_SHORTEST_DISC = 3  # tracks; fewer that start again at 1 are strays
_DISC_AND_TRACK = re.compile(r"(\d{1,3})-(\d{2,4})(?!\d)")  # as Organise itself names files


class _Gathering:
    """An edition whose parts are being collected from several folders."""

    def __init__(self) -> None:
        self.files: list[AlbumFile] = []
        self._year, self._release_id, self._titles = "", "", dict[Place, str]()

    def can_take(self, part: Album) -> bool:
        if _differ(self._year, year_of_album(part)) or _differ(self._release_id, release_id_of(part)):
            return False
        titles = ((self._titles.get(place_of(file), ""), first(file.tags, "title")) for file in part.files)
        return all(titles_say(*pair) != Says.ANOTHER_SONG for pair in titles)

    def take(self, part: Album) -> None:
        self.files += part.files
        self._year, self._release_id = self._year or year_of_album(part), self._release_id or release_id_of(part)
        self._titles |= {place_of(file): first(file.tags, "title") for file in part.files if place_of(file).track}


def editions_in(files: Iterable[AlbumFile]) -> list[Album]:
    """Each file is in one, with a disc number if its tags or its path give one. A loose song is alone in its own."""
    singles, by_name = [], defaultdict[str, list[_Gathering]](list)
    for part in sorted(_parts(files), key=lambda part: natural_order(part.files[0].path)):
        if not title_of(part):
            singles.append(part)
            continue
        namesakes = by_name[folded([artist_of(part)]) + "|" + folded([without_disc(title_of(part))])]
        home = next((each for each in namesakes[:_MOST_NAMESAKES_TRIED] if each.can_take(part)), None)
        if not home:
            namesakes.append(home := _Gathering())
        home.take(part)
    return [_album_of(each.files) for namesakes in by_name.values() for each in namesakes] + singles


def _album_of(files: list[AlbumFile]) -> Album:
    return Album(str(files[0].path), files[0].path.parent, tuple(files))


def _parts(files: Iterable[AlbumFile]) -> Iterator[Album]:
    """What each folder holds of each edition."""
    for album in albums_in(map(_with_disc, files)):
        inside = list(album.files)
        if album.is_loose or not any("album" in file.tags for file in inside):
            yield from (_album_of([file]) for file in inside)
            continue
        parts = [inside]
        for telling in (_edition_note_of, _release_id_of, _year_of):
            parts = [each for part in parts for each in _split_by(telling, part)]
        yield from (_album_of(_with_restarting_discs(part)) for part in parts)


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


def _differ(one: str, two: str) -> bool:
    return bool(one and two) and one != two
