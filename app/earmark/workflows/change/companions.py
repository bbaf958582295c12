"""The files that go where their music goes."""

import os
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from earmark.decide.albums.grouping import album_folder
from earmark.decide.editing.file_names import safe
from earmark.model.changes.edits import Move
from earmark.workflows.files.discover import is_left_out, is_music_name

_PICTURES = (".jpg", ".jpeg", ".png", ".webp", ".gif", ".bmp", ".tif", ".tiff")
_OF_A_SONG = (*_PICTURES, ".lrc", ".srt", ".cdg", ".wvc", ".txt", ".cue", ".log")
_OF_AN_ALBUM = (
    *_PICTURES, ".cue", ".log", ".nfo", ".txt", ".pdf", ".accurip", ".sfv", ".md5", ".ffp", ".m3u", ".m3u8", ".pls",
)  # fmt: skip
_COVER = re.compile(r"(cover|folder|front|back|album|albumart.*|artwork)\.(jpe?g|png|webp|gif)", re.IGNORECASE)
_ARTWORK = re.compile(r"(album ?)?art(work)?s?|covers?|scans?|booklet|images?|pictures|photos", re.IGNORECASE)


def companions(leaving: dict[Path, Path]) -> list[Move]:
    """The moves of all that goes with music of one album folder, given where each of its files goes."""
    of_songs = list(song_companions(leaving))
    taken = {move.path for move in of_songs}
    return of_songs + [move for move in _album_companions(leaving) if move.path not in taken]


def song_companions(leaving: dict[Path, Path]) -> Iterator[Move]:
    """The moves of lyrics and the like that are named after a song, unless a song of that name stays."""
    songs = {(path.parent, stem): path for path in reversed(leaving) for stem in (path.stem, path.name)}
    for folder in dict.fromkeys(path.parent for path in leaving):
        paths = _paths_in(folder)
        staying = {path.stem for path in paths if is_music_name(path.name) and path not in leaving}
        for path in paths:
            song, suffix = songs.get((folder, path.stem)), path.suffix.lower()
            if not song or suffix not in _OF_A_SONG or path.stem in staying or _COVER.fullmatch(path.name):
                continue
            if path.is_file():
                yield Move(path, leaving[song].with_name(leaving[song].stem + suffix), follows=(song,))


def _album_companions(leaving: dict[Path, Path]) -> Iterator[Move]:
    """A cover goes once all of the music does. The rest goes only if the music stays together."""
    top, songs = album_folder(next(iter(leaving)).parent), tuple(leaving)
    listed = {folder: _paths_in(folder) for folder in dict.fromkeys([top, *sorted({path.parent for path in leaving})])}
    everything = [path for paths in listed.values() for path in paths]
    if any(is_music_name(path.name) and path not in leaving for path in everything):
        return
    homes = Counter(target.parent for target in leaving.values())
    home, stays_together = homes.most_common(1)[0][0], len(homes) == 1
    names = Counter(path.name.casefold() for path in everything)
    for folder, paths in listed.items():
        inner_folders = {path for path in paths if path not in leaving and path not in listed and path.is_dir()}
        with_music = set(filter(_holds_music, inner_folders))
        for path in paths:
            is_namesake = folder != top and names[path.name.casefold()] > 1  # as each disc's "cover.jpg" is
            prefix = f"{folder.name} " if is_namesake else ""
            if path in inner_folders:
                if stays_together and _ARTWORK.fullmatch(path.name) and path not in with_music:
                    for each in _files_in(path):
                        yield Move(each, home / (prefix + path.name) / each.relative_to(path), follows=songs)
            elif _COVER.fullmatch(path.name) or (stays_together and not with_music and _is_of_an_album(path)):
                yield Move(path, home / (safe(prefix + path.stem) + path.suffix), follows=songs)


def _is_of_an_album(path: Path) -> bool:
    return path.suffix.lower() in _OF_AN_ALBUM and path.is_file()


def _paths_in(folder: Path) -> list[Path]:
    """Links are left out: they stay where they are, and are pointed anew."""
    return [path for name in listing(folder) if not (path := folder / name).is_symlink()]


def listing(folder: Path) -> list[str]:
    with suppress(OSError):
        return sorted(os.listdir(folder))  # noqa: PTH208
    return []


def _files_in(folder: Path) -> list[Path]:
    return [Path(inner, name) for inner, _, names in os.walk(folder) for name in sorted(names)]


def _holds_music(folder: Path) -> bool:
    return not is_left_out(folder) and any(any(map(is_music_name, names)) for *_, names in os.walk(folder))
