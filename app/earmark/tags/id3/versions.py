"""Carrying frames from one ID3v2 version to another."""

from earmark.tags.id3.decoding import UTF_8, UTF_16_BE, texts
from earmark.tags.id3.encoding import in_v23_encoding, text_frame
from earmark.tags.id3.frames import FLAGS, Frame, from_syncsafe, resynchronised, split_frames, to_syncsafe
from earmark.tags.limits import MAX_TAG_BYTES, check_tag_size
from earmark.tags.source import big

_RENAMED = {3: {"TIPL": "IPLS"}, 4: {"IPLS": "TIPL"}}
_WITH_TEXT_AND_DATA = frozenset({"APIC", "COMM", "COMR", "GEOB", "OWNE", "SYLT", "TXXX", "USER", "USLT", "WXXX"})
_ONLY_TEXT = ("T", "XSO", "GRP1", "IPLS", "MVIN", "MVNM")


def converted(frames: list[Frame], old: int, new: int, *, nested: bool = False) -> list[Frame]:
    """Frames that the new version does not define are kept all the same: readers skip what they do not know."""
    if old == 2:
        frames, old = [_from_v22(frame) for frame in frames], 3
    if old == new:
        return frames
    result, size = [], 0
    for frame in frames:
        result.append(_between_v23_and_v24(frame, old, new, nested))
        size += len(result[-1].data)
        check_tag_size(size)
    return result


def _from_v22(frame: Frame) -> Frame:
    data = frame.data
    if frame.id == "PIC":
        kind = data[1:4].strip(b"\0 ").lower().replace(b"jpg", b"jpeg")
        data = data[:1] + (kind if kind == b"-->" else b"image/" + kind) + b"\0" + data[4:]
    elif frame.id == "LNK":
        data = _long_id(Frame(data[:3].decode("latin-1"), 0, b"")).encode("latin-1") + data[3:]
    return Frame(_long_id(frame), 0, data)


def _long_id(frame: Frame) -> str:
    """Ids that start with X are set aside for private use."""
    return frame.name if len(frame.name) == 4 else "X" + frame.id


def _between_v23_and_v24(frame: Frame, old: int, new: int, nested: bool) -> Frame:
    status = frame.flags >> 1 & 0x7000 if new == 4 else frame.flags << 1 & 0xE000
    content = frame.content(old, MAX_TAG_BYTES)
    if frame.data and not content:
        flags, data = _sealed(frame, old, new)
        return Frame(frame.id, status | flags, data)
    plain = Frame(_RENAMED[new].get(frame.id, frame.id), 0, content)
    if plain.id in ("CHAP", "CTOC") and not nested:
        plain = _chapter(plain, old, new)
    elif new == 3 and content and content[0] in (UTF_16_BE, UTF_8):
        if plain.id in _WITH_TEXT_AND_DATA:
            plain = in_v23_encoding(plain)
        elif plain.id.startswith(_ONLY_TEXT) and ":" not in plain.id:
            values = texts(content)
            plain = text_frame(plain.id, values[:-1] if values[1:] and not values[-1] else values, 3)
    if frame.flags & FLAGS[old].grouped:
        group = frame.data[4:5] if old == 3 and frame.flags & FLAGS[3].compressed else frame.data[:1]
        return Frame(plain.id, status | FLAGS[new].grouped, group + plain.data)
    return plain._replace(flags=status)


def _sealed(frame: Frame, old: int, new: int) -> tuple[int, bytes]:
    """Flags and data of a frame that cannot be opened. The two versions order its extra header bytes differently."""
    was, flags = FLAGS[old], FLAGS[new]
    data = resynchronised(frame.data) if frame.flags & was.unsynchronised else frame.data
    compressed = bool(frame.flags & was.compressed)
    marks = bool(frame.flags & was.grouped) + bool(frame.flags & was.encrypted)
    length = 4 if compressed or frame.flags & was.has_length else 0
    if new == 4:
        header = data[length : length + marks][::-1] + to_syncsafe(big(data[:4])) * compressed
    else:
        header = from_syncsafe(data[marks : marks + 4]).to_bytes(4) * compressed + data[:marks][::-1]
    kept = sum(now for before, now in zip(was[:3], flags[:3], strict=True) if frame.flags & before)
    return kept | flags.has_length * compressed, header + data[marks + length :]


def _chapter(frame: Frame, old: int, new: int) -> Frame:
    """Chapters and their tables hold frames of their own, behind an id and either four times or a list of ids."""
    data = frame.data
    start = data.find(b"\0") + 1
    if frame.id == "CHAP":
        start += 16
    else:
        children, start = big(data[start + 1 : start + 2]), start + 2
        for _ in range(children):
            start = data.find(b"\0", start) + 1 or len(data)
    inner, end = split_frames(data[start:], old)
    rendered = b"".join(each.render(new) for each in converted(inner, old, new, nested=True))
    return frame._replace(data=data[:start] + rendered + data[start + end :])
