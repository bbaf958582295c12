"""Files to mono samples, a block at a time: an MP3's low band if that will do; else PyAV, soundfile or audioread."""

import os
import re
import struct
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import suppress
from itertools import chain, groupby, pairwise
from pathlib import Path
from typing import Any, BinaryIO, cast

import av
import numpy as np
import soxr
from av.container import InputContainer

from earmark_engine.arrays import Floats
from earmark_engine.audio.downmix import Downmix
from earmark_engine.audio.low_band.decoder import LowBand
from earmark_engine.audio.low_band.stream import UnusualError
from earmark_engine.audio.mp3_frames import Mp3Frames, audio_head, is_free_format, is_layer_3, read_frames
from earmark_engine.audio.mp3_sound import sound_of
from earmark_engine.audio.planes import BLOCK_BYTES, blocks_of

Blocks = Iterator[tuple[Floats, int]]  # mono samples, and their rate in Hz

LONGEST_S = 24 * 3600
LOUDEST_SAMPLE = 1e6  # full scale is 1; sums of such squares still fit a float32
_RATES_HZ = range(1000, 1_600_000)
_LOW_BAND_RATE_HZ = 6000
_LIVE_BLOCK_BYTES = 30_000
_MP3_PACKET_FRAMES = 24
_BLOCK_SAMPLES = 1 << 16
# Playlist formats are left out: a text file must not make the decoder open other files or addresses.
_FORMATS = (
    "aac,ac3,aiff,amr,ape,asf,au,caf,dsf,dts,eac3,flac,iff,matroska,mov,mp3,mpc,mpc8,mpeg,mpegts,ogg,rm,tak,tta,"
    "w64,wav,wv"
)
# Before version 19, PyAV refuses a file whose tags are not UTF-8 unless told otherwise. Since, it has no such option.
LENIENT_TAGS: dict[str, Any] = {"metadata_errors": "ignore"} if int(av.__version__.split(".")[0]) < 19 else {}
_TEXT = re.compile(rb"[^\x00-\x08\x0e-\x1f]*")


class AudioError(Exception):
    """The audio cannot be read; the text says why."""


def decode(path: Path, rate_hz: float, downmix: Downmix | None = None) -> Generator[Floats, None, None]:
    """The whole file as mono float32 blocks. Damaged stretches are skipped."""
    samples = 0
    for block in resampled(_first_that_decodes(path, downmix or Downmix(), rate_hz), rate_hz):
        samples += len(block)
        check_length(samples / rate_hz)
        yield block


def decode_stream(stream: BinaryIO, rate_hz: float) -> Generator[Floats, None, None]:
    """Audio from a pipe, in small blocks as it arrives, for as long as it lasts."""
    pipe = _Pipe(stream)
    try:
        with open_container(cast(BinaryIO, pipe)) as container:
            yield from resampled(mono_blocks(frames_of(container), _LIVE_BLOCK_BYTES), rate_hz)
    except av.FFmpegError as error:
        raise AudioError("it holds no audio that can be decoded") from error
    finally:
        if pipe.was_interrupted:
            raise KeyboardInterrupt


class _Pipe:
    """PyAV would swallow Ctrl+C in a read and go on waiting, so here it ends the stream instead."""

    def __init__(self, stream: BinaryIO) -> None:
        self._stream, self.was_interrupted = stream, False

    def read(self, count: int) -> bytes:
        try:
            return b"" if self.was_interrupted else self._stream.read(count)
        except KeyboardInterrupt:
            self.was_interrupted = True
            return b""


def open_container(source: Path | BinaryIO) -> InputContainer:
    options = {"format_whitelist": _FORMATS, "protocol_whitelist": "file"}
    if not isinstance(source, Path):
        options["probesize"] = "32768"  # a live stream must not wait for megabytes
    name = os.fspath(source.absolute()) if isinstance(source, Path) else source
    container: InputContainer = av.open(name, "r", container_options=options, **LENIENT_TAGS)
    if not container.streams.audio:
        container.close()
        raise AudioError("it has no audio track")
    return container


def frames_of(container: InputContainer, end_byte: int = 0) -> Iterator[av.AudioFrame]:
    """A damaged container ends the audio; a damaged packet costs only itself."""
    packets = container.demux(container.streams.audio[0])
    while True:
        try:
            packet = next(packets)
        except (StopIteration, av.FFmpegError, IndexError):  # the last when a chained Ogg file adds a stream
            return
        if end_byte and (packet.pos or 0) >= end_byte:
            return
        try:
            frames = packet.decode()
        except av.FFmpegError:
            continue
        yield from frames


def mono_blocks(
    frames: Iterable[av.AudioFrame], block_bytes: int = BLOCK_BYTES, downmix: Downmix | None = None
) -> Blocks:
    downmix = downmix or Downmix()
    for block in blocks_of(frames, block_bytes):
        yield downmix(block.rows, block.scale), block.form.rate_hz


def resampled(blocks: Iterable[tuple[Floats, int]], rate_hz: float) -> Iterator[Floats]:
    for source_hz, group in groupby(blocks, lambda block: block[1]):
        if source_hz not in _RATES_HZ:
            raise AudioError(f"its sample rate of {source_hz} Hz is impossible")
        # The cheap filter is flat to two thirds of the way to Nyquist, which is all that fingerprints use.
        resampler = soxr.ResampleStream(source_hz, rate_hz, 1, quality="LQ" if rate_hz < 8000 else "HQ")
        for samples, _ in group:
            yield finite(resampler.resample_chunk(samples))
        yield finite(resampler.resample_chunk(np.zeros(0, np.float32), last=True))


def finite(samples: Floats) -> Floats:
    """The samples within bounds. A floating-point file can hold anything, and one NaN spoils every sum."""
    if np.abs(samples).max(initial=0) < LOUDEST_SAMPLE:
        return samples
    return np.nan_to_num(samples).clip(-LOUDEST_SAMPLE, LOUDEST_SAMPLE)


def check_length(seconds: float) -> None:
    if seconds > LONGEST_S:
        raise AudioError(f"it is longer than the limit of {LONGEST_S // 3600} hours")


def _first_that_decodes(path: Path, downmix: Downmix, rate_hz: float) -> Blocks:
    if rate_hz <= _LOW_BAND_RATE_HZ and not downmix.needs_channels and (low := _low_band(path, downmix)):
        return low
    decoders: tuple[Callable[[Path, Downmix], Blocks], ...] = (_with_pyav, _with_soundfile, _with_audioread)
    for decoder in decoders[1:] if is_free_format(path) else decoders:  # of those, FFmpeg decodes stray scraps
        blocks = decoder(path, downmix)
        if (head := next(blocks, None)) is not None:
            return chain([head], blocks)
    raise AudioError("it is damaged, or holds no audio that can be decoded")


def _low_band(path: Path, downmix: Downmix) -> Blocks | None:
    if not is_layer_3(audio_head(path)):
        return None
    with suppress(av.FFmpegError, UnusualError), open_container(path) as container:
        if container.format.name == "mp3" and (sound := sound_of(path, container)):
            blocks = (low := LowBand(sound)).whole()
            if downmix.settles_for_mean(low.correlation()):
                return ((samples, low.rate_hz) for samples in blocks)
    return None


def _with_pyav(path: Path, downmix: Downmix) -> Blocks:
    with suppress(av.FFmpegError), open_container(path) as container:
        if downmix.checks_sums and (codec := container.streams.audio[0].codec_context) and codec.name == "flac":
            codec.options = {"err_detect": "crccheck+explode"}
        if container.format.name == "mp3":  # its stated length may be a guess
            yield from mono_blocks(_mp3_frames_of(container, *read_frames(path)), downmix=downmix)
        else:
            check_length((container.duration or 0) / av.time_base)
            yield from mono_blocks(frames_of(container), downmix=downmix)


def _mp3_frames_of(container: InputContainer, data: bytes, frames: Mp3Frames | None) -> Iterator[av.AudioFrame]:
    """Many frames to a packet, which saves a fifth of the time. The demuxer starts, as it knows the encoder's delay."""
    decoder = container.streams.audio[0].codec_context
    if not (frames and decoder) or len(frames.starts) < 2 * _MP3_PACKET_FRAMES:
        yield from frames_of(container)
        return
    yield from frames_of(container, frames.starts[_MP3_PACKET_FRAMES])
    for first in range(_MP3_PACKET_FRAMES, len(frames.starts) - 1, _MP3_PACKET_FRAMES):
        starts = frames.starts[first : first + _MP3_PACKET_FRAMES + 1]
        try:
            yield from decoder.decode(av.Packet(data[starts[0] : starts[-1]]))
        except av.FFmpegError:
            decoder.flush_buffers()
            for start, end in pairwise(starts):
                with suppress(av.FFmpegError):
                    yield from decoder.decode(av.Packet(data[start:end]))


def _with_soundfile(path: Path, downmix: Downmix) -> Blocks:
    try:
        import soundfile
    except OSError as error:  # that would pass for the music file's fault
        raise ImportError(error) from error

    with suppress(soundfile.SoundFileError), path.open("rb") as file, soundfile.SoundFile(file) as sound:
        while len(block := sound.read(_BLOCK_SAMPLES, dtype="float32", always_2d=True)):
            yield downmix(list(block.T)), sound.samplerate


def _with_audioread(path: Path, downmix: Downmix) -> Blocks:
    import audioread

    if _TEXT.fullmatch(audio_head(path)):  # the system's decoders would follow a playlist
        return
    try:
        sound = audioread.audio_open(str(path.absolute()))
    # The others come bare: for an empty file, tags that FFmpeg's backend mistakes for errors, and a damaged header.
    except (audioread.DecodeError, EOFError, OSError, RuntimeError, struct.error):
        return
    with suppress(audioread.DecodeError, EOFError, OSError), sound:
        if sound.channels and sound.samplerate:
            pending = b""
            for data in sound:
                pending += data
                whole = len(pending) - len(pending) % (2 * sound.channels)
                samples = np.frombuffer(pending[:whole], "<i2").reshape(-1, sound.channels)
                pending = pending[whole:]
                yield downmix(list(samples.T), 1 / 32768), sound.samplerate
