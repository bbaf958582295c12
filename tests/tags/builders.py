"""Small files of every kind, made from a synthesised tone, and tags assembled without the code under test."""

import struct
from functools import cache
from io import BytesIO
from pathlib import Path

import av
import numpy as np
import soundfile
from mutagen.ogg import OggPage

from earmark.model.changes.splice import Splice
from earmark.model.tags import Cover, Tags
from earmark.tags.planning import plan_write, verify_written
from earmark_engine.audio.decode import LENIENT_TAGS

RATE_HZ = 48000
JPEG = Cover(b"\xff\xd8\xff\xe0\0\2" + bytes(range(256)) * 4, "image/jpeg")
LARGE_PNG = Cover(b"\x89PNG\r\n\x1a\n" + bytes(range(256)) * 600, "image/png")

_BARE = {"id3v2_version": "0", "write_xing": "0"}
_BY_FFMPEG = {
    "mp3": ("mp3", "libmp3lame", _BARE),
    "mp2": ("mp2", "mp2", {}),
    "aac": ("adts", "aac", {}),
    "flac": ("flac", "flac", {}),
    "opus": ("opus", "libopus", {"page_duration": "50000"}),
    "oga": ("oga", "flac", {"page_duration": "50000"}),
    "m4a": ("ipod", "aac", {}),
    "faststart.m4a": ("ipod", "aac", {"movflags": "faststart"}),
    "fragmented.m4a": ("mp4", "aac", {"movflags": "empty_moov", "frag_duration": "100000"}),
    "wma": ("asf", "wmav2", {}),
    "wv": ("wv", "wavpack", {}),
    "tta": ("tta", "tta", {}),
    "mka": ("matroska", "flac", {}),
}
_BY_SOUNDFILE = {"ogg": "OGG", "wav": "WAV", "rf64.wav": "RF64", "aiff": "AIFF"}
DECODABLE = [*(kind for kind in _BY_FFMPEG if kind != "mka"), *_BY_SOUNDFILE, "dsf"]
KINDS = [*DECODABLE, "spx", "ape", "mpc"]  # there is no encoder for these three, so they have only their headers


@cache
def audio(kind: str) -> bytes:
    tone = (np.sin(np.arange(RATE_HZ // 2) * 0.06) * 9000).astype(np.int16)
    if kind in _BY_SOUNDFILE:
        soundfile.write(file := BytesIO(), tone, RATE_HZ, format=_BY_SOUNDFILE[kind])
        return file.getvalue()
    if kind in _BY_FFMPEG:
        return _encoded(tone, *_BY_FFMPEG[kind])
    return _assembled(kind, tone.tobytes()[:8192])


def _encoded(tone: np.ndarray, muxer: str, codec: str, options: dict[str, str]) -> bytes:
    from tempfile import TemporaryDirectory

    with TemporaryDirectory() as folder:  # moving the index to the front needs a real file
        with av.open(f"{folder}/tone", "w", format=muxer, options=options) as container:
            stream = container.add_stream(codec, rate=RATE_HZ, layout="mono")
            stream.codec_context.bit_rate = 64000
            frame = av.AudioFrame.from_ndarray(tone[None], format="s16", layout="mono")
            frame.sample_rate, frame.pts = RATE_HZ, 0
            container.mux(stream.encode(frame) + stream.encode(None))
        return Path(folder, "tone").read_bytes()


def _assembled(kind: str, samples: bytes) -> bytes:
    if kind == "dsf":
        details = b"fmt " + struct.pack("<Q6IQII", 52, 1, 0, 1, 1, 2822400, 1, 8 * len(samples), 4096, 0)
        body = details + b"data" + struct.pack("<Q", 12 + len(samples)) + samples
        return b"DSD " + struct.pack("<3Q", 28, 28 + len(body), 0) + body
    if kind == "spx":
        header = b"Speex   " + bytes(20) + struct.pack("<13i", 1, 80, 8000, 0, 4, 1, -1, 160, 0, 1, 0, 0, 0)
        return b"".join(ogg_pages([header, vorbis_comment(), samples[:100]], serial=1))
    if kind == "ape":
        return b"MAC \x96\x0f" + bytes(50) + struct.pack("<3I2HI", 73728, 4096, 1, 16, 1, 44100) + samples
    return b"MP+\x07" + struct.pack("<I", 20) + bytes(24) + samples


def ogg_pages(packets: list[bytes], serial: int) -> list[bytes]:
    pages = []
    for number, packet in enumerate(packets):
        page = OggPage()
        page.packets, page.serial, page.sequence = [packet], serial, number
        page.first, page.last = number == 0, number == len(packets) - 1
        page.position = 800 * page.last
        pages.append(page.write())
    return pages


def packets(path: Path) -> list[bytes]:
    with av.open(str(path), **LENIENT_TAGS) as container:
        return [bytes(packet) for packet in container.demux(audio=0) if packet.size]


def saved(folder: Path, data: bytes, name: str = "song.mp3") -> Path:
    (path := folder / name).write_bytes(data)
    return path


def spliced(data: bytes, splices: list[Splice]) -> bytes:
    for splice in reversed(splices):
        data = data[: splice.offset] + splice.data + data[splice.offset + splice.length :]
    return data


def write(path: Path, values: Tags, cover: Cover | None = None, id3_version: int | None = None) -> bytes:
    path.write_bytes(data := spliced(path.read_bytes(), plan_write(path, values, cover, id3_version)))
    verify_written(path, values, cover)
    return data


def syncsafe(size: int) -> bytes:
    return bytes(size >> shift & 0x7F for shift in (21, 14, 7, 0))


def frame(name: str, data: bytes, version: int = 3, flags: int = 0) -> bytes:
    if version == 2:
        return name.encode() + len(data).to_bytes(3) + data
    return name.encode() + (syncsafe(len(data)) if version == 4 else len(data).to_bytes(4)) + flags.to_bytes(2) + data


def text(name: str, value: str, version: int = 3) -> bytes:
    return frame(name, b"\0" + value.encode("latin-1") + b"\0", version)


def id3v2(*frames: bytes, version: int = 3, flags: int = 0, padding: int = 0) -> bytes:
    body = b"".join(frames) + bytes(padding)
    header = bytes([version, 0, flags]) + syncsafe(len(body))
    return b"ID3" + header + body + (b"3DI" + header if flags & 0x10 else b"")


def id3v1(title: bytes = b"", artist: bytes = b"", comment: bytes = b"", genre: int = 255) -> bytes:
    return struct.pack("3s30s30s34x30sB", b"TAG", title, artist, comment, genre)


def ape_tag(items: dict[str, bytes], version: int = 2000) -> bytes:
    body = b"".join(struct.pack("<II", len(value), 0) + key.encode() + b"\0" + value for key, value in items.items())
    start = b"APETAGEX" + struct.pack("<III", version, len(body) + 32, len(items))
    if version == 1000:
        return body + start + bytes(12)
    return start + b"\0\0\0\xa0" + bytes(8) + body + start + b"\0\0\0\x80" + bytes(8)


def lyrics3(**fields: bytes) -> bytes:
    body = b"LYRICSBEGIN" + b"".join(b"%s%05d%s" % (key.encode(), len(value), value) for key, value in fields.items())
    return b"%s%06dLYRICS200" % (body, len(body))


def vorbis_comment(*comments: bytes) -> bytes:
    return b"\1\0\0\0v" + struct.pack("<I", len(comments)) + b"".join(struct.pack("<I", len(c)) + c for c in comments)


def chunk(name: bytes, data: bytes, order: str = "<") -> bytes:
    return name + struct.pack(order + "I", len(data)) + data + bytes(len(data) % 2)


def atom(name: bytes, *content: bytes) -> bytes:
    return (8 + sum(map(len, content))).to_bytes(4) + name + b"".join(content)
