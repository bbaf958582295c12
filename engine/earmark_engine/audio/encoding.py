"""What a file's headers say of its audio."""

from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import av

from earmark_engine.audio.decode import AudioError, open_container

_LOSSLESS = ("flac", "alac", "ape", "wavpack", "tak", "tta", "wmalossless", "dsd", "pcm_s", "pcm_f", "pcm_u")


class Encoding(NamedTuple):
    is_lossless: bool = False
    bit_rate: int = 0  # 0 if the headers do not say
    stated_s: float = 0.0  # a download that broke off still states its whole length


def encoding_of(path: Path) -> Encoding:
    with suppress(av.FFmpegError, AudioError), open_container(path) as container:
        if codec := container.streams.audio[0].codec_context:
            return Encoding(
                codec.name.startswith(_LOSSLESS), codec.bit_rate or 0, (container.duration or 0) / av.time_base
            )
    return Encoding()
