"""Decoded frames, gathered into blocks that are long enough for NumPy."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import av
import numpy as np
from numpy.typing import NDArray

BLOCK_BYTES = 100_000  # of one plane; larger blocks would be fresh pages from the system each time
_SAMPLE_TYPES = {"flt": "f4", "dbl": "f8", "s16": "i2", "s32": "i4", "s64": "i8", "u8": "u1"}


class Form(NamedTuple):
    rate_hz: int
    channels: tuple[str, ...]  # by FFmpeg's names, such as "FL" and "LFE"
    sample_type: str
    is_planar: bool


class Block(NamedTuple):
    rows: list[NDArray[Any]]  # one for each channel, as the decoder gave it
    scale: float  # brings the loudest possible sample to 1
    form: Form


def blocks_of(frames: Iterable[av.AudioFrame], block_bytes: int = BLOCK_BYTES) -> Iterator[Block]:
    """Gathers raw planes, which costs a fraction of converting each frame to an array."""
    form, shape, length = Form(0, (), "", False), (0, 0, 0, 0), 0
    gathered: list[bytearray] = []
    for frame in frames:
        planes = frame.planes
        # Rate and channels can change in mid-stream, where two files were joined. Asking for them is slow.
        if shape != (shape := (frame.sample_rate, frame.samples, len(planes), planes[0].buffer_size)):
            new = _form_of(frame, form)
            if new != form:
                if any(gathered):
                    yield _block(gathered, form)
                form, gathered = new, [bytearray() for _ in planes]
            length = frame.samples * frame.format.bytes * (1 if form.is_planar else len(form.channels))
        for data, plane in zip(gathered, planes, strict=False):
            data += memoryview(plane)[:length]
        if len(gathered[0]) >= block_bytes:
            yield _block(gathered, form)
            gathered = [bytearray() for _ in planes]
    if any(gathered):
        yield _block(gathered, form)


def _form_of(frame: av.AudioFrame, earlier: Form) -> Form:
    layout, channels = frame.layout, earlier.channels
    if layout.nb_channels != len(channels):
        channels = tuple(channel.name for channel in layout.channels)
    return Form(frame.sample_rate, channels, frame.format.name, frame.format.is_planar)


def _block(planes: list[bytearray], form: Form) -> Block:
    kind, count = np.dtype(_SAMPLE_TYPES[form.sample_type.removesuffix("p")]), len(form.channels)
    rows = [np.frombuffer(plane, kind) for plane in planes]
    if kind.kind == "u":
        rows = [row.astype(np.int16) - 128 for row in rows]
    if not form.is_planar:
        rows = [rows[0][channel::count] for channel in range(count)]
    return Block(rows, 1 if kind.kind == "f" else 2 ** (1 - 8 * kind.itemsize), form)
