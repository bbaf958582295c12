"""Covers: taking one from a file, seeing it small, and shrinking it."""

import os
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

from PIL import ExifTags, Image

from earmark.model.errors import FileError
from earmark.model.language import size, tr
from earmark.model.tags import Cover
from earmark.tags.source import as_file_errors, open_regular
from earmark.tags.tag import cover_from
from earmark.workflows.files.exporting import saving
from earmark.workflows.files.sidecars import cover_of

MOST_BYTES = 16_000_000  # FLAC holds no more
_MOST_PIXELS = 50_000_000
_JPEG_QUALITY = 90  # at cover size, no loss can be seen
_TURNS = {  # by EXIF's number for an orientation
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}
_PAPER = "white"  # what shows through a transparent cover


class Thumbnail(NamedTuple):
    width: int
    height: int
    rgb: bytes
    description: str  # of the whole picture


def load_picture(path: Path) -> Cover:
    with as_file_errors(path), open_regular(path) as file:
        is_too_large = os.fstat(file.fileno()).st_size > MOST_BYTES
        return checked_picture(None if is_too_large else file.read(MOST_BYTES), path)


def checked_picture(data: bytes | None, origin: Path) -> Cover:
    if data is None or len(data) > MOST_BYTES:
        raise FileError(origin, tr("it is larger than the limit of {size} for a cover", size=size(MOST_BYTES)))
    if not data.startswith((b"\xff\xd8\xff", b"\x89PNG")):
        raise FileError(origin, tr("it is not a JPEG or PNG picture"))
    if not _decoded(cover := cover_from(data)):
        raise FileError(origin, tr("the picture is damaged, or has more than {count:,} pixels", count=_MOST_PIXELS))
    return cover


def dimensions(cover: Cover) -> tuple[int, int]:
    """Width and height, as it is shown. Zeros if it cannot be read."""
    return picture.size if (picture := _decoded(cover)) else (0, 0)


def description(cover: Cover, width: int, height: int) -> str:
    return f"{width} × {height} {cover.mime.rpartition('/')[2].upper()}, {size(len(cover.data))}"


def thumbnail_of(source: Path | Cover, longest_side: int) -> Thumbnail | None:
    cover = cover_of(source) if isinstance(source, Path) else source
    if not (cover and (picture := _decoded(cover))):
        return None
    small = _on_paper(_scaled(picture, longest_side))
    return Thumbnail(small.width, small.height, small.tobytes(), description(cover, *picture.size))


def as_jpeg(cover: Cover) -> Cover:
    """The cover itself, if it is one already or cannot be read."""
    picture = None if cover.mime == "image/jpeg" else _decoded(cover)
    if not picture:
        return cover
    _on_paper(picture).save(
        file := BytesIO(), "JPEG", quality=_JPEG_QUALITY, icc_profile=picture.info.get("icc_profile")
    )
    return cover_from(file.getvalue())


def shrunk(cover: Cover, longest_side: int) -> Cover | None:
    """Upright, as a JPEG, or as a PNG if it has transparent parts. None if it is small enough already."""
    picture = _decoded(cover)
    if not picture or max(picture.size) <= longest_side:
        return None
    small, file, profile = _scaled(picture, longest_side), BytesIO(), picture.info.get("icc_profile")
    if small.mode == "RGBA" and small.getchannel("A").getextrema() != (255, 255):
        small.save(file, "PNG", icc_profile=profile)
    else:
        small.convert("RGB").save(file, "JPEG", quality=_JPEG_QUALITY, icc_profile=profile)
    return cover_from(file.getvalue())


def shrunk_covers(covers: Iterable[tuple[Path, Cover | None]], longest_side: int) -> dict[Path, Cover]:
    """Those that are larger. The tracks of an album share one."""
    shrink = lru_cache(4)(shrunk)
    return {path: small for path, cover in covers if cover and (small := shrink(cover, longest_side))}


def save_picture(path: Path, cover: Cover) -> None:
    with saving(path) as file:
        file.write(cover.data)


def _decoded(cover: Cover) -> Image.Image | None:
    """In RGB or RGBA, and turned as its camera says."""
    with suppress(OSError, ValueError, SyntaxError, Image.DecompressionBombError):  # Pillow's words for damage
        picture = Image.open(BytesIO(cover.data), formats=("JPEG", "PNG"))
        if picture.width * picture.height <= _MOST_PIXELS:
            return _in_plain_colours(_upright(picture))
    return None


def _upright(picture: Image.Image) -> Image.Image:
    """Pillow's own function for this also writes the camera's notes anew, which fails on damaged ones."""
    turn = None
    with suppress(LookupError, TypeError):  # as does reading some
        turn = _TURNS.get(picture.getexif().get(ExifTags.Base.Orientation, 1))
    return picture if turn is None else picture.transpose(turn)


def _in_plain_colours(picture: Image.Image) -> Image.Image:
    if picture.mode not in ("RGB", "RGBA", "P"):
        picture.info.pop("icc_profile", None)  # one for grey or for printing inks would misdescribe the result
    if picture.mode.startswith("I"):  # 16-bit grey, which converting would clip to white
        picture = picture.convert("I").point(lambda level: level * (1 / 256))
    return picture.convert("RGBA" if picture.has_transparency_data else "RGB")


def _on_paper(picture: Image.Image) -> Image.Image:
    return Image.alpha_composite(Image.new("RGBA", picture.size, _PAPER), picture.convert("RGBA")).convert("RGB")


def _scaled(picture: Image.Image, longest_side: int) -> Image.Image:
    scale = longest_side / max(picture.size)
    width, height = (max(1, round(side * scale)) for side in picture.size)
    return picture.resize((width, height), Image.Resampling.LANCZOS, reducing_gap=2)
