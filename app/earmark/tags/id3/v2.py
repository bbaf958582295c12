"""An ID3v2 tag, in which only the changed frames are ever re-encoded."""

import re
from collections.abc import Callable, Iterator
from functools import partial

from earmark.model.changes.splice import Splice
from earmark.model.tags import Cover, Tags
from earmark.model.values import genres
from earmark.model.values.formats import ID3
from earmark.tags.id3 import dates, lists, performers
from earmark.tags.id3.decoding import described, key_of, picture_in, picture_kind, values_of
from earmark.tags.id3.envelope import HEADER_BYTES, UNSYNCHRONISED, Envelope
from earmark.tags.id3.frames import FLAGS, Frame, unsynchronised
from earmark.tags.keymap import KeyMap, Stored, gathered
from earmark.tags.limits import MAX_TEXT_BYTES, TagError, check_tag_size
from earmark.tags.tag import FRONT_COVER, Edit, Item, Picture, Tag

_KEYS = KeyMap("id3")
_WELL_FORMED_ID = re.compile(r"[A-Z0-9]{4}")


class Id3v2Tag(Tag):
    """Occupies `length` bytes at `offset`. `wrap` adds what a container puts around the tag."""

    format = ID3
    name = "ID3v2"

    def __init__(self, envelope: Envelope, offset: int, length: int, wrap: Callable[[bytes], bytes] = bytes) -> None:
        self._envelope, self.offset, self._length, self._wrap = envelope, offset, length, wrap
        self._version, self.span = envelope.version, (offset, length)
        # In v2.4 the tag's flag speaks for every frame, whether or not the frame repeats it.
        self._implied_flags = FLAGS[self._version].unsynchronised if envelope.flags & UNSYNCHRONISED else 0
        self._frames = [self._readable(frame) for frame in envelope.frames]
        self._stored = lists.with_lists(dates.with_timestamps(gathered(self._texts()), self._version))
        self._stored = performers.with_performers(self._stored)

    def fields(self) -> Tags:
        tags = _KEYS.fields(self._stored)
        if names := genres.spelled_out(tags.pop("genre", [])):
            tags["genre"] = names
        return tags

    def pictures(self) -> Iterator[Picture]:
        for frame in self._frames:
            if (kind := picture_kind(frame, self._version)) is not None:
                yield Picture(kind, partial(picture_in, frame, self._version))

    def items(self) -> Iterator[Item]:
        for frame, stored in zip(self._frames, self._envelope.frames, strict=True):
            key = key_of(frame, self._version)
            is_field = _KEYS.is_only_a_field(key) or key in dates.KEYS or key in lists.KEYS
            kind = picture_kind(frame, self._version)
            is_portable = kind is None and frame.name not in ("CHAP", "CTOC")  # those differ by version
            portable = (
                frame.name.encode("latin-1") + frame.content(self._version, MAX_TEXT_BYTES) if is_portable else b""
            )
            yield Item(*described(frame, self._version), _raw(stored), is_field, kind, portable)

    def is_empty(self) -> bool:
        return not any(frame.data for frame in self._frames)

    def plan(self, edit: Edit) -> list[Splice]:
        from earmark.tags.id3.versions import converted

        if self._envelope.is_cut_off:
            raise TagError("the file ends in the middle of its ID3 tag")
        envelope, version = self._envelope, edit.id3_version or max(self._version, 3)
        if edit.removed:
            envelope = envelope._replace(frames=[each for each in envelope.frames if _raw(each) not in edit.removed])
        updates = _KEYS.updates(self._stored, edit.values, edit.current)
        if version != self._version:
            envelope = envelope._replace(
                frames=converted([*map(self._readable, envelope.frames)], self._version, version),
                version=version,
                flags=0,
            )
            if 4 in (version, self._version):
                updates = self._differing_by_version() | updates
        updates = lists.for_version(dates.for_version(updates, version), self._stored, version)
        updates = performers.for_version(updates, self._stored, version)
        frames = self._with_text(envelope, updates, edit.current)
        added = converted([Frame(raw[:4].decode("latin-1"), 0, raw[4:]) for raw in edit.added], 4, version)
        frames = [*(_in_style_of(envelope, frame) for frame in added), *frames]
        if edit.cover:
            frames = self._with_cover(envelope._replace(frames=frames), edit.cover)
        if frames == self._envelope.frames and (version == self._version or not self._length):
            return []
        if envelope.leftover[:4].decode("latin-1").lower() in updates:
            # A damaged frame with the old value is kept, but behind padding, where readers stop.
            envelope = envelope._replace(padding=max(envelope.padding, HEADER_BYTES))
        return [Splice(self.offset, self._length, self._wrap(envelope._replace(frames=frames).render()))]

    def _differing_by_version(self) -> Stored:
        known = {
            key: values
            for key, values in self._stored.items()
            if values and _KEYS.knows(key) and key not in lists.UNJOINED
        }
        return {key: values for key, values in known.items() if key in dates.OLDER_KEYS or values[1:]}

    def _readable(self, frame: Frame) -> Frame:
        return frame._replace(flags=frame.flags | self._implied_flags) if self._implied_flags else frame

    def _texts(self) -> Iterator[tuple[str, list[str]]]:
        size = 0
        for frame in self._frames:
            key = key_of(frame, self._version)
            if _KEYS.knows(key) or key in dates.KEYS or key in lists.KEYS or key in performers.KEYS:
                if frame.flags & FLAGS[self._version].compressed:
                    size += 1000 * len(frame.data)  # about the most that zlib can inflate
                    check_tag_size(size)
                yield key, values_of(frame, self._version)

    def _with_text(self, envelope: Envelope, updates: Stored, current: Tags) -> list[Frame]:
        from earmark.tags.id3.encoding import text_frame

        # Text taken over from an ID3v1 tag keeps its bytes, which may be in a legacy code page.
        inherited = list(current.values()) if self.is_empty() else []
        pending = {}
        for key, values in updates.items():
            if values:
                frame = text_frame(_KEYS.spelled(key), values, envelope.version, prefer_latin_1=values in inherited)
                pending[key] = _in_style_of(envelope, frame)
        frames: list[Frame] = []
        for frame in envelope.frames:
            key = key_of(frame, envelope.version)
            if _stops_readers(frame):
                frames += pending.values()
                pending = {}
            if key not in updates:
                frames.append(frame)
            elif key in pending:
                frames.append(pending.pop(key))
        return [*frames, *pending.values()]

    def _with_cover(self, envelope: Envelope, cover: Cover) -> list[Frame]:
        from earmark.tags.id3.encoding import cover_frame

        frames = list(envelope.frames)
        kinds = [picture_kind(frame, envelope.version) for frame in frames]
        # Pictures are told apart by description, and the others most likely have none.
        description = "Front cover" if set(kinds) - {None, FRONT_COVER} else ""
        new = _in_style_of(envelope, cover_frame(cover, description, envelope.version))
        if FRONT_COVER in kinds:
            frames[kinds.index(FRONT_COVER)] = new
        else:
            frames.insert(next((i for i, frame in enumerate(frames) if _stops_readers(frame)), len(frames)), new)
        return frames


def new_tag(offset: int, wrap: Callable[[bytes], bytes] = bytes) -> Id3v2Tag:
    """In version 2.4, as Picard writes, so that a list stays a list."""
    return Id3v2Tag(Envelope([]), offset, 0, wrap)


def _stops_readers(frame: Frame) -> bool:
    """Many readers give up at an empty or misnamed frame, so new frames must come before it."""
    return not frame.data or not _WELL_FORMED_ID.fullmatch(frame.id)


def _in_style_of(envelope: Envelope, frame: Frame) -> Frame:
    if envelope.version == 4 and envelope.flags & UNSYNCHRONISED:
        return Frame(frame.id, FLAGS[4].unsynchronised, unsynchronised(frame.data))
    return frame


def _raw(frame: Frame) -> bytes:
    return frame.id.encode("latin-1") + frame.data
