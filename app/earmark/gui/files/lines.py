"""The lines of the list: files, the albums that they belong to, and the tracks that those lack."""

import os
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

from earmark.decide.editing.edits import sure_edit
from earmark.decide.text.placeholders import real_tags
from earmark.gui.files.kinds import LOOKS, Kinds, Look, kinds_of, standing_of
from earmark.model.changes.draft import NO_DRAFT, Draft
from earmark.model.changes.edits import COVER
from earmark.model.collection import Presence
from earmark.model.suggestions import Source
from earmark.model.tags import Cover, Tags
from earmark.model.verdict import Status
from earmark.store.collection.listing import LOOSE, File, folder_and_name
from earmark.wording.reasons import in_words
from earmark.workflows.collection.checkup import Symptom
from earmark.workflows.collection.entries import Entry


class Whence(Enum):
    """Where a file's picture is."""

    IN_THE_FILE = auto()
    CHOSEN = auto()  # by the person, and not yet saved
    PROPOSED = auto()  # Fix all would add it
    BESIDE = auto()  # in its folder, if there is one at all


class Picture(NamedTuple):
    source: Cover | Path  # a picture, or a file that holds one or has one beside it
    whence: Whence


class Health(NamedTuple):
    """What the checkup has found of a file."""

    symptoms: tuple[Symptom, ...] = ()
    is_duplicate: bool = False


HEALTHY = Health()


class Row(Entry):
    """A file, with its place in the list. Whoever changes its file, draft or health must call `recount`."""

    __slots__ = ("album", "health", "is_listed", "key", "kinds", "order", "ordered_by")

    def __init__(self, file: File, album: "AlbumLine", draft: Draft, health: Health = HEALTHY) -> None:
        super().__init__(file, draft)
        self.album, self.health = album, health
        self.key = self.order = ""  # its place among the lines, and the part of that which its column gives
        self.ordered_by = -1
        self.is_listed = False  # it passes the filter
        self.kinds = self._kinds()

    def take(self, draft: Draft) -> None:
        super().take(draft)
        self.ordered_by = -1

    def recount(self) -> None:
        self.kinds = self._kinds()

    @property
    def location(self) -> str:
        return self.file.location

    @property
    def folder(self) -> str:
        return os.path.dirname(self.file.location)  # noqa: PTH120 - a tenth of the time

    @property
    def look(self) -> Look:
        return LOOKS[standing_of(self.kinds)]

    def origin_of(self, name: str) -> str:
        """What changed this field, if that was not one of the sources."""
        suggestion = self.draft.suggestions.get(name)
        return in_words(suggestion.reason) if suggestion else ""

    @property
    def picture(self) -> Picture | None:
        """The front cover that it has or would get, or else its folder's."""
        if self.draft.cover:
            return Picture(self.draft.cover, Whence.CHOSEN)
        if COVER in self.draft.removals or not self.is_at_hand:
            return None
        if self.verdict.file_tags.has_cover:
            return Picture(self.path, Whence.IN_THE_FILE)
        proposed = sure_edit(self.verdict).cover if self.will_be_fixed else None
        return Picture(proposed, Whence.PROPOSED) if proposed else Picture(self.path, Whence.BESIDE)

    def _kinds(self) -> Kinds:
        file = self.file
        facts = file.status, file.presence, file.marks, file.is_flagged, file.has_corrections
        if self.draft is NO_DRAFT and self.health is HEALTHY:
            return kinds_of(*facts, file.is_unrecognised, file.is_guessed, file.sure_sources, file.lacks)
        sources, has_a_name = file.sure_sources, False
        if self.draft.suggestions and file.presence == Presence.HERE:
            sources = self._sources_not_overruled() if sources else sources
            has_a_name = file.status != Status.CORRECT and {"title", "artist"} <= real_tags(self.to_be).keys()
        problems = frozenset(each.problem for each in self.health.symptoms)
        own = self.is_drafted, has_a_name, problems, self.health.is_duplicate
        return kinds_of(*facts, file.is_unrecognised, file.is_guessed, sources, file.lacks, *own)

    def _sources_not_overruled(self) -> frozenset[Source]:
        own = self.draft.suggestions
        return frozenset(each.source for each in self.verdict.sure_suggestions if each.field not in own)


class Missing(NamedTuple):
    tags: Tags
    key: str


class Summary(NamedTuple):
    """What an album's line says, whichever of its files are shown."""

    name: str
    byline: str  # its artist, year and discs
    tracks: str  # how many it has of how many; empty where that is not known
    missing: list[Tags]
    picture: Picture | None


class AlbumLine:
    __slots__ = ("folder", "is_loose", "is_open", "key", "missing_lines", "name", "prefix", "rows", "shown", "summary")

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
        self.summary: Summary | None = None  # kept by `albums.summary_of`, until one of its files changes


Line = Row | AlbumLine | Missing
