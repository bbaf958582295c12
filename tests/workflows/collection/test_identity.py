"""A file keeps its id, and all that hangs on that, whatever happens to its name and tags."""

import shutil
from unittest.mock import Mock

import mutagen.id3
import pytest

from earmark.decide.editing.file_names import DEFAULT_PATTERN
from earmark.model.changes.edits import Aim
from earmark.model.progress import Progress
from earmark.store.history.journal import OpenBatch
from earmark.workflows.change.settling import reject
from earmark.workflows.collection.collection import Collection
from earmark.workflows.files.reading import read_all
from earmark.workflows.upkeep.organising import organise, plan_moves
from tags import builders
from workflows.collection.looking import DRAFT, ids, looked, statuses, stored
from workflows.helpers import fix_all, song, tone, undone


def by_way_of_another_drive(source, target):
    target.write_bytes(source.read_bytes())
    source.unlink()
    return target


def retag(path, title):
    tags = mutagen.id3.ID3()
    tags.add(mutagen.id3.TIT2(text=title))
    tags.save(path)


@pytest.mark.parametrize("move", [shutil.move, by_way_of_another_drive])
@pytest.mark.parametrize("is_retagged", [False, True])
def test_another_program_moves_a_file(collection, shelf, move, is_retagged):
    before = stored(collection)["copy.mp3"]
    collection.tick([before.id], is_ticked=False)
    collection.mark_seen()
    move(before.path, shelf / "renamed.mp3")
    if is_retagged:
        retag(shelf / "renamed.mp3", "Track 9")
    after = looked(collection)
    assert "copy.mp3" not in after
    moved = after["renamed.mp3"]
    assert (moved.id, moved.status, moved.marks.is_ticked, moved.marks.is_new) == (before.id, "fixable", False, False)


def test_a_moved_folder_is_not_heard_again_and_its_references_follow(collection, shelf, decoded):
    before = ids(stored(collection))
    (shelf / "Low Tide").rename(shelf / "1994")
    assert (ids(looked(collection)), decoded) == (before, [])
    assert {each.path.parent.name for each in collection.workspace.references.find()} == {"1994"}


def test_two_files_swap_names(collection, shelf):
    before, one, other = ids(stored(collection)), shelf / "Downloads/copy.mp3", shelf / "Downloads/stranger.mp3"
    aside = one.rename(shelf / "aside")
    other.rename(one)
    aside.rename(other)
    after = looked(collection)
    assert (after["stranger.mp3"].id, after["stranger.mp3"].status) == (before["copy.mp3"], "fixable")
    assert (after["copy.mp3"].id, after["copy.mp3"].status) == (before["stranger.mp3"], "unknown")


def test_a_copy_is_another_file_even_if_the_first_is_renamed_meanwhile(collection, shelf):
    before = stored(collection)["stranger.mp3"]
    shutil.copy(before.path, shelf / "a twin.mp3")
    before.path.rename(shelf / "z.mp3")
    after = ids(looked(collection))
    assert after["z.mp3"] == before.id != after["a twin.mp3"]


def test_a_file_that_comes_back_from_the_trash_is_the_one_that_it_was(collection, shelf, tmp_path):
    before = stored(collection)["stranger.mp3"]
    collection.leave_alone([before.id])
    before.path.rename(tmp_path / "trashed")
    assert "stranger.mp3" not in looked(collection)
    (tmp_path / "trashed").rename(before.path)
    back = looked(collection)["stranger.mp3"]
    assert (back.id, back.marks.is_left_alone) == (before.id, True)


def test_other_music_under_an_old_name_is_new_and_judged_anew(collection, shelf):
    collection.mark_seen()
    song(shelf / "Downloads/copy.mp3", 4)
    replaced = looked(collection)["copy.mp3"]
    assert (replaced.status, replaced.marks.is_new) == ("unknown", True)


def test_a_deleted_files_id_goes_to_no_other(collection, shelf):
    before = ids(stored(collection))
    (shelf / "Downloads/stranger.mp3").unlink()
    song(shelf / "Downloads/newcomer.mp3", 4)
    assert looked(collection)["newcomer.mp3"].id not in before.values()


def test_earmarks_own_writes_moves_and_undo_keep_ids_and_decode_nothing(workspace, collection, shelf, decoded):
    before = stored(collection)
    collection.tick([before["2.mp3"].id], is_ticked=False)
    aim = Aim(shelf / "Sorted", DEFAULT_PATTERN, False)
    plan = plan_moves(workspace, read_all([shelf / "Low Tide"]), aim)
    list(organise(workspace, plan, aim, OpenBatch("Organise"), [shelf]))
    collection.settle()
    moved = stored(collection)["02 Salt and Rope.mp3"]
    assert (moved.id, moved.status, moved.marks.is_ticked) == (before["2.mp3"].id, "correct", False)
    undone(workspace)
    fix_all(workspace, shelf / "Downloads/copy.mp3")
    after = looked(collection)
    assert (ids(after), statuses(after)["copy.mp3"]) == (ids(before), "correct")
    assert [task for task in decoded if task[0] == "hear"] == []


@pytest.mark.parametrize("kind", builders.DECODABLE)
def test_in_every_format_a_file_is_known_after_being_retagged_and_copied_away(collection, music, kind):
    path = tone(music, kind)
    collection.add(music)
    collection.refresh()
    (before,) = collection.files()
    builders.write(path, {"title": ["A much longer title" * 300]}, builders.LARGE_PNG)
    by_way_of_another_drive(path, path.with_name(f"other.{kind}"))
    collection.refresh()
    assert [(file.id, file.path.name) for file in collection.files()] == [(before.id, f"other.{kind}")]


def test_a_slow_move_by_copying_and_deleting_keeps_what_the_person_said(collection, shelf):
    before = stored(collection)["copy.mp3"]
    collection.mark_seen()
    collection.tick([before.id], is_ticked=False)
    collection.keep_drafts({before.id: DRAFT})
    shutil.copy(before.path, shelf / "there.mp3")
    assert looked(collection)["there.mp3"].marks.is_ticked
    before.path.unlink()
    heir = looked(collection)["there.mp3"]
    assert (heir.marks.is_ticked, heir.marks.is_new, collection.drafts([heir.id])) == (False, False, {heir.id: DRAFT})


def test_what_was_typed_for_one_song_is_not_kept_for_another(workspace, collection, shelf):
    collection.keep_drafts({stored(collection)["copy.mp3"].id: DRAFT})
    song(shelf / "Downloads/copy.mp3", 4)
    Collection(workspace, progress := Mock(wraps=Progress())).refresh()
    assert (collection.drafts(), "copy.mp3 now holds other audio" in progress.warn.call_args.args[0]) == ({}, True)


def test_what_was_taken_out_or_left_alone_follows_a_renamed_folder(collection, shelf):
    collection.remove(shelf / "Downloads/stranger.mp3")
    collection.leave_path_alone(shelf / "Downloads")
    (shelf / "Downloads").rename(shelf / "Older")
    song(shelf / "Older/arrival.mp3", 2)
    after = looked(collection)
    assert ("stranger.mp3" in after, after["arrival.mp3"].marks.is_left_alone) == (False, True)
    assert collection.workspace.folders.left_alone() == [shelf / "Older"]


def test_not_this_spares_the_teacher_and_outlasts_its_absence(workspace, collection, shelf, tmp_path):
    verdict = stored(collection)["copy.mp3"].verdict
    reject(workspace, verdict, verdict.best)
    before = statuses(looked(collection))
    assert (before["copy.mp3"], before["1.mp3"]) == ("unknown", "correct")
    (shelf / "Low Tide").rename(tmp_path / "away")
    looked(collection)
    (tmp_path / "away").rename(shelf / "Low Tide")
    assert statuses(looked(collection)) == before


@pytest.mark.parametrize("is_above", [False, True])
def test_organised_files_stay_in_the_collection_and_bring_no_strangers(workspace, collection, shelf, is_above):
    before = set(ids(stored(collection)).values())
    song(shelf.parent / "Not mine/a.mp3", 4)
    aim = Aim(shelf.parent if is_above else shelf.parent / "Sorted", DEFAULT_PATTERN, False)
    plan = plan_moves(workspace, read_all([shelf]), aim)
    list(organise(workspace, plan, aim, OpenBatch("Organise"), [shelf]))
    after = looked(collection)
    assert (set(ids(after).values()), after["01 Harbour Lights.mp3"].path.parents[2]) == (before, aim.to)
