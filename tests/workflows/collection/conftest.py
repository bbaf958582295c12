import pytest

from earmark.workflows.collection.collection import Collection
from earmark.workflows.workers import pool
from workflows.helpers import song

WELL_TAGGED = {"artist": "The Lanterns", "album": "Low Tide", "date": "1994"}


@pytest.fixture
def collection(workspace):
    return Collection(workspace)


@pytest.fixture
def shelf(collection, music):
    """A heard collection: an album of two, an untagged copy of its first track, and a stranger."""
    song(music / "Low Tide/1.mp3", 1, title="Harbour Lights", tracknumber="1", **WELL_TAGGED)
    song(music / "Low Tide/2.mp3", 2, title="Salt and Rope", tracknumber="2", **WELL_TAGGED)
    song(music / "Downloads/copy.mp3", 1)
    song(music / "Downloads/stranger.mp3", 3)
    collection.add(music)
    collection.refresh()
    collection.listen()
    return music


@pytest.fixture
def decoded(monkeypatch):
    """Each task that a worker, which alone decodes, is handed: as its name and the file's."""
    tasks, send = [], pool._Worker.send

    def spy(worker, task, call):
        tasks.append((task.__name__, call[0].name))
        send(worker, task, call)

    monkeypatch.setattr(pool._Worker, "send", spy)
    return tasks
