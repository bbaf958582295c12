"""Records as the blobs that `collection.db` holds."""

import zlib
from typing import Generic, TypeVar

import msgspec

from earmark.store.damage import GarbledRecordError
from earmark.store.database import to_blob, to_path, to_text

T = TypeVar("T")

_ENCODER = msgspec.msgpack.Encoder(enc_hook=to_blob)
_QUICKEST = 1  # of zlib's levels. A verdict says its tags up to three times, which any level finds


class Packer(Generic[T]):
    def __init__(self, kind: type[T]) -> None:
        self._decoder = msgspec.msgpack.Decoder(kind, dec_hook=lambda _type, blob: to_path(blob))

    def pack(self, record: T) -> bytes:
        try:
            data = _ENCODER.encode(record)
        except UnicodeError:  # some text in it quotes a file name that is not UTF-8
            plain = msgspec.to_builtins(record, builtin_types=(bytes,), enc_hook=to_blob)
            data = _ENCODER.encode(_with_valid_text(plain))
        return zlib.compress(data, _QUICKEST)

    def unpack(self, blob: bytes) -> T:
        """Raises GarbledRecordError if the blob is not such a record."""
        try:
            return self._decoder.decode(zlib.decompress(blob))
        except (zlib.error, msgspec.DecodeError, UnicodeError, TypeError) as error:
            raise GarbledRecordError(str(error)) from error


def _with_valid_text(plain: object) -> object:
    if isinstance(plain, str):
        return to_text(plain)
    if isinstance(plain, dict):
        return {key: _with_valid_text(value) for key, value in plain.items()}
    if isinstance(plain, list | tuple):
        return [_with_valid_text(each) for each in plain]
    return plain
