"""Small pictures, assembled without the code under test."""

import struct
import zlib

_PNG_LAYOUTS = {"grey": (0, 1), "grey and alpha": (4, 2), "rgb": (2, 3), "rgba": (6, 4), "palette": (3, 1)}


def png(width, height, layout, pixels, *chunks):
    """`pixels` are the rows' bytes. `chunks` are pairs of a name and its data, such as a palette."""
    colour_type, pixel_bytes = _PNG_LAYOUTS[layout]
    row_bytes = width * pixel_bytes
    rows = b"".join(b"\0" + pixels[at : at + row_bytes] for at in range(0, len(pixels), row_bytes))
    header = struct.pack(">IIBBBBB", width, height, 8, colour_type, 0, 0, 0)
    parts = [(b"IHDR", header), *chunks, (b"IDAT", zlib.compress(rows)), (b"IEND", b"")]
    return b"\x89PNG\r\n\x1a\n" + b"".join(_chunk(name, data) for name, data in parts)


def _chunk(name, data):
    return len(data).to_bytes(4) + name + data + zlib.crc32(name + data).to_bytes(4)
