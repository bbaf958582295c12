"""The lines of the list: files, the albums that they belong to, and the tracks that those lack."""

from collections import Counter
from pathlib import Path
from typing import NamedTuple

from earmark.decide.albums.hints import usual
from earmark.decide.editing.drafts import shown_changes, tags_to_be
from earmark.model.albums import Release
from earmark.model.changes.draft import Draft
from earmark.model.changes.edits import COVER
from earmark.model.language import tr, trn
from earmark.model.tags import Cover, Tags, after_changes, exact_changes, first, is_compilation, number_in
from earmark.model.values.dates import year_of
from earmark.model.verdict import Source, Status, Verdict
from earmark_engine.audio.encoding import Encoding

_MOST_MISSING = 99
_PLACE_LETTERS = 24
_SAMPLED = 200  # of an album's files, for its name
_SOURCES = {Source.LIBRARY: tr("Library"), Source.MUSICBRAINZ: "MusicBrainz", Source.ONLINE: "AcoustID"}


class Row:
    __slots__ = (
        "album", "changes", "draft", "encoding", "folder", "is_drafted", "is_flagged", "is_listed", "key", "order",
        "ordered_by", "path", "shown", "ticked", "verdict", "words",
    )  # fmt: skip

    def __init__(self, verdict: Verdict, album: "AlbumLine", draft: Draft, *, ticked: bool) -> None:
        self.verdict, self.album, self.ticked = verdict, album, ticked
        self.path, self.folder = str(verdict.path), str(verdict.path.parent)
        self.is_flagged = bool(verdict.flags)
        self.encoding: Encoding | None = None  # read only when a column or a search needs it
        self.key = self.order = ""  # its place among the lines, and the part of that which its column gives
        self.is_listed = False  # it passes the filter
        self.take(draft)

    def take(self, draft: Draft) -> None:
        verdict, self.draft = self.verdict, draft
        self.ordered_by = -1
        self.changes = shown_changes(verdict, draft)
        self.shown = after_changes(verdict.tags, self.changes) if self.changes else verdict.tags
        self.is_drafted = bool(draft) and bool(
            exact_changes(verdict.tags, draft.values) or draft.cover or draft.removals or draft.name
        )
        values = [verdict.flags, *(each for name, each in verdict.tags.items() if name != "lyrics")]
        values += [change.new for change in self.changes.values()]
        self.words = "\n".join([self.path, verdict.reason, *(text for each in values for text in each)]).casefold()

    @property
    def will_be_fixed(self) -> bool:
        return self.ticked and self.verdict.status == Status.FIXABLE

    @property
    def is_pending(self) -> bool:
        return self.is_drafted or self.will_be_fixed

    @property
    def to_be(self) -> Tags:
        """As the file would be if all were saved now."""
        if self.will_be_fixed or not self.verdict.changes:
            return self.shown
        return tags_to_be(self.verdict, self.draft, ticked=False) if self.draft else self.verdict.tags

    @property
    def cover(self) -> Cover | Path | None:
        """The one that it has or would get, or a file that holds it."""
        verdict = self.verdict
        if self.draft.cover or COVER in self.draft.removals:
            return self.draft.cover
        if verdict.file_tags.has_cover or not (best := verdict.best):
            return verdict.path if verdict.file_tags.has_cover else None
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
        """`name` is an album's key: its folder, a bar, and what tells it from others there."""
        self.name, self.folder = name, name[: name.rfind("|")].removesuffix("|")
        self.is_open = self.is_loose = name.endswith("|*")
        self.prefix = f"{self.folder.casefold()}\0{self.is_loose:d}{name}\0"  # of its lines' keys
        self.rows: dict[Path, Row] = {}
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
        rows = [row for row, _ in zip(self.rows.values(), range(_SAMPLED), strict=False)]
        statuses = {row.verdict.status for row in rows}
        status = next((each for each in (Status.WAITING, Status.REVIEW, *Status) if each in statuses), Status.ERROR)
        files = trn("{count} file", "{count} files", len(self.rows))
        folder = Path(next(iter(self.rows)).parent if self.rows else self.folder)
        if self.is_loose:
            return Summary(tr("Loose files in {folder}", folder=folder.name or folder), files, "", status, [], None)
        named = [row for row in rows if row.verdict.best]
        title = usual(first(row.shown, "album") for row in rows)
        tags = next((row.shown for row in (*named, *rows) if title and first(row.shown, "album") == title), {})
        artists = Counter(first(row.shown, "artist") for row in named or rows).most_common(1)
        is_mixed = is_compilation(tags) or (artists and 2 * artists[0][1] <= len(named or rows) > 1)
        artist = first(tags, "albumartist") or (tr("Various Artists") if is_mixed else artists[0][0] if artists else "")
        name = " · ".join(filter(None, [first(tags, "album") or folder.name, artist, year_of(first(tags, "date"))]))
        bests = [best for row in named if (best := row.verdict.best)]
        release = next((best.release for best in bests if best.release), None)
        missing = _missing([row.shown for row in rows], release) if len(rows) == len(self.rows) else []
        has_total = release or any("tracktotal" in row.shown for row in rows)
        count = tr(
            "{have} of {all}", have=len(named if release else rows), all=len(named if release else rows) + len(missing)
        )
        cover = next(filter(None, (row.cover for row in rows)), None)
        return Summary(
            name,
            count if has_total else files,
            _SOURCES.get(bests[0].source, "") if bests else "",
            status,
            missing,
            cover,
            tr("in {folder}", folder=folder.name[:_PLACE_LETTERS]) if title not in str(folder) else "",
        )


def _missing(files: list[Tags], release: Release | None) -> list[Tags]:
    def place(tags: Tags) -> tuple[int, int]:
        return number_in(tags, "discnumber") or 1, number_in(tags, "tracknumber")

    places, titles = set(map(place, files)), {first(tags, "title") for tags in files}
    if release:
        absent = (each for each in release.tracks if not each.is_video and first(each.tags, "title") not in titles)
        return [each.tags for each in absent if place(each.tags) not in places][:_MOST_MISSING]
    totals = {
        place(tags)[0]: min(_MOST_MISSING, number_in(tags, "tracktotal")) for tags in files if "tracktotal" in tags
    }
    gaps = ((disc, n) for disc, total in totals.items() for n in range(1, total + 1) if (disc, n) not in places)
    return [{"discnumber": [str(disc)], "tracknumber": [str(number)]} for disc, number in gaps][:_MOST_MISSING]


Line = Row | AlbumLine | Missing
