"""The lines of the list: files, the albums that they belong to, and the tracks that those lack."""

import os
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from earmark.decide.albums.completeness import gaps_in, tracks_lacking
from earmark.decide.albums.description import artist_of, title_of, year_of_album
from earmark.model.albums import Album, AlbumFile, Release
from earmark.model.changes.draft import Draft
from earmark.model.changes.edits import COVER
from earmark.model.collection import Presence
from earmark.model.language import tr, trn
from earmark.model.suggestions import Source
from earmark.model.tags import Cover, Tags
from earmark.model.verdict import Status
from earmark.store.collection.listing import LOOSE, File, folder_and_name
from earmark.wording.reasons import in_words
from earmark.workflows.collection.entries import Entry

_MOST_MISSING = 99
_PLACE_LETTERS = 24
_SAMPLED = 200  # of an album's files, for its name
_SOURCES = {Source.EAR: tr("Library"), Source.MUSICBRAINZ: "MusicBrainz", Source.ACOUSTID: "AcoustID"}


class Row(Entry):
    """A file, with its place in the list."""

    __slots__ = ("_is_drafted", "album", "is_listed", "key", "order", "ordered_by")

    def __init__(self, file: File, album: "AlbumLine", draft: Draft) -> None:
        super().__init__(file, draft)
        self.album = album
        self.key = self.order = ""  # its place among the lines, and the part of that which its column gives
        self.ordered_by = -1
        self.is_listed = False  # it passes the filter
        self._is_drafted: bool | None = None

    def take(self, draft: Draft) -> None:
        super().take(draft)
        self.ordered_by, self._is_drafted = -1, None

    @property
    def location(self) -> str:
        return self.file.location

    @property
    def folder(self) -> str:
        return os.path.dirname(self.file.location)  # noqa: PTH120 - a tenth of the time

    @property
    def is_drafted(self) -> bool:
        if self._is_drafted is None:
            self._is_drafted = super().is_drafted
        return self._is_drafted

    @property
    def is_pending(self) -> bool:
        return self.will_be_fixed or self.is_drafted

    def origin_of(self, name: str) -> str:
        """What changed this field, if that was not one of the sources."""
        suggestion = self.draft.suggestions.get(name)
        return in_words(suggestion.reason) if suggestion else ""

    @property
    def cover(self) -> Cover | Path | None:
        """The one that it has or would get, or a file that holds it."""
        verdict = self.verdict
        if self.draft.cover or COVER in self.draft.removals:
            return self.draft.cover
        if verdict.file_tags.has_cover:
            return verdict.path if self.file.presence == Presence.HERE else None
        best = verdict.best
        if not best or self.file.marks.is_left_alone:
            return None
        return best.cover or (best.reference.path if best.reference and best.reference.has_cover else None)


class Missing(NamedTuple):
    tags: Tags
    key: str


class Summary(NamedTuple):
    name: str
    tracks: str
    source: str
    status: Status
    missing: list[Tags]
    cover: Cover | Path | None
    place: str = ""  # its folder, unless that is named for it


class AlbumLine:
    __slots__ = ("_summary", "folder", "is_loose", "is_open", "key", "missing_lines", "name", "prefix", "rows", "shown")

    def __init__(self, name: str) -> None:
        """`name` is the collection's key for the album."""
        self.name = name
        self.folder, within_folder = folder_and_name(name)
        self.is_open = self.is_loose = within_folder == LOOSE
        self.prefix = f"{self.folder.casefold()}\0{self.is_loose:d}{name}\0"  # of its lines' keys
        self.rows: dict[int, Row] = {}
        self.shown = 0  # rows that pass the filter
        self.missing_lines: list[Missing] = []
        self.key = ""
        self._summary: Summary | None = None

    def outdate(self) -> None:
        self._summary = None

    @property
    def summary(self) -> Summary:
        self._summary = self._summary or self._summarised()
        return self._summary

    def _summarised(self) -> Summary:
        rows, folder = list(islice(self.rows.values(), _SAMPLED)), Path(self.folder)
        statuses = {row.status for row in rows}
        status = next((each for each in (Status.WAITING, Status.REVIEW, *Status) if each in statuses), Status.ERROR)
        count = trn("{count} file", "{count} files", len(self.rows))
        if self.is_loose:
            return Summary(tr("Loose files in {folder}", folder=folder.name or folder), count, "", status, [], None)

        album = Album(self.name, folder, tuple(AlbumFile(row.path, row.shown) for row in rows))
        is_named = 2 * sum("album" in row.shown for row in rows) >= len(rows)
        title = title_of(album) if is_named else ""
        names = [title or folder.name, artist_of(album, tr("Various Artists")), year_of_album(album) if title else ""]
        matches = [best for row in rows if (best := row.verdict.best)]
        release = next((best.release for best in matches if best.release), None)
        has_total = bool(release) or any("tracktotal" in row.shown for row in rows)
        missing = _missing(album, release) if has_total and len(rows) == len(self.rows) else []
        if has_total:
            have = len(matches) if release else len(self.rows)
            count = tr("{have} of {all}", have=have, all=have + len(missing))
        return Summary(
            name=" · ".join(filter(None, names)),
            tracks=count,
            source=_SOURCES.get(matches[0].source, "") if matches else "",
            status=status,
            missing=missing[:_MOST_MISSING],
            cover=next(filter(None, (row.cover for row in rows)), None),
            place=tr("in {folder}", folder=folder.name[:_PLACE_LETTERS]) if title not in self.folder else "",
        )


def _missing(album: Album, release: Release | None) -> list[Tags]:
    if release:
        return [track.tags for track in tracks_lacking(album, release)]
    return [{"discnumber": [str(gap.disc or 1)], "tracknumber": [str(gap.track)]} for gap in gaps_in(album)]


Line = Row | AlbumLine | Missing
