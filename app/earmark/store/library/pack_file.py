"""The format of a reference pack: a header, one record for each reference, and a digest of them all."""

import hashlib
import struct
from collections.abc import Iterable, Iterator
from typing import BinaryIO

import msgspec

from earmark.model.language import size, tr
from earmark.model.packed import Packed
from earmark.model.progress import UNWATCHED, Progress
from earmark.model.reference import Reference
from earmark_engine.fingerprint.bits import Fingerprint

MAGIC = b"Earmark pack"
VERSION = 1
MOST_BYTES = 8_000_000_000
MOST_REFERENCES = 500_000
_MOST_RECORD_BYTES = 20_000_000
_FREE_FRAMES, _MOST_FRAMES_PER_BYTE = 10_000_000, 5  # music has about a third of a frame in each byte
_HEADER = struct.Struct("<12sI16s")  # magic, version, scheme
_LENGTH = struct.Struct("<I")
_DIGEST_BYTES = 32


class PackError(Exception):
    """The text says what is wrong with the pack."""


def write_pack(file: BinaryIO, scheme: str, records: Iterable[Packed]) -> int:
    file.write(header := _HEADER.pack(MAGIC, VERSION, scheme.encode()))
    digest, count = hashlib.sha256(header), 0
    for record in records:
        data = msgspec.msgpack.encode(record)
        file.write(data := _LENGTH.pack(len(data)) + data)
        digest.update(data)
        count += 1
        _check_size(file.tell() + _DIGEST_BYTES, count)
    file.write(digest.digest())
    return count


def check_pack(file: BinaryIO, progress: Progress = UNWATCHED) -> tuple[str, int]:
    """Its scheme and its number of references, once its digest is known to hold."""
    _check_size(file_bytes := file.seek(0, 2), 0)
    file.seek(0)
    header = file.read(_HEADER.size)
    if not header.startswith(MAGIC):
        raise PackError(tr("it is not an Earmark pack"))
    _, version, scheme = _HEADER.unpack(header.ljust(_HEADER.size, b"\0"))
    if version > VERSION:
        raise PackError(tr("it was made by a newer version of Earmark. Update Earmark to import it"))
    digest, count, frames = hashlib.sha256(header), 0, 0
    for data in _records(file):
        progress.check()
        if (frames := frames + _decoded(data).frames) > _FREE_FRAMES + _MOST_FRAMES_PER_BYTE * file_bytes:
            raise PackError(tr("it would unpack to far more than a real pack of its size"))
        digest.update(_LENGTH.pack(len(data)) + data)
        _check_size(0, count := count + 1)
    if file.read() != digest.digest():
        raise _damaged()
    return scheme.rstrip(b"\0").decode(errors="replace"), count


def read_pack(file: BinaryIO) -> Iterator[tuple[Reference, Fingerprint]]:
    for data in _records(file):
        record = _decoded(data)
        try:
            opened = record.opened()
        except ValueError as error:
            raise _damaged() from error
        yield opened


def _decoded(data: bytes) -> Packed:
    try:
        return msgspec.msgpack.decode(data, type=Packed)
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        raise _damaged() from error


def _records(file: BinaryIO) -> Iterator[bytes]:
    end = file.seek(0, 2) - _DIGEST_BYTES
    file.seek(_HEADER.size)
    while file.tell() < end:
        (length,) = _LENGTH.unpack(file.read(_LENGTH.size).ljust(_LENGTH.size, b"\0"))
        if not 0 < length <= min(_MOST_RECORD_BYTES, end - file.tell()):
            raise _damaged()
        yield file.read(length)


def _check_size(byte_count: int, references: int) -> None:
    if byte_count > MOST_BYTES or references > MOST_REFERENCES:
        limits = {"size": size(MOST_BYTES), "count": MOST_REFERENCES}
        raise PackError(tr("a pack may hold at most {size} and {count:,} references", **limits))


def _damaged() -> PackError:
    return PackError(tr("the pack is damaged or incomplete"))
