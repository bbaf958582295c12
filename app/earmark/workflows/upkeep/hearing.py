"""Hearing each file of a collection once: its fingerprint, and the condition of its audio."""

import os
import shutil
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import msgspec
import numpy as np

from earmark.decide.upkeep.best_copy import Copy
from earmark.model.errors import EarmarkError, FileError
from earmark.model.progress import Progress
from earmark.model.reference import Reference
from earmark.model.stamp import Stamp
from earmark.model.tags import FileTags
from earmark.store import schema
from earmark.store.database import exclusively, open_database, transaction
from earmark.store.heard_files import HeardFiles
from earmark.system.program import program_digest
from earmark.workflows.files.reading import read_stamped, stamp_of
from earmark.workflows.workers.pool import Call, in_workers
from earmark.workflows.workspace import Workspace
from earmark_engine.audio.encoding import Encoding, encoding_of
from earmark_engine.audio.inspection import Condition, Inspection
from earmark_engine.audio.streams import holds_several_streams
from earmark_engine.fingerprint.bands import FRAME_S, duration_of, quiet_level, sounding_seconds
from earmark_engine.fingerprint.bits import Fingerprint
from earmark_engine.fingerprint.schemes import DEFAULT_SCHEME
from earmark_engine.index.lookup import Block
from earmark_engine.search.recording import Recording
from earmark_engine.search.results import SHORTEST_S
from earmark_engine.search.sighting import block_of
from earmark_engine.search.tactics import PLAIN

_BLOCKS, _BLOCK_FRAMES = 4, 86
_Facts = tuple[Stamp, FileTags, float, float, Encoding, Condition]  # a Copy's, after its path
_FACTS = msgspec.msgpack.Decoder(_Facts)


class Ears(NamedTuple):
    store: Workspace  # a library of the files themselves
    files: HeardFiles


@contextmanager
def opened_ears(workspace: Workspace, progress: Progress) -> Iterator[Ears]:
    """All of it can be heard again, so a store that cannot be opened, or is another version's, is started afresh."""
    folder = workspace.home / "heard"
    folder.parent.mkdir(parents=True, exist_ok=True)
    with exclusively(workspace.home / "heard.lock", progress), ExitStack() as stack:
        maker = folder / f"made-by-{program_digest().hex()}"

        def ears() -> Ears:
            (store := stack.enter_context(Workspace(folder))).references.fingerprints.check()
            return Ears(
                store, HeardFiles(stack.enter_context(closing(open_database(folder / "files.db", schema.heard))))
            )

        if not maker.exists():
            shutil.rmtree(folder, ignore_errors=True)
        try:
            found = ears()
        except EarmarkError:
            stack.close()
            shutil.rmtree(folder, ignore_errors=True)
            found = ears()
        maker.touch()
        yield found


def heard(
    ears: Ears, files: list[Path], roots: list[Path], workers: int, progress: Progress
) -> Iterator[tuple[int, Copy] | FileError]:
    """Each file's track in the store, and what it is."""
    calls: list[Call] = []
    for path in progress.checked(files):
        if known := _remembered(ears, path):
            yield known
        else:
            calls.append((path, ()))
    with closing(in_workers(hear, calls, workers, progress)) as results:
        for done, (path, found) in enumerate(results, 1):
            if isinstance(found, FileError):
                yield found
            else:
                track = _track_for(ears, *found[1:])
                with suppress(UnicodeError):
                    ears.files.put(path, track, msgspec.msgpack.encode(found[0]))
                yield track, Copy(path, *found[0])
            progress.report(done, len(calls) + 1)
    present = set(files)
    gone = [
        path for root in roots for path in ears.files.under(root) if path not in present and not os.path.lexists(path)
    ]
    if gone or calls:
        with transaction(ears.files.db):
            ears.files.forget(gone)
        in_use = ears.files.tracks()
        if unused := [each.id for each in ears.store.references.find() if each.id not in in_use]:
            ears.store.references.remove(unused)


def hear(path: Path) -> tuple[_Facts, Fingerprint | None, bytes]:
    """A task for a worker. Silence has no fingerprint, nor has a file that may hold more than was heard.

    Neither is anybody's duplicate.
    """
    (file_tags, stamp), encoding = read_stamped(path), encoding_of(path)
    recording = Recording.of_file(path, DEFAULT_SCHEME, inspection := Inspection())
    audible_s = float((recording.levels >= quiet_level(recording.levels)).sum() * FRAME_S)
    facts = stamp, file_tags, duration_of(len(recording.levels)), audible_s, encoding, inspection.condition(encoding)
    if sounding_seconds(recording.levels) < SHORTEST_S or holds_several_streams(path):
        return facts, None, b""
    excerpts = recording.excerpts()
    chosen = excerpts[:: -(-len(excerpts) // _BLOCKS)]
    blocks = [block_of(each.power[:_BLOCK_FRAMES], DEFAULT_SCHEME, PLAIN.weak_bits) for each in chosen]
    packed = [np.array([block.words, block.weak], "<u4").tobytes() for block in blocks]
    return facts, recording.fingerprint(), msgspec.msgpack.encode(packed)


def blocks_in(data: bytes) -> list[Block]:
    return [
        Block(*np.frombuffer(each, "<u4").reshape(2, -1)) for each in msgspec.msgpack.decode(data, type=list[bytes])
    ]


def _remembered(ears: Ears, path: Path) -> tuple[int, Copy] | None:
    with suppress(FileError, msgspec.DecodeError):
        if (row := ears.files.get(path)) and (copy := Copy(path, *_FACTS.decode(row[1]))).stamp == stamp_of(path):
            return row[0], copy if copy.stamp.changed_ns else replace(copy, file_tags=read_stamped(path)[0])
    return None


def _track_for(ears: Ears, fingerprint: Fingerprint | None, blocks: bytes) -> int:
    if not fingerprint:
        return 0
    for twin in ears.store.references.with_audio(fingerprint):
        return twin.id
    track = ears.store.references.add(Reference(0, {}, fingerprint.duration_s), fingerprint, DEFAULT_SCHEME)
    ears.files.note_new(track, blocks)
    return track
