"""The tables of each database. Never edit or rename a released migration: add another."""

import json
import secrets

from sqlite_utils import Database, Migrations

from earmark.model.albums import release_key

library = Migrations("library")
journal = Migrations("journal")
cache = Migrations("cache")
heard = Migrations("heard")


@library()
def create_library(db: Database) -> None:
    db.executescript("""
        create table state (
            identity text not null, generation integer not null, scheme text not null, indexed_to integer not null,
            edits integer not null default 0
        );
        create table tracks (
            id integer primary key autoincrement, tags text not null, duration_s real not null, path blob,
            stamp text not null, has_cover integer not null, origin text not null, flag text not null,
            search text not null
        );
        create index tracks_by_path on tracks (path);
        create table fingerprints (
            track integer not null, scheme text not null, digest blob not null, frames integer not null,
            levels blob not null, words blob not null, primary key (track, scheme)
        );
        create index fingerprints_by_digest on fingerprints (digest);
        create table segments (
            name text primary key, first integer not null, last integer not null, tracks integer not null,
            words integer not null, size integer not null, modified_ns integer not null, checksum integer not null
        );
        create table removed (track integer primary key);
        create table skipped (path blob primary key, reason text not null);
        create table sources (path blob primary key);
        create table decisions (
            subject text not null, path blob not null, duration_s real not null, offset_s real, error_rate real,
            settled text
        );
        create index decisions_by_subject on decisions (subject);
        create table summaries (track integer primary key, vector blob not null);
        create table sounds (
            id text primary key, cell_a integer not null, cell_b integer not null, cell_c integer not null,
            matches integer not null, vectors blob not null
        );
        create index sounds_by_cell on sounds (cell_a, cell_b, cell_c);
    """)
    db.table("state").insert({"identity": secrets.token_hex(8), "generation": 0, "scheme": "f2-wide", "indexed_to": 0})


@library()
def know_releases(db: Database) -> None:
    db.executescript("""
        alter table tracks add column release text not null default '';
        alter table tracks add column guessed text not null default '';
        alter table tracks add column overruled text;
        alter table tracks add column start_s real;
        create table dropped (path blob not null, sound blob not null, primary key (path, sound));
        create index dropped_by_sound on dropped (sound);
    """)
    rows = db.execute("select id, tags from tracks").fetchall()
    keys = [(release_key(json.loads(tags)), track) for track, tags in rows]
    db.conn.executemany("update tracks set release = ? where id = ?", keys)
    db.execute("create index tracks_by_release on tracks (release)")


@library()
def store_words_once(db: Database) -> None:
    """The long part, moving the words into their file, is left to `upgrading`, which shows progress and can resume."""
    db.executescript("""
        alter table fingerprints rename to old_fingerprints;
        drop index fingerprints_by_digest;
        create table fingerprints (
            track integer not null, scheme text not null, digest blob not null, frames integer not null,
            levels blob not null, start integer not null, primary key (track, scheme)
        );
        create index fingerprints_by_digest on fingerprints (digest);
        create index fingerprints_by_start on fingerprints (start);
        drop table segments;
        create table segments (
            name text primary key, start integer not null, end integer not null, tracks integer not null,
            words integer not null, size integer not null, modified_ns integer not null, checksum integer not null
        );
        drop table removed;
        create table removed (track integer primary key, start integer not null);
        alter table state add column compactions integer not null default 0;
        update state set indexed_to = 0;
    """)
    if not db.execute("select 1 from old_fingerprints limit 1").fetchone():
        db.execute("drop table old_fingerprints")


@journal()
def create_journal(db: Database) -> None:
    db.executescript("""
        create table batches (id integer primary key autoincrement, time real not null, description text not null);
        create table entries (
            id integer primary key autoincrement, batch integer not null, path blob not null, state text not null,
            changes text not null, moved_to blob, sibling blob not null, old_digest text not null,
            new_digest text not null, delta blob not null
        );
        create index entries_by_batch on entries (batch, state);
        create index entries_by_state on entries (state);
    """)


@journal()
def keep_modification_times(db: Database) -> None:
    db.execute("alter table entries add column modified_ns integer")


@journal()
def remember_typed_values(db: Database) -> None:
    db.executescript("""
        create table typed (
            path blob not null, song text not null, field text not null, value text not null,
            primary key (path, field, value)
        );
        create index typed_by_song on typed (song);
    """)
    entries = db.execute(
        "select path, changes, moved_to from entries join batches on batches.id = batch"
        " where state != 'undone' and (description = 'Edit by hand' or moved_to is not null) order by entries.id"
    )
    for path, changes, moved_to in entries.fetchall():
        for name, change in json.loads(changes).items():
            db.execute("insert or ignore into typed values (?, '', ?, ?)", (path, name, json.dumps(change["new"])))
        if moved_to:
            db.execute("update or replace typed set path = ? where path = ?", (moved_to, path))


@journal()
def finish_what_was_stopped(db: Database) -> None:
    db.executescript("""
        alter table entries add column stand_in blob;
        create index entries_by_path on entries (path);
        create index entries_by_target on entries (moved_to);
        create table unmended (after_entry integer not null, roots blob not null);
        create table plans (aim blob primary key, data blob not null);
        create table filled (folder blob primary key, aim blob not null, state blob not null);
    """)


@cache()
def create_cache(db: Database) -> None:
    db.executescript("""
        create table examinations (
            folder blob not null, name blob not null, data blob not null, primary key (folder, name)
        );
        create table replies (key text primary key, stored real not null, expires real not null, data blob not null);
    """)


@cache()
def read_tags_anew(db: Database) -> None:
    db.execute("delete from examinations")


@cache()
def remember_verdicts(db: Database) -> None:
    db.execute("create table verdicts (folder blob primary key, basis blob not null, data blob not null)")


@heard()
def create_heard(db: Database) -> None:
    db.executescript("""
        create table files (path blob primary key, track integer not null, data blob not null);
        create index files_by_track on files (track);
        create table unsearched (track integer primary key, blocks blob not null);
        create table lookalikes (track integer, other integer, is_copy integer, primary key (track, other));
    """)
