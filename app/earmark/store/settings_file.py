"""Settings on disk, as JSON."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import msgspec

from earmark.model.errors import EarmarkError
from earmark.model.fields import FIELDS
from earmark.model.language import tr
from earmark.model.settings import Settings
from earmark.model.suggestions import COMPLETIONS, OFFLINE_SOURCES
from earmark.store.database import NewerFormatError
from earmark.store.small_files import write_whole

_FORMAT = 2  # lists the fields that are turned off as well, so that one added later starts on
_FIRST_FIELDS = (
    "title", "artist", "album", "albumartist", "tracknumber", "tracktotal", "discnumber", "disctotal", "date",
    "originaldate", "genre", "composer", "isrc", "label", "compilation", "titlesort", "artistsort", "albumsort",
    "albumartistsort", "composersort", "musicbrainz_trackid", "musicbrainz_releasetrackid", "musicbrainz_albumid",
    "musicbrainz_releasegroupid", "musicbrainz_artistid", "musicbrainz_albumartistid", "acoustid_id",
)  # fmt: skip
MOST_WORKERS = 256
COVER_SIZES = range(100, 5001)  # pixels; smaller is no cover, and larger would not fit every kind of tag


def load_settings(path: Path) -> Settings:
    try:
        values = msgspec.json.decode(path.read_text("utf-8-sig"), type=dict[str, Any])
        if msgspec.convert(values.get("format", _FORMAT), int) > _FORMAT:
            raise NewerFormatError(path)
        return _with_newer_fields(checked_settings(values), values.get("fields_off"))
    except FileNotFoundError:
        return Settings()
    except (OSError, ValueError, msgspec.DecodeError) as error:
        raise EarmarkError(tr("{path} cannot be read: {cause}. Mend or delete it.", path=path, cause=error)) from error


def _with_newer_fields(settings: Settings, turned_off: object) -> Settings:
    """A field that the file has not heard of starts on, unless its user had picked only a few."""
    off = set(_FIRST_FIELDS if turned_off is None else msgspec.convert(turned_off, list[str])) - set(settings.fields)
    if len(off) > len(settings.fields):
        return settings
    return replace(settings, fields=tuple(name for name in FIELDS if name not in off))


def checked_settings(values: dict[str, Any]) -> Settings:
    """Raises ValueError, naming the setting that is wrong."""
    try:
        settings = msgspec.convert(values, Settings, strict=False)
    except msgspec.ValidationError as error:
        raise ValueError(str(error).replace("$.", "")) from error
    if unknown := set(settings.fields) - set(FIELDS):
        raise ValueError(tr("there is no field called {name}", name=min(unknown)))
    _check_sources(settings.sources_off, OFFLINE_SOURCES)
    _check_sources(settings.complete_with, COMPLETIONS)
    if settings.cover_size not in COVER_SIZES:
        raise ValueError(tr("cover_size must be from {least} to {most}", least=COVER_SIZES[0], most=COVER_SIZES[-1]))
    if not 0 <= settings.workers <= MOST_WORKERS:
        raise ValueError(tr("workers must be from 0 to {most}", most=MOST_WORKERS))
    formats = tuple(name.strip() for name in settings.formats if name.strip())
    countries = tuple(_country_code(text) for text in settings.countries if text.strip())
    return replace(settings, countries=countries, formats=formats)


def _check_sources(names: Sequence[str], allowed: Sequence[str]) -> None:
    if unknown := set(names) - set(allowed):
        text = tr("there is no source called {name}. They are: {all}", name=min(unknown), all=", ".join(allowed))
        raise ValueError(text)


def _country_code(text: str) -> str:
    code = text.strip().upper()
    if not (len(code) == 2 and code.isascii() and code.isalpha()):
        raise ValueError(tr("“{text}” is no country's code. Use two letters, such as GB, US or JP", text=text.strip()))
    return "GB" if code == "UK" else code  # what people write, for what the catalogues do


def save_settings(path: Path, settings: Settings) -> None:
    off = [name for name in FIELDS if name not in settings.fields]
    data = msgspec.json.format(
        msgspec.json.encode({"format": _FORMAT, **msgspec.to_builtins(settings), "fields_off": off})
    )
    write_whole(path, data + b"\n")
