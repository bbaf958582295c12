"""Reading a reply of which some part is missing, null or oddly typed. That part is lost, and the rest is kept."""

from contextlib import suppress
from functools import cache
from types import NoneType, UnionType
from typing import Any, TypeVar, Union, cast, get_args, get_origin

import msgspec
from msgspec import Struct, ValidationError

T = TypeVar("T")

UNREADABLE = (msgspec.DecodeError, UnicodeError, RecursionError)  # what `decoded` raises

_fields_of = cache(msgspec.structs.fields)


def decoded(body: bytes, kind: type[T]) -> T:
    """The JSON as that kind of record. An odd field takes its default, and an odd entry is left out of its list."""
    try:
        return msgspec.json.decode(body, type=kind)
    except ValidationError:
        return cast(T, _salvaged(msgspec.json.Decoder(float_hook=float).decode(body), kind))


def _salvaged(value: object, kind: Any) -> object:
    """Raises ValidationError if too little is left of the value."""
    if get_origin(kind) in (Union, UnionType):  # always one kind or None, which is then the field's default
        (kind,) = (each for each in get_args(kind) if each is not NoneType)
    if get_origin(kind) is list and isinstance(value, list):
        return _usable_entries(value, *get_args(kind))
    if isinstance(value, dict) and get_origin(kind) is None and issubclass(kind, Struct):
        return _record_from(value, kind)
    if kind is str and type(value) is int:  # a title such as 1999, or a barcode
        return str(value)
    return msgspec.convert(value, kind, strict=False)


def _usable_entries(entries: list[object], kind: Any) -> list[object]:
    usable = []
    for entry in entries:
        with suppress(ValidationError):
            usable.append(_salvaged(entry, kind))
    return usable


def _record_from(parts: dict[str, object], kind: type[Struct]) -> Struct:
    values = {}
    for field in _fields_of(kind):
        part = parts.get(field.encode_name)
        if field.required:
            values[field.name] = _salvaged(part, field.type)
        elif part is not None:
            with suppress(ValidationError):
                values[field.name] = _salvaged(part, field.type)
    return kind(**values)
