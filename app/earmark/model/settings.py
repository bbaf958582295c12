"""The user's choices."""

import os
from dataclasses import dataclass, field
from typing import Literal

from earmark.model.albums import Preferences
from earmark.model.fields import FIELDS
from earmark.model.suggestions import OFFLINE_SOURCES, Source


@dataclass(frozen=True, slots=True)
class Settings:
    fields: tuple[str, ...] = FIELDS  # those that Earmark proposes
    sources_off: tuple[str, ...] = ()  # of OFFLINE_SOURCES. Those that are off are kept, so that a new one starts on
    id3_version: Literal[3, 4] | None = None  # None keeps each file's own
    covers: bool = True  # give a file that has no cover its reference's
    keep_modification_time: bool = False
    thorough: bool = False
    workers: int = 0  # 0 is one for each core
    server: str = ""  # the address of a shared library
    acoustid_key: str = field(default="", repr=False)
    album_lookup: bool = False  # the user has been told what it sends, and has agreed
    contact: str = ""  # MusicBrainz asks for a way to reach whoever sends requests
    countries: tuple[str, ...] = ()  # preferred among editions that fit equally, the most wanted first
    formats: tuple[str, ...] = ()  # likewise
    year: Literal["edition", "original"] = "edition"  # which one an album that is looked up gets
    cover_size: int = 1200  # the longest side, in pixels, of a cover that Complete adds
    cover_place: Literal["embed", "file", "both"] = "embed"  # in the music files, or as cover.jpg in their folder
    complete_with: tuple[str, ...] = (Source.LOUDNESS.value,)  # what the window's Complete has ticked when it opens
    complete_lrc: bool = False  # likewise, for timed lyrics

    @property
    def preferences(self) -> Preferences:
        return Preferences(self.countries, self.formats, wants_original_year=self.year == "original")

    @property
    def sources(self) -> tuple[Source, ...]:
        """Those that Fix all asks."""
        return tuple(source for source in OFFLINE_SOURCES if source not in self.sources_off)

    @property
    def worker_count(self) -> int:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        return self.workers or cores or 1
