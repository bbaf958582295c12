"""Short stretches from anywhere in a file, with exact times, without decoding the rest."""

from bisect import bisect_right
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Protocol, cast

import av
import numpy as np
from av.container import InputContainer

from earmark_engine.arrays import Floats
from earmark_engine.audio.decode import AudioError, frames_of, mono_blocks, open_container
from earmark_engine.audio.mp3_frames import Mp3Frames, read_frames

_RESERVOIR = 511  # bytes that an MP3 frame may borrow from those before it
# Containers whose length and timestamps count samples.
_EXACT_FORMATS = frozenset({"aiff", "ape", "flac", "mov", "ogg", "wav", "wv"})


class Excerpts(Protocol):
    duration_s: float
    rate_hz: int

    def read(self, start_s: float, seconds: float) -> Floats:
        """Mono samples at `rate_hz`. Raises AudioError unless they are all there."""


@contextmanager
def open_excerpts(path: Path) -> Iterator[Excerpts]:
    """Raises AudioError for a file whose times cannot be trusted without decoding all of it."""
    try:
        with open_container(path) as container:
            kind = container.format.name.split(",")[0]
            if kind == "mp3":
                data, frames = read_frames(path)
                if frames:
                    yield _Mp3Excerpts(data, frames, container)
                    return
            elif kind in _EXACT_FORMATS and not (kind == "ogg" and _is_chained(path)):
                yield _SeekingExcerpts(container)
                return
    except av.FFmpegError as error:
        raise AudioError("seeking failed") from error
    raise AudioError("seeking is inexact in this file")


def _is_chained(path: Path) -> bool:
    """An Ogg file that ends in another stream states the length of its first stream alone."""
    with path.open("rb") as file:
        serial = file.read(18)[14:]
        file.seek(max(0, path.stat().st_size - (1 << 16)))
        tail = file.read()
    page = tail.rfind(b"OggS\0")
    return tail[page + 14 : page + 18] != serial


def _cut(frames: list[av.AudioFrame], rate_hz: int, skip_s: float, seconds: float) -> Floats:
    blocks = [samples for samples, rate in mono_blocks(frames) if rate == rate_hz]
    skip, count = round(skip_s * rate_hz), round(seconds * rate_hz)
    if skip < 0 or sum(map(len, blocks)) < skip + count:
        raise AudioError("part of the audio is missing")
    return np.concatenate(blocks)[skip : skip + count]


class _Mp3Excerpts:
    def __init__(self, data: bytes, frames: Mp3Frames, container: InputContainer) -> None:
        # A full decode drops the Xing frame, and the encoder's delay and padding that it declares.
        stream = container.streams.audio[0]
        has_header = len(frames.starts) > 1 and next(container.demux(stream)).pos == frames.starts[1]
        tick_s = float(stream.time_base or 0)
        self._delay_s = (stream.start_time or 0) * tick_s
        self._data, self._starts = data, frames.starts[has_header:]
        self._frame_s = frames.samples_per_frame / frames.rate_hz
        self._decoder = cast(av.AudioCodecContext, av.CodecContext.create("mp3float", "r"))
        self.rate_hz = frames.rate_hz
        counted_s, stated_s = (len(self._starts) - 1) * self._frame_s - self._delay_s, (stream.duration or 0) * tick_s
        self.duration_s = stated_s if has_header and 0 <= counted_s - stated_s < 2 * self._frame_s else counted_s

    def read(self, start_s: float, seconds: float) -> Floats:
        start_s += self._delay_s
        last = min(int((start_s + seconds) / self._frame_s) + 2, len(self._starts) - 1)
        overlapped = self._starts[min(last, max(0, int(start_s / self._frame_s) - 1))]
        first = max(0, bisect_right(self._starts, overlapped - _RESERVOIR) - 2)
        frames = self._decoder.decode(av.Packet(self._data[self._starts[first] : self._starts[last]]))
        if len(frames) != last - first:
            raise AudioError("some frames are damaged")
        return _cut(frames, self.rate_hz, start_s - first * self._frame_s, seconds)


class _SeekingExcerpts:
    _RUN_IN_S = 0.15  # decoders need a little audio to settle after a seek

    def __init__(self, container: InputContainer) -> None:
        self._container, self._stream = container, container.streams.audio[0]
        if not (self._stream.duration and self._stream.time_base and self._stream.codec_context):
            raise AudioError("the file does not state its length")
        self._tick_s = float(self._stream.time_base)
        self._origin_s = (self._stream.start_time or 0) * self._tick_s
        self.rate_hz = self._stream.codec_context.sample_rate
        self.duration_s = self._stream.duration * self._tick_s

    def read(self, start_s: float, seconds: float) -> Floats:
        start_s += self._origin_s
        self._container.seek(int(max(0, start_s - self._RUN_IN_S) / self._tick_s), stream=self._stream)
        frames: list[av.AudioFrame] = []
        first_s = 0.0
        for frame in frames_of(self._container):
            if frame.time is None or frame.time > start_s + seconds + 0.05:
                break
            if frame.time <= start_s or not frames:
                frames, first_s = [], frame.time
            frames.append(frame)
        return _cut(frames, self.rate_hz, start_s - first_s, seconds)
