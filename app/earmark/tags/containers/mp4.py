"""M4A and other MP4 files: an item list at moov/udta/meta/ilst."""

from collections import Counter
from collections.abc import Iterator
from functools import partial

from earmark.model.changes.splice import Splice
from earmark.model.tags import Tags
from earmark.model.values.formats import MP4
from earmark.tags.containers import mp4_items
from earmark.tags.containers.mp4_atoms import Atom, atom_bytes, atoms_in, children, moved_offsets, resized
from earmark.tags.containers.mp4_items import COVER, GENRE, NUMBERED_GENRE
from earmark.tags.keymap import KeyMap, gathered, replaced, without
from earmark.tags.limits import MAX_STACKED_TAGS, TagError, check_tag_size
from earmark.tags.source import Source
from earmark.tags.tag import FRONT_COVER, Container, Edit, Item, Picture, Tag, as_text, cover_from, growth

_KEYS = KeyMap("mp4")
_PATH = (b"moov", b"udta", b"meta", b"ilst")
_HANDLER = atom_bytes(b"hdlr", bytes(8) + b"mdirappl" + bytes(9))


class _ItemList(Tag):
    """`ancestors` leads from "moov" to the list, or as far towards it as the file has atoms."""

    format = MP4
    name = "MP4"

    def __init__(self, source: Source, ancestors: list[Atom]) -> None:
        self.ancestors, innermost = ancestors, ancestors[-1]
        inner = children(source, innermost)
        self._length = 0
        self._entries = []
        if innermost.name == b"ilst":
            check_tag_size(innermost.end - innermost.start)
            self._entries = [mp4_items.item_entry(source.read(each.offset, each.end - each.offset)) for each in inner]
            self.offset, self._length = innermost.start, sum(len(entry.raw) for entry in self._entries)
        else:
            self.offset = inner[-1].end if inner else innermost.start
        ours = [entry for entry in self._entries if _KEYS.knows(entry.key) or entry.key == NUMBERED_GENRE]
        self._stored = gathered((entry.key, mp4_items.values_of(entry)) for entry in ours)
        self._stored.setdefault(GENRE, self._stored.get(NUMBERED_GENRE, []))

    def fields(self) -> Tags:
        return _KEYS.fields(self._stored)

    def pictures(self) -> Iterator[Picture]:
        for entry in self._entries:
            if entry.key == COVER:
                yield from (Picture(FRONT_COVER, partial(cover_from, data)) for _, data in mp4_items.payloads(entry))

    def items(self) -> Iterator[Item]:
        for entry in self._entries:
            is_field = _KEYS.is_only_a_field(entry.key) or entry.key == NUMBERED_GENRE
            values = (
                mp4_items.values_of(entry) if is_field else [as_text(data) for _, data in mp4_items.payloads(entry)]
            )
            yield Item(
                entry.key.lstrip(":"),
                "; ".join(values),
                entry.raw,
                is_field,
                FRONT_COVER if entry.key == COVER else None,
                entry.raw,
                next(iter(mp4_items.pictures_in(entry)), b""),
            )

    def is_empty(self) -> bool:
        return not self._entries

    def plan(self, edit: Edit) -> list[Splice]:
        replacements = {
            key: [mp4_items.item_bytes(_KEYS.spelled(key), values)] if values else []
            for key, values in _KEYS.updates(self._stored, edit.values, edit.current).items()
        }
        if GENRE in replacements:
            replacements[NUMBERED_GENRE] = []
        kept = without(self._entries, edit.removed)
        if edit.cover:  # it takes the first picture's place, whether or not that was to go
            old = [entry for entry in kept if entry.key == COVER]
            replacements[COVER] = [mp4_items.cover_item(edit.cover, old)]
        entries = replaced(kept if edit.cover else mp4_items.without_pictures(kept, edit.removed), replacements)
        entries += map(mp4_items.item_entry, edit.added)
        if entries == self._entries:
            return []
        data = b"".join(entry.raw for entry in entries)
        check_tag_size(len(data))
        for name in reversed(_PATH[_PATH.index(self.ancestors[-1].name) + 1 :]):
            data = atom_bytes(name, bytes(4) + _HANDLER + data if name == b"meta" else data)
        return [Splice(self.offset, self._length, data)]


def read(source: Source, start: int) -> Container:
    top = atoms_in(source, start, source.size, last_may_be_cut=True)
    movie = next((atom for atom in top if atom.name == b"moov"), None)
    if not movie:
        raise TagError("the MP4 file has no index, like an unfinished download or recording")
    routes = list(_routes(source, [movie]))
    complete_routes = [route for route in routes if route[-1].name == b"ilst"][:MAX_STACKED_TAGS]
    lists = [_ItemList(source, route) for route in complete_routes or [max(routes, key=len)]]

    def complete(splices: list[Splice]) -> list[Splice]:
        if start or movie.end > source.size:
            raise TagError("the MP4 file is cut short or has foreign data in front, so it cannot be changed safely")
        return splices + _adjustments(source, top, lists, splices)

    whole = [atom for atom in top if atom.end <= source.size]
    end = max(movie.end, whole[-1].end if whole else 0)
    return Container(list(lists), source.size if top[-1].name == b"mdat" else end, complete)


def _routes(source: Source, route: list[Atom]) -> Iterator[list[Atom]]:
    """Every way down from "moov" towards an item list."""
    yield route
    parent = route[-1]
    if parent.name == b"ilst":
        return
    for atom in children(source, parent):
        if atom.name == b"meta" and parent.name != b"meta":
            handler = next((each for each in children(source, atom) if each.name in (b"hdlr", b"ilst")), None)
            # Other handlers, such as QuickTime's "mdta", number their items instead of naming them.
            if handler and (handler.name == b"ilst" or source.read(handler.start + 8, 4) in (b"mdir", bytes(4))):
                yield from _routes(source, [*route, atom])
        elif atom.name == _PATH[_PATH.index(parent.name) + 1]:
            yield from _routes(source, [*route, atom])


def _adjustments(source: Source, top: list[Atom], lists: list[_ItemList], splices: list[Splice]) -> list[Splice]:
    growths: Counter[Atom] = Counter()
    for tag in lists:
        for atom in tag.ancestors:
            growths[atom] += growth([splice for splice in splices if splice.offset == tag.offset])
    adjustments = [resized(atom, amount) for atom, amount in growths.items() if amount]
    movie = lists[0].ancestors[0]
    if shift := growths[movie]:
        adjustments += moved_offsets(source, top, lambda offset: offset + shift if offset >= movie.end else offset)
    return adjustments
