"""What a worker process does for Complete."""

from pathlib import Path
from typing import NamedTuple

from earmark_engine.audio.loudness import Loudness

_OPUS_HEAD_AT = 28  # in the first page of an Ogg file, which holds nothing else


class Measured(NamedTuple):
    loudness: Loudness
    is_opus: bool  # in Ogg, whatever the file is called


def measure(path: Path) -> Measured:
    from earmark_engine.audio.metering import loudness_of  # only a worker needs the decoders

    loudness = loudness_of(path)
    with path.open("rb") as file:
        head = file.read(_OPUS_HEAD_AT + len("OpusHead"))
    return Measured(loudness, is_opus=head.startswith(b"OggS") and head.endswith(b"OpusHead"))
