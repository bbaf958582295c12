"""Real files from other projects' test sets, which cannot be kept in this repository."""

import json
import os
from pathlib import Path

import pytest

from earmark.tags.reading import read_cover, read_tags
from earmark.tags.sound_mark import sound_mark
from tags.builders import saved, write

WILD = Path(os.environ.get("EARMARK_WILD_FILES", Path(__file__).parents[3] / "shared" / "wild"))


@pytest.mark.skipif(not WILD.is_dir(), reason="set EARMARK_WILD_FILES to a folder of real files with a manifest.json")
@pytest.mark.parametrize("id3_version", [None, 3, 4])
def test_every_file_that_decodes_changes_only_its_title(tmp_path, id3_version):
    for entry in json.loads((WILD / "manifest.json").read_bytes()):
        if entry["decodes"] is True:
            original = WILD / entry["path"]
            write(copy := saved(tmp_path, original.read_bytes()), {"title": ["Ørsted 新"]}, None, id3_version)
            assert read_tags(copy).tags == read_tags(original).tags | {"title": ["Ørsted 新"]}, original.name
            assert sound_mark(copy) == sound_mark(original), original.name
            assert read_cover(copy) == read_cover(original), original.name
