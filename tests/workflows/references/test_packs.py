import hashlib
import io
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from earmark.model.errors import FileError
from earmark.model.packed import Packed
from earmark.store.library import pack_file
from earmark.store.library.pack_file import PackError, check_pack, read_pack, write_pack
from earmark.workflows.references.learning import rebuild
from earmark.workflows.references.packs import export_pack, import_pack
from earmark.workflows.workspace import Workspace
from earmark_engine.fingerprint.bits import Fingerprint
from workflows.helpers import song, teach, verdict_on


def made_pack(folder, *numbers, scheme=None):
    with Workspace(folder / f"home{numbers}") as other:
        list(rebuild(other, scheme))
        teach(other, *(song(folder / f"private/{n}.mp3", n, title=f"Song {n}") for n in numbers))
        export_pack(other, path := folder / f"{numbers}.earmark")
    return path


def packed(*titles):
    fingerprint = Fingerprint.of(np.arange(1, 50, dtype=np.uint32), np.full(49, 90, np.uint8))
    write_pack(file := io.BytesIO(), "f2-wide", [Packed.of({"title": [title]}, "", fingerprint) for title in titles])
    return file.getvalue()


def test_packs_merge_add_nothing_twice_and_hold_no_paths(workspace, tmp_path):
    first, second = made_pack(tmp_path, 0, 1), made_pack(tmp_path, 1, 2)
    assert b"private" not in first.read_bytes()
    assert [import_pack(workspace, path) for path in (first, second, first)] == [(2, 0), (1, 1), (0, 2)]
    verdict = verdict_on(workspace, song(tmp_path / "messy.mp3", 2))
    assert (verdict.status, verdict.changes["title"].new) == ("fixable", ["Song 2"])
    assert verdict.best.reference.provenance == f"Pack {second.name}"


def test_an_empty_library_takes_a_packs_scheme_and_then_refuses_others(workspace, tmp_path):
    import_pack(workspace, made_pack(tmp_path, 0, scheme="f1-t1"))
    assert verdict_on(workspace, song(tmp_path / "messy.mp3", 0)).status == "fixable"
    with pytest.raises(FileError, match="scheme f2-wide"):
        import_pack(workspace, made_pack(tmp_path, 1))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (packed("A", "B")[:-40], "damaged"),
        (packed("A", "B").replace(b"\xa1B", b"\xa1C"), "damaged"),
        (packed("A", " "), "damaged"),
        (packed("A").replace(b"pack\1", b"pack\2"), "newer version"),
        (packed("A", "B", "C"), "at most"),
        (b"", "not an Earmark pack"),
    ],
    ids=["cut", "altered", "bad record", "newer", "oversized", "empty"],
)
def test_a_bad_pack_is_refused_by_name_and_changes_nothing(workspace, tmp_path, monkeypatch, data, message):
    monkeypatch.setattr(pack_file, "MOST_REFERENCES", 2)
    (path := tmp_path / "bad.earmark").write_bytes(data)
    with pytest.raises(FileError, match=f"bad.earmark: .*{message}"):
        import_pack(workspace, path)
    assert workspace.references.count() == 0


def test_export_replaces_only_a_pack(workspace, tmp_path):
    (notes := tmp_path / "notes.txt").write_text("mine")
    with pytest.raises(FileError, match="not a pack"):
        export_pack(workspace, notes)
    (old := tmp_path / "old").write_bytes(packed("A"))
    export_pack(workspace, old)
    assert (notes.read_text(), import_pack(workspace, old)) == ("mine", (0, 0))


@given(st.integers(16, len(packed("A")) - 33), st.binary(max_size=6))
def test_altered_bytes_under_a_right_digest_give_a_whole_reference_or_a_refusal(position, junk):
    body = bytearray(packed("A")[:-32])
    body[position : position + len(junk)] = junk
    file = io.BytesIO(body + hashlib.sha256(body).digest())
    with suppress(PackError):
        check_pack(file)
        for reference, fingerprint in read_pack(file):
            tags = reference.tags
            assert tags["title"] and len(fingerprint.frame_levels) == len(fingerprint.words)


def test_a_small_pack_that_would_fill_the_disk_is_refused():
    day = Fingerprint.of(np.ones(1_800_000, np.uint32), np.full(1_800_000, 90, np.uint8))
    write_pack(file := io.BytesIO(), "f2-wide", [Packed.of({"title": ["Hum"]}, "", day)] * 9)
    with pytest.raises(PackError, match="unpack to far more"):
        check_pack(file)
