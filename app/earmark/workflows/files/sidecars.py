"""What lies beside a music file and speaks of it: a cue sheet, or the album's cover."""

import os
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from earmark import system
from earmark.decide.albums.grouping import album_folder
from earmark.decide.text.code_pages import repairs_for
from earmark.decide.text.names import album_title, name_key
from earmark.model.errors import FileError
from earmark.model.stamp import Stamp
from earmark.model.tags import Cover, first, folded
from earmark.tags import cue_sheet
from earmark.tags.cue_sheet import CueTrack
from earmark.tags.reading import read_cover
from earmark.tags.source import open_regular
from earmark.tags.tag import cover_from
from earmark.workflows.files.discover import is_music_name
from earmark.workflows.files.reading import stamp_of, tags_beside

_COVERS = tuple(f"{name}.{kind}" for name in ("cover", "folder", "front", "album") for kind in ("jpg", "jpeg", "png"))
_MOST_COVER_BYTES = 8_000_000  # a scan of the booklet does not belong in every track
_MOST_SHEETS = 50  # that are tried for each file, besides one of its own name


@dataclass(frozen=True, slots=True)
class _Listing:
    cover: str = ""
    sheets: dict[str, str] = field(default_factory=dict)  # by their names without case and suffix
    music: frozenset[str] = frozenset()  # folded stems, where there are sheets
    music_count: int = 0


class _Sheet(NamedTuple):
    tracks: list[CueTrack]
    by_file: dict[str, list[CueTrack]]  # by folded stem
    names_one_file: bool


def cue_tracks(path: Path) -> list[CueTrack]:
    """The tracks that a cue sheet in its folder places in this file, in order."""
    listing = _listing_of(path.parent)
    stems = (path.stem.casefold(), path.name.casefold())
    namesakes = [listing.sheets[stem] for stem in stems if stem in listing.sheets]
    for name in dict.fromkeys([*namesakes, *islice(listing.sheets.values(), _MOST_SHEETS)]):
        sheet = _sheet_at(path.parent / name)
        own = sheet.by_file.get(folded([path.stem]), [])
        is_orphan = sheet.names_one_file and listing.music.isdisjoint(sheet.by_file)
        if is_orphan and (name in namesakes or listing.music_count == 1):
            own = sheet.tracks
        if own:
            return sorted(own, key=lambda each: each.start_s)
    return []


def cover_beside(path: Path) -> Path | None:
    """Only where the folder is one album: a picture in Downloads is nobody's cover."""
    for folder in dict.fromkeys((path.parent, album_folder(path.parent))):
        if name := _listing_of(folder).cover:
            albums = [name_key(album_title(first(tags, "album"))) for tags in tags_beside(path)]
            is_one_album = len(albums) < 2 or (len(set(albums) - {""}) == 1 and 2 * albums.count("") < len(albums))
            return folder / name if is_one_album else None
    return None


def cover_of(path: Path) -> Cover | None:
    """In the file, or else beside it. The file may also be a picture itself."""
    if path.suffix in (".jpg", ".png"):
        return _picture_in(path)
    if system.host.is_only_online(path):
        return None
    with suppress(FileError):
        if cover := read_cover(path):
            return cover
    beside = cover_beside(path)
    return _picture_in(beside) if beside else None


def _picture_in(path: Path) -> Cover | None:
    data = _read(path, _MOST_COVER_BYTES)
    return cover_from(data) if data.startswith((b"\xff\xd8\xff", b"\x89PNG")) else None


def _sheet_at(path: Path) -> _Sheet:
    with suppress(FileError):
        return _sheet(path, stamp_of(path))
    return _Sheet([], {}, names_one_file=False)


@lru_cache(2 * _MOST_SHEETS)
def _sheet(path: Path, _stamp: Stamp) -> _Sheet:
    """The track list of a mix teaches nothing: its parts are cut and faded."""
    data = _read(path, cue_sheet.MOST_BYTES)
    tracks = [] if cue_sheet.MADE_BY_US.encode() in data[:40] else cue_sheet.parse_cue(data)
    keys = {name: _keys_of(name) for name in {track.file for track in tracks}}
    by_file = defaultdict(list)
    for track in tracks:
        for key in keys[track.file]:
            by_file[key].append(track)
    return _Sheet(tracks, dict(by_file), names_one_file=len(keys) == 1)


def _keys_of(name: str) -> set[str]:
    """A sheet often names the WAV that the FLAC was made from, and in its own code page."""
    readings = [name, *repairs_for({"title": [name]}).get("title", [])]
    return {folded([each.rpartition(".")[0] or each]) for each in readings}


def _read(path: Path, most_bytes: int) -> bytes:
    with suppress(OSError, FileError), open_regular(path) as file:
        if os.fstat(file.fileno()).st_size <= most_bytes:
            return file.read(most_bytes)
    return b""


def _listing_of(folder: Path) -> _Listing:
    with suppress(OSError, FileError):
        return _listed(folder, stamp_of(folder))
    return _Listing()


@lru_cache(8)
def _listed(folder: Path, _stamp: Stamp) -> _Listing:
    """Worked out once for a folder, as each of its files asks."""
    names = sorted(os.listdir(folder))  # noqa: PTH208
    by_lower_case = {name.lower(): name for name in names}
    cover = next((by_lower_case[each] for each in _COVERS if each in by_lower_case), "")
    sheets = {name[: -len(".cue")].casefold(): name for name in names if name.lower().endswith(".cue")}
    music = [folded([Path(name).stem]) for name in names if is_music_name(name)] if sheets else []
    return _Listing(cover, sheets, frozenset(music), len(music))
