"""What a file's headers say of its audio."""

from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import av

from earmark_engine.audio.decode import AudioError, open_container
from earmark_engine.audio.mp3_frames import audio_head

_COUNTED = ("aiff", "ape", "flac", "mov", "ogg", "tta", "wv")
_LOSSLESS = ("flac", "alac", "ape", "wavpack", "tak", "tta", "wmalossless", "dsd", "pcm_s", "pcm_f", "pcm_u")


class Encoding(NamedTuple):
    is_lossless: bool = False
    bit_rate: int = 0  # 0 if the headers do not say
    stated_s: float = 0.0  # a download that broke off still states its whole length
    codec: str = ""
    rate_hz: int = 0
    channels: int = 0
    bits: int = 0  # of a lossless sample
    is_length_exact: bool = False  # and not a guess from the size


def encoding_of(path: Path) -> Encoding:
    with suppress(av.FFmpegError, AudioError), open_container(path) as container:
        if codec := container.streams.audio[0].codec_context:
            is_lossless, name = codec.name.startswith(_LOSSLESS), codec.name.removesuffix("float").partition("_")[0]
            bits = min(24, codec.format.bits) if is_lossless and codec.format else 0
            kind = container.format.name.partition(",")[0]
            stated_s = (container.duration or 0) / av.time_base
            return Encoding(
                is_lossless,
                codec.bit_rate or 0,
                stated_s,
                name.removeprefix("lib"),
                codec.sample_rate,
                codec.layout.nb_channels,
                bits,
                kind in _COUNTED or (kind == "mp3" and _has_frame_count(path)),
            )
    return Encoding()


def length_of(path: Path) -> float:
    """In seconds, without decoding. Where the headers only guess it, the packets are counted. 0 if it is not known."""
    encoding = encoding_of(path)
    if encoding.is_length_exact or encoding.is_lossless:
        return encoding.stated_s
    with suppress(av.FFmpegError, AudioError), open_container(path) as container:
        stream = container.streams.audio[0]
        ticks = sum(packet.duration or 0 for packet in container.demux(stream))
        if ticks and stream.time_base:
            return float(ticks * stream.time_base)
    return encoding.stated_s


def _has_frame_count(path: Path) -> bool:
    return any(mark in audio_head(path, 48) for mark in (b"Xing", b"Info", b"VBRI"))
