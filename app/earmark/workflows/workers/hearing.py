"""Decoding all of a file once, for the ear, Duplicates and Health together."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import msgspec
import numpy as np

from earmark.model.collection import Hearing
from earmark.model.stamp import Stamp
from earmark.model.tags import FileTags
from earmark.model.verdict import Examination
from earmark.workflows.files.reading import read_stamped
from earmark.workflows.libraries import Libraries, Server
from earmark.workflows.workers.tasks import libraries_at, served_among
from earmark_engine.audio.encoding import encoding_of
from earmark_engine.audio.inspection import Inspection
from earmark_engine.audio.streams import holds_several_streams
from earmark_engine.fingerprint.bands import FRAME_S, duration_of, quiet_level, sounding_seconds
from earmark_engine.fingerprint.bits import Fingerprint
from earmark_engine.fingerprint.schemes import DEFAULT_SCHEME
from earmark_engine.index.lookup import Block
from earmark_engine.search.identify import compare_whole, recognise
from earmark_engine.search.probes import found_by, probes_of
from earmark_engine.search.recording import Recording
from earmark_engine.search.results import SHORTEST_S, Recognition
from earmark_engine.search.sighting import block_of
from earmark_engine.search.tactics import PLAIN

_BLOCKS, _BLOCK_FRAMES = 4, 86  # four pieces of 4 s, from all over the file, find its copies


class Comparing(NamedTuple):
    """How a file is to be compared with the library while it is decoded."""

    home: Path
    server: Server | None
    thorough: bool
    is_to_be_learned: bool


@dataclass(frozen=True, slots=True)
class Heard:
    stamp: Stamp
    file_tags: FileTags
    hearing: Hearing
    # None for silence, and for a file that may hold more than was heard. Neither is anybody's duplicate.
    fingerprint: Fingerprint | None = None
    blocks: bytes = b""  # to look its copies up by
    examination: Examination | None = None
    library_fingerprint: Fingerprint | None = None  # in the library's scheme, if it is to be learned


def hear(path: Path, comparing: Comparing | None = None) -> Heard:
    """A task for a worker."""
    file_tags, stamp = read_stamped(path)
    encoding, inspection = encoding_of(path), Inspection()
    recording = Recording.of_file(path, DEFAULT_SCHEME, inspection)
    levels = recording.levels
    audible_s = float((levels >= quiet_level(levels)).sum() * FRAME_S)
    heard = Heard(
        stamp, file_tags, Hearing(duration_of(len(levels)), audible_s, encoding, inspection.condition(encoding))
    )
    if sounding_seconds(levels) >= SHORTEST_S and not holds_several_streams(path):
        heard = replace(heard, fingerprint=recording.fingerprint(), blocks=_packed_blocks(recording))
    return _compared(path, heard, recording, inspection, comparing) if comparing else heard


def blocks_in(data: bytes) -> list[Block]:
    packed = msgspec.msgpack.decode(data, type=list[bytes])
    return [Block(*np.frombuffer(each, "<u4").reshape(2, -1)) for each in packed]


def _packed_blocks(recording: Recording) -> bytes:
    excerpts = recording.excerpts()
    chosen = excerpts[:: -(-len(excerpts) // _BLOCKS)]
    blocks = [block_of(each.power[:_BLOCK_FRAMES], DEFAULT_SCHEME, PLAIN.weak_bits) for each in chosen]
    return msgspec.msgpack.encode([np.array([block.words, block.weak], "<u4").tobytes() for block in blocks])


def _compared(path: Path, heard: Heard, recording: Recording, inspection: Inspection, comparing: Comparing) -> Heard:
    libraries = libraries_at(comparing.home, comparing.server)
    trouble = libraries.trouble
    with libraries.snapshot():
        if libraries.scheme != DEFAULT_SCHEME:
            recording = Recording.of_file(path, libraries.scheme)
        recognition = _recognition(recording, libraries, comparing)
        is_recognised = bool(recognition.matches) and recognition.matches[0].intact
        if inspection.is_opposed and not is_recognised:  # its channels may cancel out
            recognition = compare_whole(path, libraries, thorough=comparing.thorough)
        served = served_among(recognition, libraries)
    if libraries.trouble != trouble:  # half an answer from the server could mislead
        return _compared(path, heard, recording, inspection, comparing)
    examination = Examination(heard.stamp, heard.file_tags, recognition, libraries.generation, served, trouble)
    to_learn = recording.fingerprint() if comparing.is_to_be_learned else None
    return replace(heard, examination=examination, library_fingerprint=to_learn)


def _recognition(recording: Recording, libraries: Libraries, comparing: Comparing) -> Recognition:
    """With its probes, so that it can be checked against a changed library without being decoded again."""
    probes = probes_of(recording, libraries.scheme)
    is_new_music = comparing.is_to_be_learned and bool(probes) and not comparing.thorough
    if is_new_music and not (libraries.frames and found_by(probes, libraries)):
        # A well-tagged file is not tried at every other speed: it is about to be its own reference.
        return Recognition(duration_of(len(recording.levels)), sounding_seconds(recording.levels), [], probes=probes)
    recognition = recognise(recording, libraries, thorough=comparing.thorough)
    may_hold_other_songs = any(not match.intact and match.coverage < 1 / 2 for match in recognition.matches[:1])
    return recognition if may_hold_other_songs else replace(recognition, probes=probes)
