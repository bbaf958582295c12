from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from sqlite_utils import Migrations

from earmark.model.errors import EarmarkError, StoppedError
from earmark.model.progress import Progress
from earmark.store import schema
from earmark.store.database import NewerFormatError, exclusively, open_database, scalar, transaction


@pytest.mark.parametrize(
    ("migrations", "table"),
    [
        (schema.library, "tracks"),
        (schema.journal, "entries"),
        (schema.cache, "replies"),
        (schema.collection, "files"),
        (schema.choices, "members"),
    ],
)
def test_a_database_is_made_from_nothing_and_opens_again(home, migrations, table):
    for _ in range(2):
        with closing(open_database(home / "a.db", migrations)) as db:
            assert db.table(table).count == 0
            assert db.journal_mode == "wal"
            assert not migrations.pending(db)


def test_programs_that_start_together_make_one_library(home):
    def identities(_):
        with closing(open_database(home / "a.db", schema.library)) as db:
            return tuple(db.execute("select identity from state"))

    with ThreadPoolExecutor(4) as pool:
        [rows] = set(pool.map(identities, range(4)))
    assert len(rows) == 1


@pytest.mark.parametrize("migrations", [schema.library, schema.journal], ids=["library", "journal"])
def test_a_newer_format_is_refused_and_left_alone(home, migrations):
    with closing(open_database(path := home / "a.db", migrations)) as db:
        db.execute("pragma user_version = 99")
    before = path.read_bytes()
    with pytest.raises(NewerFormatError, match="newer version"):
        open_database(path, migrations)
    assert path.read_bytes() == before


def test_a_migration_that_is_cut_short_can_be_run_again(home):
    def steps(fail):
        migrations = Migrations("test")

        @migrations()
        def create(db):
            db.executescript("create table one (a); create table two (a);")
            if fail:
                raise StoppedError

        return migrations

    with pytest.raises(StoppedError):
        open_database(home / "a.db", steps(fail=True))
    with closing(open_database(home / "a.db", steps(fail=False))) as db:
        assert {"one", "two"} <= set(db.table_names())


def test_a_file_that_is_no_database_is_named_and_kept(tmp_path):
    (path := tmp_path / "a.db").write_text("precious " * 100)
    with pytest.raises(EarmarkError, match=r"a\.db cannot be opened"):
        open_database(path, schema.library)
    assert path.read_text() == "precious " * 100


def test_a_failed_transaction_leaves_nothing(library):
    with pytest.raises(StoppedError), transaction(library.db):
        library.add(1)
        library.references.note_source(library.folder)
        raise StoppedError
    assert [scalar(library.db, f"select count(*) from {name}") for name in ("tracks", "sources")] == [0, 0]


def test_waiting_for_a_lock_can_be_stopped(tmp_path):
    class Stopped(Progress):
        def check(self):
            raise StoppedError

    with exclusively(tmp_path / "lock"), pytest.raises(StoppedError), exclusively(tmp_path / "lock", Stopped()):
        pass
