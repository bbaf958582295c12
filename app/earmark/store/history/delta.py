"""The little that undo needs: the bytes a write removed, compressed against those it put in their place."""

from collections.abc import Iterable
from pathlib import Path

import msgspec
import zstandard

from earmark.model.changes.splice import Splice

_Region = tuple[int, int, int]  # offset and length in the new file, and length in the old


def make_delta(old_file: Path, splices: list[Splice]) -> bytes:
    """A cover that a write only shifted costs a few bytes."""
    regions, growth = [], 0
    for splice in splices:
        regions.append((splice.offset + growth, len(splice.data), splice.length))
        growth += len(splice.data) - splice.length
    old = _read(old_file, ((splice.offset, splice.length) for splice in splices))
    new = b"".join(splice.data for splice in splices)
    reach = max(10, (len(old) + len(new)).bit_length())
    parameters = zstandard.ZstdCompressionParameters.from_level(
        3, window_log=min(reach, 30), hash_log=min(reach, 24), write_checksum=1, write_content_size=1
    )
    compressor = zstandard.ZstdCompressor(dict_data=_dictionary(new), compression_params=parameters)
    return msgspec.msgpack.encode((regions, compressor.compress(old)))


def reversal(new_file: Path, delta: bytes) -> list[Splice]:
    """The splices that bring the old file back. Raises ValueError if the delta is damaged or for another file."""
    try:
        regions, compressed = msgspec.msgpack.decode(delta, type=tuple[list[_Region], bytes])
        new = _read(new_file, (region[:2] for region in regions))
        old = zstandard.ZstdDecompressor(_dictionary(new)).decompress(compressed)
    except (msgspec.DecodeError, zstandard.ZstdError) as error:
        raise ValueError(error) from error
    splices, position = [], 0
    for offset, length, old_length in regions:
        splices.append(Splice(offset, length, old[position : position + old_length]))
        position += old_length
    return splices


def _dictionary(data: bytes) -> zstandard.ZstdCompressionDict:
    return zstandard.ZstdCompressionDict(data, zstandard.DICT_TYPE_RAWCONTENT)


def _read(path: Path, regions: Iterable[tuple[int, int]]) -> bytes:
    pieces = []
    with path.open("rb") as file:
        for offset, length in regions:
            file.seek(offset)
            pieces.append(file.read(length))
    return b"".join(pieces)
