import os
import shutil

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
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
    """The demo's reference and messy folders. Every test shares them, so none may change them."""
    from earmark.workflows.demo.collection import make_demo  # NumPy must load after the thread limit is set

    return make_demo(tmp_path_factory.mktemp("demo"))


@pytest.fixture
def messy(demo_files, tmp_path):
    """A copy of the messy folder, free to change."""
    return shutil.copytree(demo_files[1], tmp_path / "messy")


@pytest.fixture(scope="session")
def taught_original(demo_files, tmp_path_factory):
    from earmark.workflows.learn import learn
    from earmark.workflows.workspace import Workspace

    with Workspace(tmp_path_factory.mktemp("taught")) as workspace:
        assert {outcome.result for outcome in learn(workspace, [demo_files[0]])} == {"added"}
    return workspace.home


@pytest.fixture
def taught(taught_original, home):
    """The test's home, with a library that has learned the demo's references."""
    return shutil.copytree(taught_original, home, dirs_exist_ok=True)
