import io
import json
import os
import shutil
import sys
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ["no_proxy"] = "*"  # tests talk only to loopback
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """No test sees the user's own library."""
    monkeypatch.setenv("EARMARK_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


@pytest.fixture(scope="session")
def demo_files(tmp_path_factory):
    """The demo's references, and its messy copies for the ear. Every test shares them, so none may change them."""
    from earmark.workflows.demo.collection import make_demo  # NumPy must load after the thread limit is set

    reference, messy = make_demo(tmp_path_factory.mktemp("demo"))
    shutil.rmtree(messy / "Downloads")
    return reference, messy


@pytest.fixture
def messy(demo_files, tmp_path):
    """A copy of the messy folder, free to change."""
    return shutil.copytree(demo_files[1], tmp_path / "messy")


@pytest.fixture(scope="session")
def taught_original(demo_files, tmp_path_factory):
    from earmark.workflows.references.learning import learn
    from earmark.workflows.workspace import Workspace

    with Workspace(tmp_path_factory.mktemp("taught")) as workspace:
        assert {outcome.result for outcome in learn(workspace, [demo_files[0]])} == {"added"}
    return workspace.home


@pytest.fixture
def taught(taught_original, home):
    """The test's home, with a library that has learned the demo's references."""
    return shutil.copytree(taught_original, home, dirs_exist_ok=True)


@pytest.fixture
def services(monkeypatch, messy):
    """They know the demo's "old rip" as most of its album, and from an earlier compilation. Nothing waits."""
    from earmark.online import services as real
    from earmark.online import transport
    from earmark_engine.methods.chromaprint import chromaprint_of
    from online.mock_services import KEY, TITLES, Services

    server = Services()
    for number, title in enumerate(TITLES, 1):
        server.heard[chromaprint_of(messy / f"old rip/track0{number}.mp3")] = 32, title
    server.albums = {"Hits": (1990, True, [*TITLES[::-1], *"abcdefgh"]), "The Road": (2019, False, [*TITLES, "Coda"])}
    for name, path in (("ACOUSTID", "/v2"), ("MUSICBRAINZ", "/ws/2"), ("COVERART", "")):
        monkeypatch.setenv(f"EARMARK_{name}_URL", server.url + path)
    monkeypatch.setenv("EARMARK_ACOUSTID_KEY", KEY)
    for rate in (real.ACOUSTID_RATE, real.MUSICBRAINZ_RATE, real.COVER_RATE):
        monkeypatch.setattr(rate, "interval_s", 0)
    monkeypatch.setattr(transport, "RETRY_WAITS_S", (0, 0, 0, 0))
    yield server
    server.shutdown()
    server.server_close()
    assert server.breaches == []


@pytest.fixture
def catalogue(monkeypatch):
    from earmark.online import services, transport
    from online.mock_catalogue import Catalogue

    server = Catalogue()
    for name, value in server.environment.items():
        monkeypatch.setenv(name, value)
    monkeypatch.setattr(services.COVER_RATE, "interval_s", 0)
    monkeypatch.setattr(services, "LRCLIB_INTERVAL_S", 0)
    monkeypatch.setattr(transport, "RETRY_WAITS_S", (0, 0, 0, 0))
    yield server
    server.shutdown()
    server.server_close()


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def rows(self):
        return [json.loads(line) for line in self.out.splitlines()]


class _Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def earmark(capsys, monkeypatch):
    """Runs the command line in this process. It has a terminal only if something is `typed` on it."""
    from earmark.cli import main

    def run(*arguments, typed=None):
        monkeypatch.setattr(sys, "stdin", io.StringIO() if typed is None else _Terminal(typed))
        with pytest.raises(SystemExit) as ending:
            main(list(map(str, arguments)))
        return Run(ending.value.code, *capsys.readouterr())

    return run


@pytest.fixture
def trash(tmp_path, monkeypatch):
    """The folder of a real trash, which is not the user's."""
    from send2trash import plat_other

    from earmark.workflows.change import trashing

    monkeypatch.setattr(trashing, "send2trash", plat_other.send2trash)
    monkeypatch.setattr(plat_other, "XDG_DATA_HOME", bytes(tmp_path))
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    monkeypatch.setattr(plat_other, "HOMETRASH_B", bytes(tmp_path / "Trash"))
    monkeypatch.setenv("HOME", str(tmp_path))
    return tmp_path / "Trash/files"


@pytest.fixture
def serato(music):
    """A library at the top of the music's drive, as Serato leaves one."""
    (music / "_Serato_").mkdir()


@pytest.fixture
def workspace(home):
    from earmark.workflows.workspace import Workspace

    with Workspace(home) as workspace:
        yield workspace


@pytest.fixture
def music(tmp_path):
    (folder := tmp_path / "music").mkdir()
    return folder
