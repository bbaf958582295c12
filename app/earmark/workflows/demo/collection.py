"""The demo's files: three well-tagged albums, messy copies of them, and downloads that the ear cannot know."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import av
import numpy as np
import soxr

from earmark.model.errors import EarmarkError
from earmark.model.language import tr
from earmark.model.progress import UNWATCHED, Progress
from earmark.model.tags import Cover, Tags
from earmark.tags.planning import plan_write
from earmark.workflows.demo.composer import RATE_HZ, compose
from earmark_engine.arrays import Floats

_SECONDS = 32
_MARKER = ".earmark-demo"
_ALBUMS = {
    ("The Sine Waves", "Northern Road", "2019"): ("Northern Road", "Low Tide", "Paper Lanterns", "First Frost"),
    ("Oscillator Club", "Café Électrique", "2021"): ("Tram Stop", "Déjà Vu", "Night Shift", "Slow Orbit"),
    ("Метроном", "Три часа ночи", "2016"): ("Северный ветер", "Огни", "Последний трамвай", "Рассвет"),
}
_TRACKS: list[Tags] = [
    {"title": [title], "artist": [artist], "album": [album], "date": [date], "tracknumber": [str(number)]}
    for (artist, album, date), titles in _ALBUMS.items()
    for number, title in enumerate(titles, 1)
]


@dataclass(frozen=True, slots=True)
class _File:
    name: str
    audio: Callable[[], Floats]
    tags: Tags
    cover: Cover | None = None


def make_demo(folder: Path, progress: Progress = UNWATCHED) -> tuple[Path, Path]:
    """The reference folder and the messy one. An earlier demo is written over; nothing else is."""
    reference, messy = folder / "reference", folder / "messy"
    if not (folder / _MARKER).exists() and any(part.exists() and any(part.iterdir()) for part in (reference, messy)):
        raise EarmarkError(tr("{path} already holds other files. Choose an empty folder for the demo.", path=folder))
    messy.mkdir(parents=True, exist_ok=True)
    (folder / _MARKER).touch()
    (messy / "download.mp3").write_text("<!DOCTYPE html><html><body>404 Not Found</body></html>")
    files = [(reference, file) for file in _references()] + [(messy, file) for file in _messy_copies()]
    files += [(messy / "Downloads", file) for file in _downloads()]
    with ThreadPoolExecutor() as pool:
        for done, _ in enumerate(pool.map(lambda pair: _save(*pair), files), 1):
            progress.report(done, len(files))
    return reference, messy


def encode_mp3(path: Path, samples: Floats, bit_rate: int = 64000) -> None:
    with path.open("wb") as file, av.open(file, "w", "mp3", options={"id3v2_version": "0"}) as container:
        stream = container.add_stream("libmp3lame", RATE_HZ, {"compression_level": "7"})
        assert isinstance(stream, av.AudioStream)
        stream.codec_context.layout, stream.codec_context.bit_rate = "mono", bit_rate
        frame = av.AudioFrame.from_ndarray(samples.astype(np.float32)[None], "fltp", "mono")
        frame.sample_rate = RATE_HZ
        container.mux([*stream.encode(frame), *stream.encode(None)])


def _piece(number: int) -> Floats:
    return compose(number, _SECONDS)


def _references() -> Iterator[_File]:
    for number, tags in enumerate(_TRACKS):
        name = f"{tags['artist'][0]}/{tags['album'][0]}/0{tags['tracknumber'][0]} {tags['title'][0]}.mp3"
        yield _File(name, partial(_piece, number), tags, painted_cover(number // 4))


def _messy_copies() -> Iterator[_File]:
    for number in range(4):
        ripped = {"title": [f"Track 0{number + 1}"], "artist": ["Unknown Artist"]}
        yield _File(f"old rip/track0{number + 1}.mp3", partial(_piece, number), ripped)
    yield _File("audio_final (2).mp3", partial(_piece, 4), {})
    yield _File(
        "deja vu.mp3", partial(_piece, 5), {"title": ["DEJA VU (www.example.com)"], "artist": ["Oscilator club"]}
    )
    yield _File("Огни.mp3", partial(_piece, 9), _TRACKS[9])
    yield _File("radio edit.mp3", lambda: _piece(6)[8 * RATE_HZ :], {"title": ["Untitled"]})
    yield _File("from tape.mp3", lambda: soxr.resample(_piece(7), RATE_HZ * 1.04, RATE_HZ), {"artist": ["Oscillator"]})
    yield _File("karaoke.mp3", partial(compose, 8, _SECONDS, melody=False), {})
    garbled = {"title": ["Тихая река".encode("cp1251").decode("latin-1")]}
    yield _File("old encoding.mp3", partial(_piece, 20), garbled)
    yield _File("voice memo.mp3", partial(_piece, 21), {})


def _downloads() -> Iterator[_File]:
    yield _File("square_root_-_harbour_wall.mp3", partial(_piece, 22), {})
    video = {"title": ["Oscillator Club - Last Call (Official Video)"], "artist": ["OscillatorClubVEVO"]}
    yield _File("videoplayback.mp3", partial(_piece, 23), video)
    sorted_by_hand = {"title": ["Kite Weather"], "artist": ["Sine Waves, The"], "date": ["0000"]}
    yield _File("kite.mp3", partial(_piece, 24), sorted_by_hand)
    for number, title in enumerate(("Reed Bed", "Slipway", "Shingle"), 1):
        yield _File(f"Square Root - Maps (2012)/0{number} {title}.mp3", partial(_piece, 24 + number), {})
    for number, title in enumerate(("Salt Marsh", "Eel Traps", "Sea Wall", "High Water"), 1):
        tags = {"title": [title], "artist": ["Ida Marsh"], "album": ["Fenland"], "tracknumber": [str(number)]}
        what_the_last_lacks = {"date": ["2003"], "genre": ["Folk"]} if number < 4 else {}
        yield _File(f"Fenland/0{number} {title}.mp3", partial(_piece, 27 + number), tags | what_the_last_lacks)
    yield _File("audio (3).mp3", partial(_piece, 33), {})


def painted_cover(album: int) -> Cover:
    """Rings of colour."""
    y, x = np.mgrid[-1:1:240j, -1:1:240j]
    rings = np.floor(np.hypot(x - 0.4 * (album - 1), y - 0.3) * 5)[..., None] / 9
    pixels = 255 * (0.5 + 0.4 * np.cos(2.2 * album + 2.5 * rings + np.array([0, 1.3, 2.6])))
    encoder = av.VideoCodecContext.create("png", "w")
    encoder.width, encoder.height, encoder.pix_fmt = 240, 240, "rgb24"
    packets = encoder.encode(av.VideoFrame.from_ndarray(pixels.astype(np.uint8), "rgb24")) + encoder.encode(None)
    return Cover(b"".join(map(bytes, packets)), "image/png")


def _save(folder: Path, file: _File) -> None:
    (path := folder / file.name).parent.mkdir(parents=True, exist_ok=True)
    encode_mp3(path, file.audio(), 64000 if file.cover else 48000)
    data = bytearray(path.read_bytes())
    for splice in reversed(plan_write(path, file.tags, file.cover)):
        data[splice.offset : splice.offset + splice.length] = splice.data
    path.write_bytes(data)
