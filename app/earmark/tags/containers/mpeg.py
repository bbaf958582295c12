"""MP3, MP2 and AAC streams: bare frames, with tags only before and behind them."""

import re

from earmark.model.changes.splice import Splice
from earmark.tags.id3.v2 import Id3v2Tag, new_tag
from earmark.tags.signatures import MPEG_FRAME
from earmark.tags.source import big
from earmark.tags.tag import Container, Tag

_FRAME_START = re.compile(b"(?=%s)" % MPEG_FRAME, re.DOTALL)
_FRAMES_TO_BELIEVE = 3
_MPEG_1, _LAYER_2, _LAYER_3 = 3, 2, 1
_KBIT_S_MPEG_1 = {
    _LAYER_2: (0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384),
    _LAYER_3: (0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320),
}
_KBIT_S_MPEG_2 = (0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160)
_RATES_HZ = {_MPEG_1: (44100, 48000, 32000), 2: (22050, 24000, 16000), 0: (11025, 12000, 8000)}


def main_tag(leading: list[Tag], start: int) -> Container:
    """The first ID3v2 tag. If junk precedes it, it moves to the front, where every player looks."""
    tag = next((each for each in leading if isinstance(each, Id3v2Tag)), None) or new_tag(0)
    return Container([tag], start, lambda splices: _moved_to_front(splices, tag.offset))


def _moved_to_front(splices: list[Splice], offset: int) -> list[Splice]:
    return [
        part
        for splice in splices
        for part in ([Splice(0, 0, splice.data), Splice(offset, splice.length, b"")] if offset else [splice])
    ]


def first_frame(data: bytes) -> int | None:
    """Where a run of frames starts. A single header proves nothing, as any data has one every few thousand bytes."""
    for match in _FRAME_START.finditer(data):
        position = match.start()
        for _ in range(_FRAMES_TO_BELIEVE):
            if not (length := _frame_length(data[position : position + 6])):
                break
            position += length
        else:
            return match.start()
    return None


def _frame_length(header: bytes) -> int:
    if len(header) < 6 or not _FRAME_START.match(header):
        return 0
    version, layer, rate = header[1] >> 3 & 3, header[1] >> 1 & 3, header[2] >> 2 & 3
    if not layer:
        return big(header[3:6]) >> 5 & 0x1FFF  # ADTS states it
    if layer not in _KBIT_S_MPEG_1 or rate == 3:
        return 0
    kbit_s = (_KBIT_S_MPEG_1[layer] if version == _MPEG_1 else _KBIT_S_MPEG_2)[header[2] >> 4]
    samples = 576 if layer == _LAYER_3 and version != _MPEG_1 else 1152
    return samples * 125 * kbit_s // _RATES_HZ[version][rate] + (header[2] >> 1 & 1) if kbit_s else 0
