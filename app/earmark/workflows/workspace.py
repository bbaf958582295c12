"""Everything that Earmark keeps in its data folder."""

import os
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Self

from platformdirs import user_data_path
from sqlite_utils import Database

from earmark.decide.albums.grouping import album_folder
from earmark.model.progress import UNWATCHED, Progress
from earmark.model.settings import Settings
from earmark.model.tags import Tags
from earmark.store import schema
from earmark.store.collection.files import Files
from earmark.store.collection.folders import Folders
from earmark.store.collection.members import Members
from earmark.store.damage import is_damage, note_damage, open_cache
from earmark.store.database import open_database
from earmark.store.history.journal import Journal
from earmark.store.history.origins import Origins
from earmark.store.history.plans import Plans
from earmark.store.history.typed import Typed
from earmark.store.library import grounds
from earmark.store.library.catalogue import LocalCatalogue
from earmark.store.library.decisions import Decisions
from earmark.store.library.dropped import Dropped
from earmark.store.library.indexing import Indexer
from earmark.store.library.references import References
from earmark.store.library.sounds import Sounds
from earmark.store.library.upgrading import finish_upgrade
from earmark.store.settings_file import load_settings, save_settings
from earmark.store.steps_file import StepsFile

_JOURNAL = "journal.db"
CHOICES, COLLECTION = "choices.db", "collection.db"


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
        """Each part is opened again if it is used afterwards."""
        self._open.close()
        for name, member in vars(Workspace).items():
            if isinstance(member, cached_property):
                vars(self).pop(name, None)

    @cached_property
    def settings(self) -> Settings:
        return load_settings(self.home / "settings.json")

    def reload_settings(self) -> None:
        """For a job that runs so long that the person may change them meanwhile."""
        vars(self).pop("settings", None)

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
        return Decisions(self.references)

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
    def origins(self) -> Origins:
        return Origins(self._journal_db)

    def note_typed(self, path: Path, tags: Tags, names: Iterable[str]) -> None:
        """The person has typed these fields of the file, whose tags are now `tags`."""
        self.typed.record(path, tags, names)
        self.references.touch([grounds.of_typing(tags)])

    @cached_property
    def plans(self) -> Plans:
        return Plans(self._journal_db)

    @cached_property
    def _journal_db(self) -> Database:
        return self._kept(open_database(self.home / _JOURNAL, schema.journal, durable=True))

    @cached_property
    def cache_db(self) -> Database:
        return self._kept(open_cache(self.home / "cache.db", schema.cache))

    @cached_property
    def collection_db(self) -> Database:
        return self._kept(open_cache(self.home / COLLECTION, schema.collection))

    @contextmanager
    def only_saving_time(self) -> Iterator[None]:
        """For a use of `files` that the job could do without. A failure ends the block, and costs nothing else."""
        try:
            yield
        except sqlite3.Error as error:
            if is_damage(error):
                note_damage(self.collection_db)

    @cached_property
    def files(self) -> Files:
        """What was read and heard of any file, in the collection or not."""
        return Files(self.collection_db, lru_cache(256)(album_folder))

    @property
    def has_collection(self) -> bool:
        """Whether the person ever began one. Commands on other files should not."""
        return (self.home / CHOICES).exists()

    @cached_property
    def members(self) -> Members:
        return Members(self._kept(open_database(self.home / CHOICES, schema.choices)))

    @cached_property
    def folders(self) -> Folders:
        return Folders(self.members.db)

    def _kept(self, db: Database) -> Database:
        self._open.callback(db.close)
        return db
