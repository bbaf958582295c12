import os
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from earmark.model.reference import Reference
from earmark.model.stamp import Stamp
from earmark.store.database import NewerFormatError

SQL = "Robert'); DROP TABLE tracks; --"
LATIN_1 = os.fsdecode(b"caf\xe9")


def test_another_program_reads_back_what_was_added(library, connect):
    reference = Reference(1, {"artist": ["Метроном", "B"]}, 14.5, Path("/m/a.mp3"), Stamp(1, 2, 3, 4), True, "x", "y")
    library.references.add(reference, library.audio(1), library.references.scheme)
    other = connect().references
    assert other.get(1) == other.at(reference.path) == reference
    assert other.with_audio(library.audio(1)) == [reference]
    assert other.with_audio(library.audio(2)) == []
    assert np.array_equal(other.fingerprint(1, other.scheme).words, library.audio(1).words)


def test_an_update_is_saved_and_searchable(library, connect):
    changed = replace(library.references.get(library.add(1)), tags={"title": ["Große Straße"], "album": ["Live"]})
    library.references.update(changed)
    assert list(connect().references.find("live STRASSE")) == [changed]
    assert list(library.references.find("song")) == []


def test_a_removed_identifier_is_never_given_out_again(library):
    library.references.remove([track := library.add(1)])
    assert library.references.get(track) is None
    assert library.add(2) > track


@pytest.mark.parametrize("text", [SQL, "100%", "a_c", '"quoted"', ":name", "?"])
def test_text_that_looks_like_sql_is_only_text(library, text):
    library.add(1, tags={"title": ["100 abc"]})
    track = library.add(2, tags={"title": [text]}, path=Path("/m", text, "a.mp3"))
    assert [reference.id for reference in library.references.find(text)] == [track]
    assert [reference.id for reference in library.references.under(Path("/m", text))] == [track]


def test_a_folder_does_not_take_in_its_namesakes(library):
    for seed, name in enumerate(["/m/a/1.mp3", "/m/a/b/2.mp3", "/m/ab/3.mp3", "/m/a.mp3", "/m/a0"]):
        library.add(seed, path=Path(name))
    assert [reference.id for reference in library.references.under(Path("/m/a"))] == [1, 2]
    assert len(library.references.under(Path("/"))) == 5


def test_paths_need_not_be_utf_8(library):
    references, path = library.references, Path("/m", LATIN_1, "a.mp3")
    track = library.add(1, path=path)
    references.note_source(path.parent)
    references.note_skipped(path, "No title")
    assert references.under(path.parent) == [references.at(path)] == [references.get(track)]
    assert (references.sources(), references.skipped()) == ([path.parent], {path: "No title"})
    references.forget_source(path.parent)
    references.note_skipped(path, None)
    assert (references.sources(), references.skipped()) == ([], {})


def test_text_may_quote_a_name_that_is_not_utf_8(library):
    track = library.add(1, tags={"title": [LATIN_1]}, origin=f"/m/{LATIN_1}", flag=f"like {LATIN_1}")
    library.references.note_skipped(Path("/m/a.mp3"), f"Same as {LATIN_1}")
    [found] = library.references.find(LATIN_1)
    assert (found.id, found.origin, found.tags) == (track, "/m/caf\ufffd", {"title": ["caf\ufffd"]})
    assert library.references.skipped() == {Path("/m/a.mp3"): "Same as caf\ufffd"}


def test_an_unknown_scheme_means_a_newer_library(library):
    library.db.execute("update state set scheme = 'future'")
    with pytest.raises(NewerFormatError):
        library.references.stats()
