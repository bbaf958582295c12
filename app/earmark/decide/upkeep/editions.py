"""Which files share a folder once they are organised: one edition of an album, wherever its files now lie."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from earmark.decide.albums.description import artist_of, release_id_of, title_of, year_of_album
from earmark.decide.albums.grouping import Place, albums_in, most_at_one_place, natural_order, place_of
from earmark.decide.text.names import Says, album_title, name_key, titles_say, without_disc
from earmark.decide.text.paths.folders import disc_of
from earmark.model.albums import Album, AlbumFile
from earmark.model.tags import first, folded, number_in
from earmark.model.values.dates import year_of

_MOST_NAMESAKES_TRIED = 20  # for each part of an album; nobody has more editions of one
_SHORTEST_DISC = 3  # tracks; fewer that start again at 1 are strays
_DISC_AND_TRACK = re.compile(r"(?P<disc>\d{1,3})-(?P<track>\d{2,4})(?!\d)")  # as Organise itself names files


class _Gathering:
    """An edition whose parts are being collected from several folders."""

    def __init__(self) -> None:
        self.files: list[AlbumFile] = []
        self._year = ""
        self._release_id = ""
        self._title_at: dict[Place, str] = {}

    def can_take(self, part: Album) -> bool:
        """Whether the part has no other year or release id, and no other song at a place that is taken."""
        if _differ(self._year, year_of_album(part)) or _differ(self._release_id, release_id_of(part)):
            return False
        for file in part.files:
            known_title = self._title_at.get(place_of(file), "")
            if titles_say(known_title, first(file.tags, "title")) == Says.ANOTHER_SONG:
                return False
        return True

    def take(self, part: Album) -> None:
        self.files += part.files
        self._year = self._year or year_of_album(part)
        self._release_id = self._release_id or release_id_of(part)
        for file in part.files:
            place = place_of(file)
            if place.track:
                self._title_at[place] = first(file.tags, "title")


def editions_in(files: Iterable[AlbumFile]) -> list[Album]:
    """The editions that the files make up. A song that names no album is alone in its own.

    Each file is in one, with a disc number if its tags or its path give one.
    """
    singles = []
    by_name: dict[str, list[_Gathering]] = defaultdict(list)
    for part in sorted(_parts(files), key=lambda part: natural_order(part.files[0].path)):
        title = title_of(part)
        if not title:
            singles.append(part)
            continue
        artist_key, title_key = folded([artist_of(part)]), folded([without_disc(title)])
        namesakes = by_name[f"{artist_key}|{title_key}"]
        edition = next((each for each in namesakes[:_MOST_NAMESAKES_TRIED] if each.can_take(part)), None)
        if edition is None:
            edition = _Gathering()
            namesakes.append(edition)
        edition.take(part)
    editions = [_album_of(edition.files) for namesakes in by_name.values() for edition in namesakes]
    return editions + singles


def _album_of(files: list[AlbumFile]) -> Album:
    path = files[0].path
    return Album(key=str(path), folder=path.parent, files=tuple(files))


def _parts(files: Iterable[AlbumFile]) -> Iterator[Album]:
    """What each folder holds of each edition. A loose file is a part by itself."""
    for album in albums_in(map(_with_disc, files)):
        is_named = any("album" in file.tags for file in album.files)
        if album.is_loose or not is_named:
            for file in album.files:
                yield _album_of([file])
            continue
        parts = [list(album.files)]
        for mark_of in (_edition_note_of, _release_id_of, _year_of):
            parts = [smaller for part in parts for smaller in _split_by(mark_of, part)]
        for part in parts:
            yield _album_of(_with_restarting_discs(part))


def _split_by(mark_of: Callable[[AlbumFile], str], files: list[AlbumFile]) -> list[list[AlbumFile]]:
    """The files split by a mark of their edition, if that yields editions; else all together.

    Two editions in one folder repeat each other's track numbers. Bonus tracks with another tag do not.
    """
    by_mark = defaultdict(list)
    for file in files:
        by_mark[mark_of(file)].append(file)
    if len(by_mark) > 1 and most_at_one_place(files) >= len(by_mark):
        return list(by_mark.values())
    return [files]


def _with_disc(file: AlbumFile) -> AlbumFile:
    """The file with the disc of its folder, of an album called "Low Tide (Disc 2)", or of a name such as "2-01".

    Its own tags count first.
    """
    album_as_folder = Path(first(file.tags, "album").replace("/", " ").replace("\0", "") or ".")
    disc = disc_of(file.path.parent) or disc_of(album_as_folder)
    if disc:
        return AlbumFile(file.path, {"discnumber": [str(disc)]} | file.tags)
    in_name = _DISC_AND_TRACK.match(file.path.name)
    if in_name and int(in_name["track"]) == number_in(file.tags, "tracknumber"):
        # Such a name shows that there are at least two discs, and the total keeps the disc in the new name.
        return AlbumFile(file.path, {"discnumber": [in_name["disc"]], "disctotal": ["2"]} | file.tags)
    return file


def _with_restarting_discs(files: list[AlbumFile]) -> list[AlbumFile]:
    """The files with disc numbers, if none has one and they count from 1 several times over, with other songs."""
    if any("discnumber" in file.tags for file in files):
        return files
    discs = _runs_from_one(files)
    if len(discs) < 2 or any(len(disc) < _SHORTEST_DISC for disc in discs):
        return files
    songs = {(number_in(file.tags, "tracknumber"), name_key(first(file.tags, "title"))) for file in files}
    if len(songs) < len(files):  # a second copy, not a second disc
        return files
    numbered = []
    for number, disc in enumerate(discs, 1):
        numbered += [AlbumFile(file.path, file.tags | {"discnumber": [str(number)]}) for file in disc]
    return numbered


def _runs_from_one(files: list[AlbumFile]) -> list[list[AlbumFile]]:
    """The files in runs that are each numbered 1, 2, 3 and so on; empty if any file does not fit in."""
    runs: list[list[AlbumFile]] = []
    for file in files:
        number = number_in(file.tags, "tracknumber")
        if number == 1:
            runs.append([file])
        elif runs and number == len(runs[-1]) + 1:
            runs[-1].append(file)
        else:
            return []
    return runs


def _edition_note_of(file: AlbumFile) -> str:
    """What its album's name says of the edition, such as "deluxeedition"; empty for the plain one."""
    album = without_disc(first(file.tags, "album"))
    return name_key(album).removeprefix(name_key(album_title(album)))


def _release_id_of(file: AlbumFile) -> str:
    return first(file.tags, "musicbrainz_albumid").lower()


def _year_of(file: AlbumFile) -> str:
    return year_of(first(file.tags, "date"))


def _differ(value: str, other: str) -> bool:
    """Whether both are known, and not the same."""
    return bool(value and other) and value != other
