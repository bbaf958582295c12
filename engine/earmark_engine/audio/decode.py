"""Files to mono samples, a block at a time: PyAV, then soundfile, then audioread."""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, groupby, islice
from pathlib import Path
from typing import BinaryIO

import av
import numpy as np
import soxr
from av.container import InputContainer

from earmark_engine.arrays import Floats
from earmark_engine.audio.mp3_frames import id3_length

Blocks = Iterator[tuple[Floats, int]]  # mono samples, and their rate in Hz

LONGEST_S = 24 * 3600
_RATES_HZ = range(1000, 1_600_000)
_BLOCK_FRAMES = 128
_LIVE_BLOCK_FRAMES = 8
_BLOCK_SAMPLES = 1 << 16
# Playlist formats are left out: a text file must not make the decoder open other files or addresses.
_FORMATS = (
    "aac,ac3,aiff,amr,ape,asf,au,caf,dsf,dts,eac3,flac,iff,matroska,mov,mp3,mpc,mpc8,mpeg,mpegts,ogg,rm,tak,tta,"
    "w64,wav,wv"
)
_TEXT = re.compile(rb"[^\x00-\x08\x0e-\x1f]*")
_SAMPLE_TYPES = {"flt": "f4", "dbl": "f8", "s16": "i2", "s32": "i4", "s64": "i8", "u8": "u1"}


class AudioError(Exception):
    """The audio cannot be read; the text says why."""


def decode(path: Path, rate_hz: float) -> Iterator[Floats]:
    """The whole file as mono float32 blocks. Damaged stretches are skipped."""
    samples = 0
    for block in resampled(_first_that_decodes(path), rate_hz):
        samples += len(block)
        _check_length(samples / rate_hz)
        yield block


def decode_stream(stream: BinaryIO, rate_hz: float) -> Iterator[Floats]:
    """Audio from a pipe, in small blocks as it arrives, for as long as it lasts."""
    try:
        with open_container(stream) as container:
            yield from resampled(mono_blocks(frames_of(container), _LIVE_BLOCK_FRAMES), rate_hz)
    except av.FFmpegError as error:
        raise AudioError("it holds no audio that can be decoded") from error


def open_container(source: Path | BinaryIO) -> InputContainer:
    options = {"format_whitelist": _FORMATS, "protocol_whitelist": "file"}
    if not isinstance(source, Path):
        options["probesize"] = "32768"  # a live stream must not wait for megabytes
    name = os.fspath(source.absolute()) if isinstance(source, Path) else source
    container = av.open(name, "r", container_options=options, metadata_errors="ignore")
    if not container.streams.audio:
        container.close()
        raise AudioError("it has no audio track")
    return container


def frames_of(container: InputContainer) -> Iterator[av.AudioFrame]:
    # A damaged container ends the audio; a damaged packet costs only itself. PyAV's demuxer raises
    # IndexError when a chained Ogg file adds a stream.
    with suppress(av.FFmpegError, IndexError):
        for packet in container.demux(container.streams.audio[0]):
            try:
                frames = packet.decode()
            except av.FFmpegError:
                continue
            yield from frames


def mono_blocks(frames: Iterable[av.AudioFrame], frames_per_block: int = _BLOCK_FRAMES) -> Blocks:
    source = iter(frames)
    while batch := list(islice(source, frames_per_block)):
        # Rate and channels can change in mid-stream, where two files were joined.
        for (rate_hz, _), group in groupby(batch, lambda frame: (frame.sample_rate, frame.layout.nb_channels)):
            yield _mono(list(group)), rate_hz


def resampled(blocks: Iterable[tuple[Floats, int]], rate_hz: float) -> Iterator[Floats]:
    for source_hz, group in groupby(blocks, lambda block: block[1]):
        if source_hz not in _RATES_HZ:
            raise AudioError(f"its sample rate of {source_hz} Hz is impossible")
        # The cheap filter is flat to two thirds of the way to Nyquist, which is all that fingerprints use.
        resampler = soxr.ResampleStream(source_hz, rate_hz, 1, quality="LQ" if rate_hz < 8000 else "HQ")
        for samples, _ in group:
            yield _finite(resampler.resample_chunk(samples))
        yield _finite(resampler.resample_chunk(np.zeros(0, np.float32), last=True))


def _finite(samples: Floats) -> Floats:
    """Floating-point files can hold anything, and one NaN would spoil every sum it reaches."""
    return samples if np.abs(samples).max(initial=0) < 1e6 else np.nan_to_num(samples).clip(-1e6, 1e6)


def _mono(frames: Sequence[av.AudioFrame]) -> Floats:
    """Joining raw planes costs a fraction of converting each frame to an array."""
    layout, channels = frames[0].format, frames[0].layout.nb_channels
    kind = np.dtype(_SAMPLE_TYPES[layout.name.removesuffix("p")])
    width = kind.itemsize * (1 if layout.is_planar else channels)
    planes = zip(
        *([memoryview(plane)[: frame.samples * width] for plane in frame.planes] for frame in frames), strict=True
    )
    rows = [np.frombuffer(b"".join(plane), kind) for plane in planes]
    if not layout.is_planar:
        rows = [rows[0][channel::channels] for channel in range(channels)]
    total = rows[0].astype(np.float32)
    for row in rows[1:]:
        total += row
    if kind.kind == "u":
        total -= 128 * channels
    total *= 1 / (channels * (1 if kind.kind == "f" else 2 ** (8 * kind.itemsize - 1)))
    return total


def _check_length(seconds: float) -> None:
    if seconds > LONGEST_S:
        raise AudioError(f"it is longer than the limit of {LONGEST_S // 3600} hours")


def _first_that_decodes(path: Path) -> Blocks:
    decoders: tuple[Callable[[Path], Blocks], ...] = (_with_pyav, _with_soundfile, _with_audioread)
    for decoder in decoders:
        blocks = decoder(path)
        if (head := next(blocks, None)) is not None:
            return chain([head], blocks)
    raise AudioError("it holds no audio that can be decoded")


def _with_pyav(path: Path) -> Blocks:
    with suppress(av.FFmpegError), open_container(path) as container:
        if container.format.name != "mp3":  # an MP3's stated length may be a guess
            _check_length((container.duration or 0) / av.time_base)
        yield from mono_blocks(frames_of(container))


def _with_soundfile(path: Path) -> Blocks:
    import soundfile

    with suppress(soundfile.SoundFileError), path.open("rb") as file, soundfile.SoundFile(file) as sound:
        while len(block := sound.read(_BLOCK_SAMPLES, dtype="float32", always_2d=True)):
            yield block.mean(axis=1), sound.samplerate


def _is_text(path: Path) -> bool:
    with path.open("rb") as file:
        while length := id3_length(head := file.read(32)):
            file.seek(length - len(head), os.SEEK_CUR)
    return _TEXT.fullmatch(head) is not None


def _with_audioread(path: Path) -> Blocks:
    import audioread

    if _is_text(path):  # the system's decoders would follow a playlist
        return
    # audioread raises these bare for empty files, and for tags that its FFmpeg backend mistakes for errors.
    with suppress(audioread.DecodeError, EOFError, OSError), audioread.audio_open(str(path.absolute())) as sound:
        if sound.channels and sound.samplerate:
            pending = b""
            for data in sound:
                pending += data
                whole = len(pending) - len(pending) % (2 * sound.channels)
                samples = np.frombuffer(pending[:whole], "<i2").reshape(-1, sound.channels)
                pending = pending[whole:]
                yield samples.mean(axis=1, dtype=np.float32) / 32768, sound.samplerate
