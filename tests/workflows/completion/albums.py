"""Albums of the mock catalogue as well-tagged files, and Complete in one call."""

from io import BytesIO

from PIL import Image

from earmark.model.tags import Cover
from earmark.tags.reading import read_cover, read_tags
from online.mock_catalogue import ALBUMS, rip, tracks_of
from tags import builders

TIDE, ENOUGH, ROAD = ALBUMS


def album(folder, listed=None, names=TIDE):
    """With the ids of `listed`, if that is given."""
    artist, title = names
    paths = rip(folder, names, "{number}", title="{title}", tracknumber="{number}", artist=artist, album=title)
    for path, track in zip(paths, tracks_of(listed) if listed else (), strict=False):
        ids = {"musicbrainz_albumid": [listed["id"]], "musicbrainz_trackid": [track["recording"]["id"]]}
        builders.write(path, ids)
    return paths


def complete(earmark, path, kinds, *options):
    return earmark("complete", path, "--with", kinds, "--yes", "--json", *options)


def values(paths, name):
    return ["; ".join(read_tags(path).tags.get(name, [])) for path in paths]


def picture(colour, side=300, kind="JPEG"):
    Image.new("RGB", (side, side), colour).save(file := BytesIO(), kind)
    return Cover(file.getvalue(), f"image/{kind.lower()}")


def seen_in(data):
    """The picture's main colour and its width."""
    image = Image.open(BytesIO(data)).convert("RGB")
    pixel = image.getpixel((0, 0))
    return ("red", "green", "blue")[pixel.index(max(pixel))], image.width


def colours(paths):
    return [cover and seen_in(cover.data)[0] for cover in map(read_cover, paths)]
