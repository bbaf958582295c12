"""Whether a file holds sound that a decoder may pass over."""

from contextlib import suppress
from pathlib import Path

import av

from earmark_engine.audio.decode import AudioError, open_container

# What stands once, near the start, in each of these containers. Each is too long to turn up by chance.
_STARTS = {
    "flac": b"fLaC\x00\x00\x00\x22",
    "ogg": b"OggS\x00\x02" + bytes(8),
    "wav": b"WAVEfmt ",
    "aiff": b"AIFFCOMM",
    "mov": b"ftypM4A ",
}
_BLOCK_BYTES = 1 << 20


def holds_several_streams(path: Path) -> bool:
    """Whether it has a second audio track, or is several files joined end to end. Joined MP3s are heard in full."""
    with suppress(av.FFmpegError, AudioError), open_container(path) as container:
        start = _STARTS.get(container.format.name.partition(",")[0])
        return len(container.streams.audio) > 1 or (start is not None and _count_in(path, start) > 1)
    return False


def _count_in(path: Path, mark: bytes) -> int:
    count, overlap = 0, b""
    with path.open("rb") as file:
        while block := file.read(_BLOCK_BYTES):
            count += (overlap + block).count(mark)
            overlap = block[1 - len(mark) :]
    return count
