"""A large collection as it stands once it has been heard, made without the hours of listening."""

import numpy as np
from tagged_files import write_collection

from earmark.model.reference import Reference
from earmark.model.verdict import Examination
from earmark.store.collection.backlog import Backlog, Stage
from earmark.store.database import transaction
from earmark.workflows.collection.collection import Collection
from earmark.workflows.identify.hearing import opened_heard_files
from earmark.workflows.workspace import Workspace
from earmark_engine.fingerprint.bits import Fingerprint
from earmark_engine.search.results import Match, Recognition, Stretch

LENGTH_S = 240.0


def write_heard_collection(home, music, count):
    write_collection(music, count)
    with Workspace(home) as workspace:
        (collection := Collection(workspace)).add(music)
        collection.refresh()
        verdicts = [file.verdict for file in collection.files()]
        tracks = _learn(workspace, verdicts)
        generation, backlog = workspace.references.generation, Backlog(workspace.files.db, "")
        collection.settle()
        with transaction(workspace.files.db):
            for verdict, track in zip(verdicts, tracks, strict=True):
                match = Match(track, LENGTH_S, LENGTH_S, 0, 0.02, [Stretch(0, LENGTH_S, 0, LENGTH_S)], tied=True)
                recognition = Recognition(LENGTH_S, LENGTH_S, [match])
                workspace.files.note_examined(
                    verdict.path, Examination(verdict.stamp, verdict.file_tags, recognition, generation)
                )
        with opened_heard_files(workspace):
            for stage in (Stage.HEARING, Stage.TEACHING):
                backlog.note_done(stage, [verdict.path for verdict in verdicts])
        collection.listen()
        collection.mark_seen()
        assert {file.status for file in collection.files()} == {"correct", "fixable"}


def _learn(workspace, verdicts):
    """A reference for each file, with a short random fingerprint."""
    library, random, tracks = workspace.references, np.random.default_rng(0), []
    with transaction(library.db):
        for number, verdict in enumerate(verdicts):
            is_copy = "www." in verdict.tags["title"][0]
            tags = verdict.tags | {"title": [f"Tune of the Hills {number}"]} if is_copy else verdict.tags
            reference = Reference(0, tags, LENGTH_S, None if is_copy else verdict.path, verdict.stamp)
            fingerprint = Fingerprint.of(random.integers(1, 2**32, 64, np.uint32), np.full(64, 90, np.uint8))
            tracks.append(library.add(reference, fingerprint, library.scheme))
    workspace.indexer.update()
    return tracks
