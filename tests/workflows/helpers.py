"""Songs to work on, and the workflows in one call each."""

from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from earmark.decide.editing.edits import edit_by_hand, sure_edits
from earmark.model.errors import StoppedError
from earmark.model.progress import Progress
from earmark.store.history.journal import OpenBatch
from earmark.workflows.change.undo import undo, undoable
from earmark.workflows.change.writing import write
from earmark.workflows.demo.collection import encode_mp3
from earmark.workflows.demo.composer import compose
from earmark.workflows.files.reading import read_stamped
from earmark.workflows.identify.examining import ScanOptions
from earmark.workflows.identify.scan import scan
from earmark.workflows.references.learning import learn
from tags import builders

SONG_S = 20


class StopAfter(Progress):
    def __init__(self, files):
        self.files = files

    def report(self, done, total):
        if done >= self.files:
            raise StoppedError


def as_tags(**fields):
    return {name: [value] for name, value in fields.items()}


@cache
def _mp3(number):
    with TemporaryDirectory() as folder:
        encode_mp3(path := Path(folder, "song.mp3"), compose(number, SONG_S))
        return path.read_bytes()


def song(path, number=0, cover=None, **fields):
    """An MP3 that can be recognised. Each number is another piece of music."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(_mp3(number))
    builders.write(path, as_tags(**fields), cover)
    return path


def tone(folder, kind="mp3", name=None):
    """A file too short to recognise, for tests that only write."""
    return builders.saved(folder, builders.audio(kind), name or f"tone.{kind}")


def tagged(path, **fields):
    """An MP3 with these tags, too short to recognise."""
    path.parent.mkdir(parents=True, exist_ok=True)
    builders.write(tone(path.parent, name=path.name), as_tags(**fields))
    return path


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def teach(workspace, *paths):
    return list(learn(workspace, paths))


def scanned(workspace, *paths, **options):
    return {verdict.path.name: verdict for verdict in scan(workspace, paths, ScanOptions(**options))}


def verdict_on(workspace, path):
    (verdict,) = scan(workspace, [path])
    return verdict


def edit(path, **fields):
    return edit_by_hand(path, *read_stamped(path), as_tags(**fields))


def written(workspace, *edits):
    return list(write(workspace, edits, OpenBatch("Test")))


def fix_all(workspace, *paths):
    return written(workspace, *sure_edits(scan(workspace, paths)))


def undone(workspace, batch=None):
    return list(undo(workspace, undoable(workspace, batch)))


def results(outcomes):
    return [outcome.result for outcome in outcomes]
