from io import BytesIO

import mutagen
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from mutagen import id3, mp4
from PIL import Image

from earmark.model.tags import Cover
from earmark.workflows.files.pictures import shrunk, thumbnail_of
from pictures import png
from workflows.helpers import tone

EMBLEM = [[(x // 10, y // 10) in ((1, 1), (1, 2), (2, 1), (2, 2)) for x in range(40)] for y in range(40)]
FRONT, BACK, NEW = (png(2, 2, "grey", bytes([level] * 4)) for level in (1, 2, 3))


def emblem(inside, outside):
    return b"".join(bytes(inside if is_inside else outside) for row in EMBLEM for is_inside in row)


def opened(cover):
    return Image.open(BytesIO(cover.data))


@pytest.mark.parametrize(
    "data",
    [
        png(40, 40, "rgba", emblem([0, 0, 0, 255], [0, 0, 0, 0])),
        png(40, 40, "grey and alpha", emblem([0, 255], [0, 0])),
        png(40, 40, "palette", emblem([1], [0]), (b"PLTE", bytes(6)), (b"tRNS", b"\0\xff")),
    ],
    ids=["rgba", "grey", "palette"],
)
def test_what_is_transparent_stays_so_and_shows_as_paper(data):
    small = opened(shrunk(cover := Cover(data, "image/png"), 20))
    assert (small.size, small.getpixel((0, 0))[3], small.getpixel((10, 10))) == ((20, 20), 0, (0, 0, 0, 255))
    assert thumbnail_of(cover, 20).rgb[:3] == b"\xff\xff\xff"


@pytest.mark.parametrize(("mode", "grey"), [("RGBA", (128, 128, 128, 255)), ("I;16", 0x8000), ("L", 128)])
def test_an_opaque_picture_becomes_a_jpeg_of_the_same_shade(mode, grey):
    Image.new(mode, (40, 40), grey).save(file := BytesIO(), "PNG")
    small = shrunk(Cover(file.getvalue(), "image/png"), 20)
    assert (small.mime, opened(small).getpixel((5, 5))) == ("image/jpeg", (128, 128, 128))


@pytest.mark.parametrize(
    ("orientation", "corner"),
    [(1, (0, 0)), (2, (1, 0)), (3, (1, 1)), (4, (0, 1)), (5, (0, 0)), (6, (1, 0)), (7, (1, 1)), (8, (0, 1))],
)
def test_a_photo_is_shrunk_upright(orientation, corner):
    photo, exif = Image.new("RGB", (80, 40)), Image.Exif()
    photo.paste("white", (0, 0, 40, 20))
    exif[0x112] = orientation
    photo.save(file := BytesIO(), "JPEG", exif=exif, icc_profile=b"colours")
    small = opened(shrunk(Cover(file.getvalue(), "image/jpeg"), 20))
    assert (small.size, small.info["icc_profile"]) == ((10, 20) if orientation > 4 else (20, 10), b"colours")
    assert (small.getexif().get(0x112), small.convert("L").resize((2, 2)).getpixel(corner) > 150) == (None, True)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("kind", ["JPEG", "PNG"])
@settings(max_examples=300)
@given(damage=st.dictionaries(st.integers(4, 130), st.integers(0, 12), max_size=3))
def test_a_damaged_picture_is_shrunk_or_left(kind, damage):
    exif = Image.Exif()
    exif.update({0x112: 6, 0x10F: "Camera", 0x11A: 72.0})
    Image.new("RGB", (30, 20)).save(file := BytesIO(), kind, exif=exif)
    data = bytes(damage.get(at, byte) for at, byte in enumerate(file.getvalue()))
    small = shrunk(Cover(data, "image/jpeg"), 8)
    assert small is None or max(opened(small).size) == 8


def m4a_with_two(music):
    file = mutagen.File(path := tone(music, "m4a"))
    file["covr"] = [mp4.MP4Cover(each, mp4.MP4Cover.FORMAT_PNG) for each in (FRONT, BACK)]
    file.save()
    return path


def mp3_with_two(music):
    tag = id3.ID3()
    for number, data in enumerate((FRONT, BACK)):
        tag.add(id3.APIC(type=0, mime="image/png", desc=str(number), data=data))
    tag.save(path := tone(music))
    return path


def pictures_in(path):
    return [each for each in (FRONT, BACK, NEW) if each in path.read_bytes()]


@pytest.mark.parametrize("make", [m4a_with_two, mp3_with_two])
def test_of_pictures_without_a_type_only_the_first_is_the_front_cover(earmark, music, tmp_path, make):
    (image := tmp_path / "new.png").write_bytes(NEW)
    earmark("cover", "set", path := make(music), "--image", image, "--yes")
    assert pictures_in(path) == [BACK, NEW]
    earmark("undo", "--yes")
    earmark("cover", "remove", path, "--yes")
    assert pictures_in(path) == [BACK]
    earmark("cover", "remove", path, "--yes")
    assert (pictures_in(path), earmark("cover", "show", path, "--json").rows[0]["cover"]) == ([], None)
