"""Finding the libraries of programs that go by paths."""

import platformdirs
import pytest

from earmark.workflows.files.other_libraries import programs_that_go_by_path
from workflows.helpers import tagged


@pytest.fixture(autouse=True)
def account(tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path / "me"))
    monkeypatch.setenv("APPDATA", str(tmp_path / "me/AppData/Roaming"))
    monkeypatch.setattr(platformdirs, "user_music_dir", lambda: str(tmp_path / "me/Music"))
    monkeypatch.setattr(platformdirs, "user_documents_dir", lambda: str(tmp_path / "me/Documents"))


@pytest.mark.parametrize(
    ("library", "programs"),
    [
        ("me/AppData/Roaming/Pioneer/rekordbox/master.db", ["rekordbox"]),
        ("me/Library/Pioneer/rekordbox/master.db", ["rekordbox"]),
        ("drive/PIONEER/rekordbox/export.pdb", ["rekordbox"]),
        ("me/Music/_Serato_/database V2", ["Serato"]),
        ("drive/_Serato_/database V2", ["Serato"]),
        ("me/Documents/Native Instruments/Traktor 3.11.1/collection.nml", ["Traktor"]),
        ("me/Music/iTunes/iTunes Library.itl", ["iTunes"]),
        ("me/Music/Music/Music Library.musiclibrary/Library.musicdb", ["Apple Music"]),
        ("another drive/_Serato_/database V2", []),
        ("me/Documents/Native Instruments/Kontakt/notes.txt", []),
    ],
)
def test_a_library_is_found_in_its_usual_place_or_above_the_music(tmp_path, library, programs):
    (tmp_path / library).parent.mkdir(parents=True)
    (tmp_path / library).touch()
    assert programs_that_go_by_path([tmp_path / "drive/[Music]/Maps/1.mp3"]) == programs


def test_the_command_warns_before_moving_and_still_succeeds(earmark, music, serato):
    tagged(music / "a.mp3", title="Salt", artist="Ada")
    copied = earmark("organize", music, "--to", music.parent / "stick", "--copy", "--yes", "--json")
    moved = earmark("organize", music, "--to", music, "--yes", "--json")
    assert ("Serato" in copied.err, "Serato remembers" in moved.err) == (False, True)
    assert (moved.status, [row["status"] for row in moved.rows]) == (0, ["moved"])
