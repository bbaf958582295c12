"""WMA: attributes spread over four objects in the ASF header."""

import struct
from collections.abc import Iterator
from functools import partial
from uuid import UUID

from mutagen.asf import ASFByteArrayAttribute, ASFUnicodeAttribute

from earmark.model.changes.splice import Splice
from earmark.model.tags import Cover, Tags
from earmark.tags.containers import asf_attributes as attributes
from earmark.tags.containers.asf_attributes import DESCRIPTION_KEYS, SHORT_LIMIT, Attribute, utf_16
from earmark.tags.keymap import KeyMap, Stored, replaced
from earmark.tags.limits import TagError, check_entry_count, check_tag_size
from earmark.tags.source import Source, little
from earmark.tags.tag import FRONT_COVER, Container, Edit, Item, Picture, Tag, as_text, cover_from

_KEYS = KeyMap("asf")
_FILE_PROPERTIES = UUID("8CABDCA1-A947-11CF-8EE4-00C00C205365").bytes_le
_DESCRIPTION = UUID("75B22633-668E-11CF-A6D9-00AA0062CE6C").bytes_le
_EXTENDED = UUID("D2D0A440-E307-11D2-97F0-00A0C95EA850").bytes_le
_EXTENSION = UUID("5FBF03B5-A92E-11CF-8EE3-00C00C205365").bytes_le
_METADATA = UUID("C5F8CBEA-5BAF-4877-8467-AA8C44FA4CCA").bytes_le
_LIBRARY = UUID("44231C94-9498-49D1-A141-1D134E457054").bytes_le
_EXTENSION_PREFIX = UUID("ABD3D211-A9BA-11CF-8EE6-00C00C205365").bytes_le + b"\x06\0"
_PARSERS = {
    _DESCRIPTION: attributes.parse_description,
    _EXTENDED: attributes.parse_extended,
    _METADATA: attributes.parse_library,
    _LIBRARY: attributes.parse_library,
}
_PICTURE, _ZERO_BASED_TRACK = "wm/picture", "wm/track"

_Objects = list[tuple[bytes, bytes]]  # identifier and content


class _Header(Tag):
    name = "ASF"

    def __init__(self, offset: int, data: bytes) -> None:
        self._offset, self._data = offset, data
        self._objects = _split(data[30:])
        self._extension = _split(next((content[22:] for guid, content in self._objects if guid == _EXTENSION), b""))
        everything = self._objects + self._extension
        self._attributes = [
            attribute
            for kind, parse in _PARSERS.items()
            for guid, content in everything
            if guid == kind
            for attribute in parse(content)
        ]
        self._stored: Stored = {}
        for attribute in self._attributes:
            if _KEYS.knows(attribute.key):
                self._stored.setdefault(attribute.key, []).append(attribute.text)
        # Some programs store the title and author twice: as fixed strings, and again by name.
        for key in DESCRIPTION_KEYS:
            if len(values := self._stored.get(key, [])) == 2 and values[0] == values[1] and self._is_extended(key):
                values.pop()

    def fields(self) -> Tags:
        return _KEYS.fields(self._stored)

    def pictures(self) -> Iterator[Picture]:
        for attribute in self._attributes:
            if attribute.key == _PICTURE and attribute.value:
                yield Picture(attribute.value[0], partial(_cover, attribute.value))

    def items(self) -> Iterator[Item]:
        for each in self._attributes:
            if each.text or (each.kind != attributes.TEXT and each.value):
                kind = each.value[0] if each.key == _PICTURE else None
                is_field = _KEYS.is_only_a_field(each.key)
                yield Item(each.key, each.text or as_text(each.value), _identity(each), is_field, kind)

    def is_empty(self) -> bool:
        return not any(attribute.value for attribute in self._attributes)

    def plan(self, edit: Edit) -> list[Splice]:
        new = self._placed(edit)
        objects, extension = _rewritten(self._objects, new, edit), _rewritten(self._extension, new, edit)
        for guid, siblings in ((_DESCRIPTION, objects), (_EXTENDED, objects), (_LIBRARY, extension)):
            if any(new[guid].values()):
                siblings += _rewritten([(guid, b"")], new, edit)
        if extension != self._extension:
            body = _joined(extension)
            index = next((i for i, (guid, _) in enumerate(objects) if guid == _EXTENSION), len(objects))
            objects[index : index + 1] = [(_EXTENSION, _EXTENSION_PREFIX + len(body).to_bytes(4, "little") + body)]
        growth = len(_joined(objects)) - len(_joined(self._objects))
        body = _joined([(guid, _grown(data, growth) if guid == _FILE_PROPERTIES else data) for guid, data in objects])
        check_tag_size(len(body))
        header = self._data[:16] + struct.pack("<QI", 30 + len(body), len(objects)) + self._data[28:30]
        return [Splice(self._offset, len(self._data), header + body)]

    def _is_extended(self, key: str) -> bool:
        extended = (content for guid, content in self._objects if guid == _EXTENDED)
        return any(each.key == key for content in extended for each in attributes.parse_extended(content))

    def _placed(self, edit: Edit) -> dict[bytes, dict[str, list[bytes]]]:
        """For each object, what replaces each changed key. Only the library takes a second or a large value."""
        updates = _KEYS.updates(self._stored, edit.values, edit.current)
        if "tracknumber" in edit.values:
            updates[_ZERO_BASED_TRACK] = []
        new: dict[bytes, dict[str, list[bytes]]] = {guid: {key: [] for key in updates} for guid in _PARSERS}
        for key, values in updates.items():
            for index, text in enumerate(values):
                value, attribute = utf_16(text), ASFUnicodeAttribute(text)
                if index or len(value) > SHORT_LIMIT:
                    new[_LIBRARY][key].append(attribute.render_ml(_KEYS.spelled(key)))
                elif key in DESCRIPTION_KEYS:
                    new[_DESCRIPTION][key].append(value)
                else:
                    new[_EXTENDED][key].append(attribute.render(_KEYS.spelled(key)))
        if cover := edit.cover:
            value = struct.pack("<BI", FRONT_COVER, len(cover.data)) + utf_16(cover.mime) + utf_16("") + cover.data
            new[_LIBRARY]["front cover"] = [ASFByteArrayAttribute(value).render_ml("WM/Picture")]
        return new


def read(source: Source, start: int) -> Container:
    size = little(source.read(start + 16, 8))
    if size < 30 or start + size > source.size:
        raise TagError("the WMA file ends in the middle of its header")
    audio_end = start + size + little(source.read(start + size + 16, 8))
    return Container([_Header(start, source.read(start, size))], min(audio_end, source.size))


def _rewritten(objects: _Objects, new: dict[bytes, dict[str, list[bytes]]], edit: Edit) -> _Objects:
    """Takes the new values out of `new` as it places them, so that a repeated object only loses the old ones."""
    result = []
    for guid, content in objects:
        if guid in _PARSERS:
            old, replacements = _PARSERS[guid](content), new[guid]
            new[guid] = {key: [] for key in replacements}
            if guid == _DESCRIPTION:
                content = attributes.render_description(
                    [b"".join(replacements.get(a.key, [] if _identity(a) in edit.removed else [a.raw])) for a in old]
                )
            else:
                old = [each for each in old if _identity(each) not in edit.removed]
                kept = [each.entry for each in old if not (edit.cover and _is_front_cover(each))]
                content = attributes.render_list(replaced(kept, replacements))
        result.append((guid, content))
    return result


def _split(data: bytes) -> _Objects:
    objects: _Objects = []
    position = 0
    while position < len(data):
        size = little(data[position + 16 : position + 24])
        if size < 24 or position + size > len(data):
            raise TagError("the WMA file's header is damaged")
        objects.append((data[position : position + 16], data[position + 24 : position + size]))
        check_entry_count(len(objects))
        position += size
    return objects


def _joined(objects: _Objects) -> bytes:
    return b"".join(guid + (24 + len(content)).to_bytes(8, "little") + content for guid, content in objects)


def _grown(properties: bytes, growth: int) -> bytes:
    """The file properties with the new file size, unless they state none, as in a broadcast."""
    size = little(properties[16:24])
    if len(properties) < 24 or not size or not 0 < size + growth < 1 << 64:
        return properties
    return properties[:16] + (size + growth).to_bytes(8, "little") + properties[24:]


def _is_front_cover(attribute: Attribute) -> bool:
    return attribute.key == _PICTURE and attribute.value[:1] == bytes([FRONT_COVER])


def _cover(value: bytes) -> Cover:
    start = max(5, len(value) - little(value[1:5]))
    return cover_from(value[start:], value[5:start].decode("utf-16-le", "replace").partition("\0")[0])


def _identity(attribute: Attribute) -> bytes:
    return attribute.key.encode() + attribute.raw
