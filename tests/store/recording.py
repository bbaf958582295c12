"""In tests/, `python -m store.recording store/released/N` stores a sample of each format for a release."""

import os
import shutil
import sqlite3
import sys
import tempfile
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from earmark.decide.editing.file_names import DEFAULT_PATTERN
from earmark.decide.sources.typed import suggestions_for
from earmark.model.changes.draft import Draft
from earmark.model.changes.edits import Aim
from earmark.model.changes.steps import Step
from earmark.model.fields import FIELDS
from earmark.store.history.journal import OpenBatch
from earmark.workflows.collection.collection import Collection
from earmark.workflows.files.reading import read_all
from earmark.workflows.references.packs import export_pack
from earmark.workflows.references.similarity import identifiers
from earmark.workflows.upkeep.organising import organise, plan_moves
from earmark.workflows.workspace import Workspace
from tags.builders import JPEG, write
from workflows.helpers import as_tags, edit, song, teach, tone, written


def fill_library(workspace, top):
    teach(workspace, path := song(top / "reference.mp3", 0, title="Northern Road", artist="The Sine Waves"))
    (reference,) = workspace.references.find()
    workspace.references.update(replace(reference, flag="do not share", path=Path("/music/reference.mp3")))
    list(identifiers(workspace, [path]))
    export_pack(workspace, top / "references.earmark")
    path.unlink()


def fill_journal(workspace, top):
    """A move with its lyrics and its playlist, a copy, and a typed title: three batches."""
    (rip := top / "in/rip").mkdir(parents=True)
    write(tone(rip, name="a.mp3"), as_tags(title="One", artist="Ada", album="Maps", tracknumber="1"))
    (rip / "a.lrc").write_text("la")
    (top / "in/all.m3u").write_text("rip/a.mp3")
    for source, target, copies in (("in", "out", False), ("out", "stick", True)):
        aim = Aim(top / target, DEFAULT_PATTERN, copies)
        plan = plan_moves(workspace, read_all([top / source]), aim)
        list(organise(workspace, plan, aim, OpenBatch(target), [top / source]))
    written(workspace, edit(tone(top, name="written.mp3"), title="New"))


def fill_small_files(workspace):
    fields = tuple(name for name in FIELDS if name != "genre")
    workspace.save(replace(workspace.settings, id3_version=4, covers=False, fields=fields))
    workspace.steps.note_used(Step("rename", pattern="{title}"))
    workspace.steps.keep("mine", (Step("replace", find="ft", replacement="feat."), Step("case", style="upper")))


def fill_choices(workspace, top):
    """A folder whose one file is unticked, left alone, and has unsaved changes."""
    (collection := Collection(workspace)).add(top / "out")
    collection.refresh()
    (file,) = collection.files()
    collection.tick([file.id], is_ticked=False)
    collection.leave_path_alone(top / "out")
    (typed,) = suggestions_for({"title": ["Typed"]})
    collection.keep_drafts({file.id: Draft({"title": typed}, JPEG, frozenset({"ID3v1"}), "renamed.mp3")})


def dump(database, top, to):
    """As text, and with paths that are relative to the sample."""
    with closing(sqlite3.connect(database)) as db:
        version = db.execute("pragma user_version").fetchone()[0]
        text = "\n".join([*db.iterdump(), f"PRAGMA user_version = {version};\n"])
    to.write_text(text.replace(os.fsencode(f"{top}/").hex().upper(), ""), "utf-8")


def record(sample):
    with tempfile.TemporaryDirectory() as folder:
        top = Path(folder).resolve()
        with Workspace(top) as workspace:
            fill_library(workspace, top)
            fill_journal(workspace, top)
            fill_small_files(workspace)
            fill_choices(workspace, top)
        shutil.copytree(top, sample, ignore=shutil.ignore_patterns("*.db*", "*.lock", "index"))
        for name in ("library", "journal", "choices"):
            dump(top / f"{name}.db", top, sample / f"{name}.sql")


if __name__ == "__main__":
    record(Path(sys.argv[1]))
