"""The atom tree of MP4, and the sizes and file offsets in it that move when a tag grows."""

import struct
from collections.abc import Callable, Iterator
from typing import NamedTuple

from earmark.model.changes.splice import Splice
from earmark.tags.limits import TagError, check_entry_count
from earmark.tags.source import Source, big

# The atoms that lead to file offsets, by parent.
_TOWARDS_OFFSETS = {
    b"": (b"moov", b"moof", b"mfra"),
    b"moov": (b"trak",),
    b"trak": (b"mdia",),
    b"mdia": (b"minf",),
    b"minf": (b"stbl",),
    b"moof": (b"traf",),
}


class Atom(NamedTuple):
    name: bytes
    offset: int
    start: int  # of the content
    end: int


def atom_bytes(name: bytes, content: bytes) -> bytes:
    return (8 + len(content)).to_bytes(4) + name + content


def atoms_in(source: Source, position: int, end: int, *, last_may_be_cut: bool = False) -> list[Atom]:
    """As far as they make sense."""
    atoms: list[Atom] = []
    while position + 8 <= end:
        header = source.read(position, 16)
        size, start = big(header[:4]), position + 8
        if size == 1:
            size, start = big(header[8:]), start + 8
        elif size == 0 and header[4:8].isalnum():
            size = end - position
        if position + size < start or (position + size > end and not last_may_be_cut):
            break
        atoms.append(Atom(header[4:8], position, start, position + size))
        check_entry_count(len(atoms))
        position += size
    return atoms


def children(source: Source, parent: Atom) -> list[Atom]:
    # "meta" starts with a version and flags, except as QuickTime writes it.
    has_version = parent.name == b"meta" and source.read(parent.start, 4) == bytes(4)
    return atoms_in(source, parent.start + 4 * has_version, min(parent.end, source.size))


def resized(atom: Atom, growth: int) -> Splice:
    size = atom.end - atom.offset + growth
    if atom.start - atom.offset == 16:
        return Splice(atom.offset + 8, 8, size.to_bytes(8))
    return Splice(atom.offset, 4, _fitted(size, 4))


def moved_offsets(
    source: Source, atoms: list[Atom], moved: Callable[[int], int], parent: bytes = b""
) -> Iterator[Splice]:
    for atom in atoms:
        if atom.name in _TOWARDS_OFFSETS.get(parent, ()):
            yield from moved_offsets(source, children(source, atom), moved, atom.name)
        elif (parent, atom.name) == (b"moov", b"cmov"):
            raise TagError("the MP4 file's index is compressed, so its tags cannot be changed safely")
        elif atom.name in (b"stco", b"co64", b"tfhd", b"tfra") or (parent, atom.name) == (b"stbl", b"saio"):
            data = bytearray(source.read(atom.start, atom.end - atom.start))
            positions, width = _offset_fields(atom.name, bytes(data[:16].ljust(16, b"\0")))
            if positions and positions[-1] + width > len(data):
                raise TagError("the MP4 file's index is damaged")
            for position in positions:
                data[position : position + width] = _fitted(
                    moved(int.from_bytes(data[position : position + width])), width
                )
            if positions:
                yield Splice(atom.start, len(data), bytes(data))


def _offset_fields(name: bytes, head: bytes) -> tuple[range, int]:
    """Where in an atom's content its file offsets are, and how wide."""
    version_and_flags, second, third, fourth = struct.unpack(">4I", head)
    width, first_flag = 8 if version_and_flags >> 24 else 4, version_and_flags & 1
    if name == b"tfhd":
        first, count, width, step = 8, first_flag, 8, 8
    elif name == b"tfra":
        first, count, step = 16 + width, fourth, 2 * width + sum((third >> shift & 3) + 1 for shift in (0, 2, 4))
    elif name == b"saio":
        first, count, step = (16, fourth, width) if first_flag else (8, second, width)
    else:
        width = 8 if name == b"co64" else 4
        first, count, step = 8, second, width
    return range(first, first + count * step, step), width


def _fitted(value: int, width: int) -> bytes:
    if not 0 <= value < 1 << 8 * width:
        raise TagError("the tag would take the file beyond the size that its index can address")
    return value.to_bytes(width)
