"""Where each frame of an MP3 starts. Counting frames gives exact times, which headers and seeking do not."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

_RATES_HZ = {3: (44100, 48000, 32000), 2: (22050, 24000, 16000), 0: (11025, 12000, 8000)}
_MPEG1_KBITS = (0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 0)
_MPEG2_KBITS = (0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160, 0)
_TRAILING_TAGS = (b"TAG", b"APETAGEX", b"LYRICSBEGIN", b"ID3")
_HEADER = re.compile(rb"\xff[\xe2\xe3\xf2\xf3\xfa\xfb]")
_SHORTEST_RUN = 4  # frames that lead on to each other; the bytes of a picture never do so by chance
_LARGEST_FILE = 32 << 20  # bytes; counting frames reads the whole file
_HARMLESS_JUNK = 2048  # bytes: half a second at the lowest usual bit rate


@dataclass(frozen=True, slots=True)
class Mp3Frames:
    starts: list[int]  # and, last, where the final frame ends
    rate_hz: int
    samples_per_frame: int


class _Coding(NamedTuple):
    """What all frames of one stream share."""

    rate_hz: int
    samples: int  # in a frame
    kbits: Sequence[int]  # by a header's index of the bit rate

    def frame_length(self, third_byte: int) -> int:
        """Of the frame whose header has this byte; 0 if it states no bit rate."""
        kbits = self.kbits[third_byte >> 4]
        return self.samples * 125 * kbits // self.rate_hz + (third_byte >> 1 & 1) if kbits else 0


def read_frames(path: Path) -> tuple[bytes, Mp3Frames | None]:
    data = path.read_bytes() if path.stat().st_size <= _LARGEST_FILE else b""
    return data, find_frames(data)


def find_frames(data: bytes) -> Mp3Frames | None:
    """None unless `data` is one unbroken run of Layer III frames, with nothing but tags around it."""
    position = _after_leading_tags(data)
    header = data[position : position + 4]
    if not (coding := _coding_of(header)):
        return None
    kind, rate_bits = header[1], header[2] & 0b1100
    rate_hz, samples, kbits = coding
    lengths = [coding.frame_length(byte) if byte & 0b1100 == rate_bits else 0 for byte in range(256)]
    starts, last = _steady_run(data, position, lengths, samples * 125 / rate_hz, kbits), len(data) - 4
    position = starts.pop()
    while position < last and data[position] == 0xFF and data[position + 1] == kind:
        if not (length := lengths[data[position + 2]]):
            break
        starts.append(position)
        position += length
    rest = len(data) - position
    if rest > _HARMLESS_JUNK and not _only_tags_follow(data, position):
        return None
    return Mp3Frames(starts if rest < 0 else [*starts, position], rate_hz, samples)


def _steady_run(data: bytes, first: int, lengths: list[int], bytes_per_kbit: float, kbits: Sequence[int]) -> list[int]:
    """The starts from the first on, as far as a constant bit rate foretells them. The last is still to be checked."""
    second = first + lengths[data[first + 2]]  # the first is often a header, of another size
    if second == first or second + 8 > len(data) or not lengths[data[second + 2]]:
        return [first]
    mean, stream = bytes_per_kbit * kbits[data[second + 2] >> 4], np.frombuffer(data, np.uint8)
    starts = np.arange(second, len(data) - 8, mean).astype(int)
    for shift in (-1, 2):  # padding moves a start by a byte, either way
        starts += shift * ((stream[starts] != 0xFF) | (stream[starts + 1] != data[first + 1]))
    is_frame = (stream[starts] == 0xFF) & (stream[starts + 1] == data[first + 1])
    leads_on = is_frame[:-1] & (np.array(lengths)[stream[starts[:-1] + 2]] == np.diff(starts))
    if not len(starts) or starts[0] != second:
        return [first]
    return [first, *starts[: 1 + np.append(leads_on, False).argmin()].tolist()]


def audio_head(path: Path, count: int = 32) -> bytes:
    """The first bytes behind any ID3v2 tags."""
    with path.open("rb") as file:
        while length := _id3_length(head := file.read(count)):
            file.seek(length - len(head), os.SEEK_CUR)
    return head


def is_layer_3(head: bytes) -> bool:
    return len(head) > 3 and head[0] == 0xFF and head[1] & 0xE6 == 0xE2


def is_free_format(path: Path) -> bool:
    """Whether it is an MP3 whose frames state no bit rate."""
    return is_layer_3(head := audio_head(path)) and not head[2] >> 4


def _id3_length(header: bytes) -> int:
    """Of the ID3v2 tag that starts with these ten bytes; 0 if none does."""
    if len(header) < 10 or not header.startswith(b"ID3"):
        return 0
    size = sum((byte & 0x7F) << 7 * i for i, byte in enumerate(reversed(header[6:10])))
    return size + (20 if header[5] & 0x10 else 10)


def _after_leading_tags(data: bytes) -> int:
    position = 0
    while length := _id3_length(data[position : position + 10]):
        position += length
    return position


def _only_tags_follow(data: bytes, position: int) -> bool:
    """Files joined end to end have tags in the middle and more frames behind them, perhaps at another sample rate."""
    if not data.startswith(_TRAILING_TAGS, position) or b"ID3" in data[position + 1 : position + 132]:
        return False
    return not any(_starts_a_run(data, header.start()) for header in _HEADER.finditer(data, position))


def _starts_a_run(data: bytes, position: int) -> bool:
    for _ in range(_SHORTEST_RUN):
        coding = _coding_of(data[position : position + 4])
        if not coding or not (length := coding.frame_length(data[position + 2])):
            return False
        position += length
    return True


def _coding_of(header: bytes) -> _Coding | None:
    """None unless it is a Layer III header of a known version and sample rate."""
    if not is_layer_3(header):
        return None
    version, rate_index = header[1] >> 3 & 3, header[2] >> 2 & 3
    if version == 1 or rate_index == 3:
        return None
    kbits, samples = (_MPEG1_KBITS, 1152) if version == 3 else (_MPEG2_KBITS, 576)
    return _Coding(_RATES_HZ[version][rate_index], samples, kbits)
