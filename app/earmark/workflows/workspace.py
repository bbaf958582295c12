"""Everything that Earmark keeps in its data folder."""

import os
from contextlib import ExitStack
from functools import cached_property
from pathlib import Path
from typing import Self

from platformdirs import user_data_path
from sqlite_utils import Database

from earmark.model.progress import UNWATCHED, Progress
from earmark.model.settings import Settings
from earmark.store import schema
from earmark.store.database import open_database
from earmark.store.history.journal import Journal
from earmark.store.history.plans import Plans
from earmark.store.history.typed import Typed
from earmark.store.library.catalogue import LocalCatalogue
from earmark.store.library.decisions import Decisions
from earmark.store.library.dropped import Dropped
from earmark.store.library.indexing import Indexer
from earmark.store.library.references import References
from earmark.store.library.sounds import Sounds
from earmark.store.library.upgrading import finish_upgrade
from earmark.store.scan_cache import ScanCache, open_cache
from earmark.store.settings_file import load_settings, save_settings
from earmark.store.steps_file import StepsFile

_JOURNAL = "journal.db"


def default_home() -> Path:
    return Path(os.environ.get("EARMARK_HOME") or user_data_path("earmark", appauthor=False)).expanduser().absolute()


class Workspace:
    """Each part is opened when first used. A workspace belongs to one thread, as its SQLite connections do."""

    def __init__(self, home: Path, progress: Progress = UNWATCHED) -> None:
        """`progress` is told if opening takes long."""
        self.home, self._progress = home, progress
        self.write_lock = home / "journal.lock"
        self.steps = StepsFile(home / "steps.json")
        self._open = ExitStack()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._open.close()

    @cached_property
    def settings(self) -> Settings:
        return load_settings(self.home / "settings.json")

    def save(self, settings: Settings) -> None:
        save_settings(self.home / "settings.json", settings)
        self.settings = settings

    @cached_property
    def references(self) -> References:
        path = self.home / "library.db"
        references = References(self._kept(open_database(path, schema.library)), path)
        finish_upgrade(references, self.home / "index", self._progress)
        return references

    @cached_property
    def indexer(self) -> Indexer:
        return Indexer(self.references, self.home / "index")

    @cached_property
    def catalogue(self) -> LocalCatalogue:
        catalogue = LocalCatalogue(self.references, self.home / "index")
        self._open.callback(catalogue.close)
        return catalogue

    @cached_property
    def decisions(self) -> Decisions:
        return Decisions(self.references.db)

    @cached_property
    def sounds(self) -> Sounds:
        return Sounds(self.references.db)

    @cached_property
    def dropped(self) -> Dropped:
        return Dropped(self.references.db)

    @property
    def has_journal(self) -> bool:
        """Whether one is on disk. Opening it would make one, which mere reading should not."""
        return (self.home / _JOURNAL).exists()

    @cached_property
    def journal(self) -> Journal:
        return Journal(self._journal_db)

    @cached_property
    def typed(self) -> Typed:
        return Typed(self._journal_db)

    @cached_property
    def plans(self) -> Plans:
        return Plans(self._journal_db)

    @cached_property
    def _journal_db(self) -> Database:
        return self._kept(open_database(self.home / _JOURNAL, schema.journal, durable=True))

    @cached_property
    def cache_db(self) -> Database:
        return self._kept(open_cache(self.home / "cache.db"))

    @cached_property
    def cache(self) -> ScanCache:
        return ScanCache(self.cache_db)

    def _kept(self, db: Database) -> Database:
        self._open.callback(db.close)
        return db
