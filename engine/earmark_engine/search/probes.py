"""The quick way to be sure: a second of audio every fifteen, all agreeing with one reference at one offset."""

from contextlib import suppress
from pathlib import Path

import numpy as np

from earmark_engine.arrays import Floats, Indices, Levels
from earmark_engine.audio.decode import AudioError, resampled
from earmark_engine.audio.excerpts import Excerpts, open_excerpts
from earmark_engine.fingerprint.bands import (
    FRAME_S,
    RATE_HZ,
    STRIDE,
    SUBSAMPLING,
    WINDOW,
    WORD_S,
    levels_of,
    quiet_level,
    spectrogram,
)
from earmark_engine.fingerprint.bits import FIRM_BITS, SILENT, Fingerprint, Trace, differences, pack, trace_of, weakest
from earmark_engine.fingerprint.schemes import BITS, Scheme
from earmark_engine.index.lookup import Block, Effort, Hit
from earmark_engine.search.catalogue import Catalogue
from earmark_engine.search.recording import Recording
from earmark_engine.search.results import Match, Recognition, Stretch
from earmark_engine.search.strangers import is_stranger

_SPACING_S = 15
_FEWEST_PROBES = 8
_SHORTEST_S = 20
_FRAMES = 18  # of one probe
_USABLE = range(3, _FRAMES - 3)  # the frames at a probe's edges lack their neighbours
_SPAN = _FRAMES + WINDOW // STRIDE - 1  # its samples, in strides
_LOOKED_UP = 4
_WEAK_BITS, _EFFORT = 4, Effort(30_000)
_SLACK_S = 0.4  # between the starts, and between the lengths, of file and reference
_RIVAL_ERROR_RATE = 0.28
_CHANCE_ERROR_RATE = 0.22  # in a large library, strangers come this close to so short a block
_WORST_PROBE = 0.12  # share of wrong firm bits


def probe(path: Path, catalogue: Catalogue, *, tests_strangers: bool = True) -> Recognition | None:
    """None at the least doubt; the full comparison then decides.

    Making sure that a file is unknown takes far longer than finding it, and can be left out.
    """
    with suppress(AudioError), open_excerpts(path) as excerpts:
        return _probed(excerpts, catalogue, tests_strangers) if excerpts.duration_s >= _SHORTEST_S else None
    return None


def _probed(excerpts: Excerpts, catalogue: Catalogue, tests_strangers: bool) -> Recognition | None:
    unknown = Recognition(duration_s := excerpts.duration_s, duration_s, [])
    if not catalogue.frames:  # only the length is of use
        return unknown
    starts, power = _listen(excerpts)
    trace = trace_of([power], catalogue.scheme)
    blocks = _loudest_blocks(power, trace.levels, catalogue.scheme)
    hits = _hits(blocks, catalogue)
    if all(hit.error_rate > _CHANCE_ERROR_RATE for hit in hits):
        return unknown if tests_strangers and is_stranger(excerpts, catalogue) else None
    if len(tracks := _candidates(hits)) != 1:
        return None
    reference = catalogue.fingerprint(tracks[0])
    if abs(reference.duration_s - duration_s) > _SLACK_S:
        return None
    if (agreement := _agreement(starts, trace, reference, catalogue.scheme.same_error_rate)) is None:
        return None
    offset_s, error_rate = agreement
    stretch = Stretch(0.0, duration_s, 0.0, reference.duration_s)
    match = Match(tracks[0], duration_s, reference.duration_s, offset_s, error_rate, [stretch], tied=True, probed=True)
    return Recognition(duration_s, duration_s, [match], probes=_packed(blocks))


def still_stands(recognition: Recognition, catalogue: Catalogue) -> bool:
    """Whether probes that once sufficed still find their references, and no other, in a library that has changed."""
    found = found_by(recognition.probes, catalogue) if recognition.probes else []
    return bool(found) and {match.track for match in recognition.matches}.issuperset(found)


def found_by(probes: bytes, catalogue: Catalogue) -> list[int]:
    blocks = [Block(*pair) for pair in np.frombuffer(probes, "<u4").reshape(_LOOKED_UP, 2, -1)]
    return _candidates(_hits(blocks, catalogue))


def probes_of(recording: Recording, scheme: Scheme) -> bytes:
    """From a file that has been decoded anyway. Empty if it is too short."""
    starts = [(each, start) for each in recording.excerpts() for start in range(0, len(each.power) - _FRAMES, _FRAMES)]
    if len(starts) < _LOOKED_UP:
        return b""
    power = np.concatenate([each.power[start : start + _FRAMES] for each, start in starts[:: 1 + len(starts) // 32]])
    return _packed(_loudest_blocks(power, levels_of(power), scheme))


def _packed(blocks: list[Block]) -> bytes:
    return np.array([(block.words, block.weak) for block in blocks], "<u4").tobytes()


def _listen(excerpts: Excerpts) -> tuple[Indices, Floats]:
    """The frame at which each probe starts, and their spectrograms end to end."""
    count = max(_FEWEST_PROBES, round(excerpts.duration_s / _SPACING_S) + 1)
    starts = np.linspace(4, excerpts.duration_s / FRAME_S - _SPAN - 6, count).astype(int)
    # One pass of the resampler serves all: the window hides the joins between probes.
    blocks = excerpts.read((starts * FRAME_S).tolist(), _SPAN * FRAME_S)
    samples = np.concatenate([*resampled(blocks, RATE_HZ), np.zeros(STRIDE, np.float32)])
    length = _SPAN * STRIDE
    return starts, np.concatenate([spectrogram(samples[i * length : (i + 1) * length]) for i in range(count)])


def _loudest_blocks(power: Floats, levels: Levels, scheme: Scheme) -> list[Block]:
    """Taken from different parts of the file."""
    loudness = levels.reshape(-1, _FRAMES).min(axis=1)
    chosen = [part[loudness[part].argmax()] for part in np.array_split(np.arange(len(loudness)), _LOOKED_UP)]
    values = differences(power, scheme).reshape(len(loudness), -1, BITS)
    usable = values[chosen, _USABLE.start * SUBSAMPLING : _USABLE.stop * SUBSAMPLING]
    return [Block(pack(rows > 0), weakest(np.abs(rows), _WEAK_BITS)) for rows in usable]


def _hits(blocks: list[Block], catalogue: Catalogue) -> list[Hit]:
    return [hit for hits in catalogue.search(blocks, _EFFORT) for hit in hits]


def _candidates(hits: list[Hit]) -> list[int]:
    """Every reference that comes close to one of the blocks."""
    best = min((hit.error_rate for hit in hits), default=0)
    return list({hit.track for hit in hits if hit.error_rate < min(_RIVAL_ERROR_RATE, best + 0.15)})


def _agreement(starts: Indices, trace: Trace, reference: Fingerprint, limit: float) -> tuple[float, float] | None:
    """The offset in seconds and the bit error rate, if every probe agrees."""
    ours = np.arange(len(starts))[:, None] * _FRAMES + _USABLE
    theirs = starts[:, None] + _USABLE
    slack = round(_SLACK_S / WORD_S)
    frames, phases = np.divmod(np.arange(-slack, slack + 1)[:, None, None], SUBSAMPLING)
    wrong = trace.words[SUBSAMPLING * ours + phases] ^ reference.words.take(theirs - frames, mode="clip")
    best = int(np.bitwise_count(wrong).sum(axis=(1, 2)).argmin())
    places, theirs = SUBSAMPLING * ours + phases[best], theirs - frames[best]

    their_levels, quiet = reference.frame_levels.take(theirs, mode="clip"), quiet_level(reference.levels)
    gain = np.median(trace.levels[ours].astype(int) - their_levels)
    judged = ((their_levels >= quiet) | (trace.levels[ours] - gain >= quiet)).any(axis=1)
    heard = (trace.words[places] != SILENT) | (reference.words.take(theirs, mode="clip") != SILENT)
    firm_errors = (np.bitwise_count(wrong[best] & trace.firm[places]) * heard).mean(axis=1)[judged] / FIRM_BITS
    if heard[judged].sum() < 0.7 * heard.size or firm_errors.max() > _WORST_PROBE or firm_errors.mean() > limit / 2:
        return None
    return (slack - best) * WORD_S, float(np.bitwise_count(wrong[best][judged]).mean() / BITS)
