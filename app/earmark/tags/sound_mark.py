"""A short mark of a file's audio that no tagger changes, by which the file is known again under any name."""

from hashlib import blake2b
from itertools import islice
from pathlib import Path

from earmark.tags.containers.chunks import ByteOrder, chunks_in
from earmark.tags.containers.mp4_atoms import atoms_in
from earmark.tags.containers.ogg_pages import pages_from
from earmark.tags.layout import Layout, layout_of
from earmark.tags.signatures import HEAD_BYTES, container_of
from earmark.tags.source import Source, little, opened

_SAMPLE_BYTES = 2048  # from each of two places; songs of one length differ there unless both are silent
_MARK_BYTES = 12
_FORM_HEADER_BYTES = 12
_DSF_HEADERS_BYTES = 80
_OGG_SEARCH_BYTES = 1 << 16  # no page is longer


def sound_mark(path: Path) -> bytes:
    """Raises FileError for what is not audio."""
    with opened(path) as source:
        return mark_of(source, layout_of(source))


def mark_of(source: Source, layout: Layout) -> bytes:
    """Of the audio's length in bytes, and of two samples from within it."""
    kind = container_of(source.read(layout.inner.start, HEAD_BYTES))
    audio = _audio_in(source, kind, layout)
    digest = blake2b(len(audio).to_bytes(8), digest_size=_MARK_BYTES)
    for position in (audio.start + len(audio) // 3, audio.start + 2 * len(audio) // 3):
        if kind == "ogg":
            digest.update(_ogg_sample(source, position))
        else:
            digest.update(source.read(position, min(_SAMPLE_BYTES, audio.stop - position)))
    return digest.digest()


def _audio_in(source: Source, kind: str | None, layout: Layout) -> range:
    """The bytes that hold the audio."""
    start = layout.inner.start
    match kind:
        case "mp4":
            atoms = atoms_in(source, start, source.size, last_may_be_cut=True)
            stretches = [range(atom.start, min(atom.end, source.size)) for atom in atoms if atom.name == b"mdat"]
            return max(stretches, key=len, default=range(0))
        case "wave" | "aiff":
            order: ByteOrder = "big" if source.read(start, 4) in (b"FORM", b"RIFX") else "little"
            for chunk in chunks_in(source, start + _FORM_HEADER_BYTES, source.size, order):
                if chunk.id in (b"data", b"SSND"):
                    return range(chunk.start, min(chunk.start + chunk.size, source.size))
            return range(0)
        case "asf":
            return range(start + little(source.read(start + 16, 8)), layout.container.end)
        case "dsf":
            data = start + _DSF_HEADERS_BYTES
            return range(data, min(data + little(source.read(data + 4, 8)), source.size))
        case "flac" | "ogg":
            return range(layout.container.end, layout.inner.stop)
    return layout.inner


def _ogg_sample(source: Source, position: int) -> bytes:
    """The body of the next page. A longer tag can give every page a new number, so their headers will not do."""
    found = source.read(position, _OGG_SEARCH_BYTES).find(b"OggS")
    for page in islice(pages_from(source, position + found), 1) if found >= 0 else ():
        return source.read(page.body_offset, min(_SAMPLE_BYTES, page.end - page.body_offset))
    return b""
