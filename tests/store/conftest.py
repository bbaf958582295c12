from dataclasses import replace

import numpy as np
import pytest

from earmark.model.reference import Reference
from earmark.store import schema
from earmark.store.database import open_database
from earmark.store.library.catalogue import LocalCatalogue
from earmark.store.library.indexing import Indexer
from earmark.store.library.references import References
from earmark_engine.fingerprint.bits import Fingerprint
from earmark_engine.index.lookup import Block, Effort


class Library:
    """One program's view of a library. Random words stand in for audio, one recording for each seed."""

    def __init__(self, home):
        self.path, self.folder = home / "library.db", home / "index"
        self.db = open_database(self.path, schema.library)
        self.references = References(self.db, self.path)
        self.indexer = Indexer(self.references, self.folder)
        self.catalogue = LocalCatalogue(self.references, self.folder)

    @staticmethod
    def audio(seed):
        return Fingerprint.of(np.random.default_rng(seed).integers(1, 2**32, 300, np.uint32), np.full(300, 90, "u1"))

    def add(self, seed, **fields):
        reference = replace(Reference(0, {"title": [f"Song {seed}"]}, 14.0), **fields)
        return self.references.add(reference, self.audio(seed), self.references.scheme)

    def learn(self, *seeds):
        tracks = [self.add(seed) for seed in seeds]
        self.indexer.update()
        return tracks

    def look_up(self, *seeds):
        blocks = [Block(self.audio(seed).words[50:114].repeat(4), np.zeros(256, np.uint32)) for seed in seeds]
        return [hit.track for hits in self.catalogue.search(blocks, Effort(10_000)) for hit in hits]

    def found(self, *seeds):
        with self.catalogue.snapshot():
            return self.look_up(*seeds)

    def files(self):
        return sorted(self.folder.glob("*.segment"))


@pytest.fixture
def connect(home):
    opened = []

    def connect():
        opened.append(Library(home))
        return opened[-1]

    yield connect
    for library in opened:
        library.db.close()


@pytest.fixture
def library(connect):
    return connect()
