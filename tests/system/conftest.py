import pytest

from earmark import system
from earmark.store import database
from earmark.system.macos import MacOs
from earmark.system.windows import Windows
from system.stand_ins import MacOsCalls, WindowsCalls


@pytest.fixture
def windows(monkeypatch):
    monkeypatch.setattr(system, "host", Windows(calls := WindowsCalls()))
    yield calls
    database._is_shared.cache_clear()


@pytest.fixture
def macos(monkeypatch):
    monkeypatch.setattr(system, "host", MacOs(calls := MacOsCalls()))
    return calls
