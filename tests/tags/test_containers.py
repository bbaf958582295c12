"""The quirks of single containers."""

import struct
from io import BytesIO

import mutagen
import pytest
from mutagen.flac import FLAC, Picture
from mutagen.ogg import OggPage

from earmark.model.errors import FileError
from earmark.tags.planning import plan_write
from earmark.tags.reading import read_tags
from tags.builders import JPEG, LARGE_PNG, atom, audio, chunk, ogg_pages, packets, saved, vorbis_comment, write

NEW = {"title": ["New"]}
FORMAT, SAMPLES = audio("wav")[12:36], audio("wav")[44:]


def flac(*comment_blocks: bytes) -> bytes:
    blocks = [(0, audio("flac")[8:42]), *((4, block) for block in comment_blocks)]
    markers = [kind | 0x80 * (index == len(blocks) - 1) for index, (kind, _) in enumerate(blocks)]
    body = b"".join(bytes([m]) + len(data).to_bytes(3) + data for m, (_, data) in zip(markers, blocks, strict=True))
    return b"fLaC" + body + audio("flac")[audio("flac").index(b"\xff\xf8", 100) :]


def test_vorbis_comments_keep_their_order_case_and_damage(tmp_path):
    def file(title: bytes) -> bytes:
        return flac(vorbis_comment(b"no equals sign", title, b"x=\xff"), vorbis_comment(title))

    assert write(saved(tmp_path, file(b"title=Old")), NEW) == file(b"TITLE=New")


def test_other_spellings_of_a_field_are_updated_too(tmp_path):
    path = saved(tmp_path, flac(vorbis_comment(b"TRACKNUMBER=3/12", b"TOTALTRACKS=12")))
    expected = vorbis_comment(b"TRACKNUMBER=3/14", b"TOTALTRACKS=14", b"TRACKTOTAL=14")
    assert write(path, {"tracktotal": ["14"]}) == flac(expected)


def test_flac_without_a_comment_block_gets_one(tmp_path):
    write(path := saved(tmp_path, flac(), "song.flac"), NEW, JPEG)
    assert (FLAC(path)["title"], FLAC(path).pictures[0].data) == (["New"], JPEG.data)
    assert packets(path) == packets(saved(tmp_path, audio("flac"), "plain.flac"))


def test_flac_keeps_its_back_cover(tmp_path):
    witness = FLAC(path := saved(tmp_path, audio("flac")))
    for kind in (4, 3):
        picture = Picture()
        picture.type, picture.data = kind, b"old"
        witness.add_picture(picture)
    witness.save()
    write(path, {}, JPEG)
    assert [(each.type, each.data) for each in FLAC(path).pictures] == [(4, b"old"), (3, JPEG.data)]


def pages_of(data: bytes) -> list[OggPage]:
    file, pages = BytesIO(data), []
    while file.tell() < len(data):
        pages.append(OggPage(file))
    return pages


def test_a_small_change_to_ogg_touches_one_page(tmp_path):
    assert len(plan_write(saved(tmp_path, audio("opus")), NEW)) == 1


def test_ogg_pages_are_renumbered_in_their_own_stream_only(tmp_path):
    other = ogg_pages([b"\x80theora", b"\x81theora", b"picture"], serial=7)
    own = [page.write() for page in pages_of(audio("opus"))]
    link = b"".join([other[0], own[0], other[1], own[1], other[2], *own[2:]])
    data = write(saved(tmp_path, link + audio("opus")), NEW, LARGE_PNG)
    assert data.endswith(audio("opus"))
    pages = pages_of(data.removesuffix(audio("opus")))
    assert b"".join(page.write() for page in pages) + audio("opus") == data  # mutagen computes the checksums anew
    assert [page.write() for page in pages if page.serial == 7] == other
    numbers = [page.sequence for page in pages if page.serial != 7]
    assert numbers == list(range(len(numbers))) and len(numbers) > len(own)


def wave(*chunks: bytes, size: int | None = None) -> bytes:
    body = b"WAVE" + FORMAT + b"".join(chunks)
    return b"RIFF" + struct.pack("<I", len(body) if size is None else size) + body


def info(title: bytes) -> bytes:
    return chunk(b"LIST", b"INFO" + chunk(b"ISFT", b"tool\0") + chunk(b"INAM", title + b"\0"))


ODD_WAVES = {
    "regular": wave(chunk(b"data", SAMPLES), info(b"Old")),
    "form size too small": wave(chunk(b"data", SAMPLES), info(b"Old"), size=36),
    "form size too large": wave(chunk(b"data", SAMPLES), info(b"Old"), size=10**8),
    "no padding in the middle": wave(chunk(b"odd ", b"x")[:-1], info(b"Old"), chunk(b"data", SAMPLES)),
    "no padding at the end": wave(info(b"Old"), chunk(b"data", SAMPLES), chunk(b"odd ", b"x")[:-1]),
    "streamed": wave(info(b"Old"), b"data\xff\xff\xff\xff" + SAMPLES, size=0xFFFFFFFF),
    "sizes left at zero": wave(info(b"Old"), b"data\0\0\0\0" + SAMPLES, size=0),
    "truncated": wave(info(b"Old"), chunk(b"data", SAMPLES * 2))[: -len(SAMPLES)],
    "junk at the end": wave(info(b"Old"), chunk(b"data", SAMPLES)) + b"\1\2\3",
}


@pytest.mark.parametrize("oddity", ODD_WAVES)
def test_odd_wave_files_get_id3_and_keep_info_in_step(tmp_path, oddity):
    path = saved(tmp_path, ODD_WAVES[oddity], "song.wav")
    assert read_tags(path).tags == {"title": ["Old"]}
    data = write(path, {"title": ["Newer"]})
    assert info(b"Newer") in data and SAMPLES in data and data.count(b"Newer") == 2
    if data.endswith(SAMPLES):
        assert data.index(b"id3 ") < data.index(SAMPLES)
    if oddity.startswith(("regular", "form size", "no padding")):
        assert int.from_bytes(data[4:8], "little") == len(data) - 8


def test_rf64_states_its_new_size_in_64_bits(tmp_path):
    data = write(saved(tmp_path, audio("rf64.wav")), NEW)
    assert (data[4:8], int.from_bytes(data[20:28], "little")) == (b"\xff" * 4, len(data) - 8)


def test_the_aiff_name_chunk_is_kept_in_step(tmp_path):
    path = saved(tmp_path, audio("aiff") + chunk(b"NAME", b"Old", ">"))
    assert read_tags(path).tags == {"title": ["Old"]}
    assert chunk(b"NAME", b"Newer!", ">") in write(path, {"title": ["Newer!"]})


def mp4(*user_data: bytes, long_sizes: bool = False) -> bytes:
    """Its index comes first and points to the word "sound"."""

    def movie(offset: int) -> bytes:
        table = atom(b"co64", struct.pack(">IIQ", 0, 1, offset))
        body = atom(b"trak", atom(b"mdia", atom(b"minf", atom(b"stbl", table)))) + b"".join(user_data)
        return b"\0\0\0\1moov" + (16 + len(body)).to_bytes(8) + body if long_sizes else atom(b"moov", body)

    return atom(b"ftyp", b"M4A ") + movie(12 + len(movie(0)) + 8) + b"\0\0\0\0mdatsound"


def item(name: bytes, kind: int, *values: bytes) -> bytes:
    return atom(name, *(atom(b"data", struct.pack(">II", kind, 0), value) for value in values))


HANDLER = atom(b"hdlr", bytes(8), b"mdirappl", bytes(9))


def meta(*items: bytes) -> bytes:
    return atom(b"meta", bytes(4), HANDLER, atom(b"ilst", *items))


@pytest.mark.parametrize("long_sizes", [False, True])
@pytest.mark.parametrize(
    "user_data", [b"", atom(b"udta"), atom(b"udta", atom(b"meta", bytes(4), HANDLER)), atom(b"udta", meta())]
)
def test_missing_mp4_atoms_are_created_and_offsets_follow(tmp_path, user_data, long_sizes):
    data = write(saved(tmp_path, mp4(user_data, long_sizes=long_sizes)), NEW)
    assert data == mp4(atom(b"udta", meta(item(b"\xa9nam", 1, b"New"))), long_sizes=long_sizes)


def test_a_numbered_mp4_genre_gives_way_and_other_items_stay(tmp_path):
    rating = item(b"rtng", 21, b"\2")
    path = saved(tmp_path, mp4(atom(b"udta", meta(item(b"gnre", 0, b"\0\x12"), item(b"covr", 13, b"a", b"b"), rating))))
    assert read_tags(path).tags == {"genre": ["Rock"]}
    expected = meta(item(b"covr", 13, JPEG.data, b"b"), rating, item(b"\xa9gen", 1, b"Dub"))
    assert write(path, {"genre": ["Dub"]}, JPEG) == mp4(atom(b"udta", expected))


@pytest.mark.parametrize("values", [{"tracknumber": ["A1"]}, {"disctotal": ["70000"]}, {"compilation": ["maybe"]}])
def test_mp4_refuses_what_it_cannot_store(tmp_path, values):
    with pytest.raises(FileError, match="MP4"):
        plan_write(saved(tmp_path, audio("m4a")), values)


def test_wma_states_its_new_size_and_takes_long_values(tmp_path):
    path = saved(tmp_path, audio("wma"), "song.wma")
    data = write(path, {"album": ["x" * 40000]})
    assert len(data).to_bytes(8, "little") in data[:200]
    assert str(mutagen.File(path)["WM/AlbumTitle"][0]) == "x" * 40000
