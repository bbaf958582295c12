import errno
import json

import pytest

from earmark.model.errors import EarmarkError
from earmark.model.fields import FIELDS
from earmark.model.settings import Settings
from earmark.store.database import NewerFormatError
from earmark.store.settings_file import load_settings, save_settings

CHOSEN = Settings(fields=("title",), id3_version=3, covers=False, workers=2)


def test_settings_start_as_the_defaults_and_are_remembered(home):
    assert load_settings(home / "settings.json") == Settings()
    save_settings(home / "settings.json", CHOSEN)
    assert load_settings(home / "settings.json") == CHOSEN


def test_a_file_edited_in_notepad_is_read(tmp_path):
    (path := tmp_path / "settings.json").write_text('{"workers": 3}\r\n', "utf-8-sig")
    assert load_settings(path) == Settings(workers=3)


def test_a_newer_format_is_refused(tmp_path):
    (path := tmp_path / "settings.json").write_text('{"format": 3, "workers": "auto"}')
    with pytest.raises(NewerFormatError):
        load_settings(path)


@pytest.mark.parametrize(
    ("data", "named"),
    [
        (b"{", "truncated"),
        (b"[]", "object"),
        (b"\xff\xfe", "utf-8"),
        (b'{"format": "one"}', "int"),
        (b'{"workers": -1}', "workers"),
        (b'{"id3_version": 2}', "id3_version"),
        (b'{"fields": ["no_such_field"]}', "no_such_field"),
    ],
)
def test_a_mistake_is_named_with_its_file(tmp_path, data, named):
    (path := tmp_path / "settings.json").write_bytes(data)
    with pytest.raises(EarmarkError, match=rf"settings\.json cannot be read: .*{named}"):
        load_settings(path)


def test_a_failed_save_keeps_the_old_file_and_leaves_no_other(home, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    save_settings(path := home / "settings.json", CHOSEN)
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(EarmarkError, match="No space"):
        save_settings(path, Settings())
    assert load_settings(path) == CHOSEN
    assert list(home.iterdir()) == [path]


@pytest.mark.parametrize(("chosen", "is_on"), [(FIELDS[:15], True), (("title", "artist"), False)])
def test_a_field_newer_than_the_file_starts_on_unless_only_a_few_were_picked(tmp_path, chosen, is_on):
    (path := tmp_path / "settings.json").write_text(json.dumps({"format": 1, "fields": chosen}))
    fields = load_settings(path).fields
    assert ("artists" in fields, "acoustid_id" in fields) == (is_on, False)
