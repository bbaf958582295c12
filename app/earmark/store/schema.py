"""The tables of each database. Never edit or rename a released migration: add another."""

import json
import secrets

from sqlite_utils import Database, Migrations

from earmark.model.albums import release_key

library = Migrations("library")
journal = Migrations("journal")
cache = Migrations("cache")
collection = Migrations("collection")
choices = Migrations("choices")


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


@library()
def follow_the_collection(db: Database) -> None:
    db.executescript("""
        create table touched (subject text primary key, edit integer not null);
        create index touched_by_edit on touched (edit);
        create table self_taught (track integer primary key);
        create index decisions_by_path on decisions (path);
    """)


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


@journal()
def keep_each_values_source(db: Database) -> None:
    db.executescript("""
        alter table entries add column sources text not null default '{}';
        create table origins (
            path blob not null, field text not null, value text not null, source text not null,
            is_guess integer not null, song text not null, sound blob not null, primary key (path, field, value)
        );
        create index origins_by_song on origins (song);
    """)


@journal()
def know_files_that_were_made(_db: Database) -> None:
    """No table changes. A release that could not undo such an entry must refuse the journal."""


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


@cache()
def keep_only_replies(db: Database) -> None:
    db.executescript("drop table examinations; drop table verdicts;")


@collection()
def create_collection(db: Database) -> None:
    db.executescript("""
        create table state (
            identity text not null, program blob, library text, edits integer, fingerprints text,
            compared_at text, newest_reference integer, references_owed integer
        );
        create table files (
            row integer primary key, path blob not null unique, folder blob not null,
            id integer, presence text, visit text,
            size integer, modified_ns integer, changed_ns integer, inode integer,
            status text not null default 'waiting', album blob not null default x'',
            is_flagged integer not null default 0, has_corrections integer not null default 0,
            depends_on_album integer not null default 0, basis text,
            tier integer not null default 0, is_probed integer not null default 0,
            is_heard integer not null default 0, is_taught integer not null default 0,
            generation text, excused_at text, is_thorough integer not null default 0,
            failure text, name_pattern text, tags blob, verdict blob
        );
        -- Not a unique column: SQLite would expect one row with no id, and walk them all to find one folder's.
        create unique index members_by_id on files (id) where id is not null;
        create index files_by_folder on files (folder, basis);
        create index members_by_basis on files (basis, folder) where presence = 'here';
        create index members_to_hear on files (tier desc) where presence = 'here' and not is_heard;
        create index members_guessed on files (id) where name_pattern is not null;
        create index members_unread on files (id) where size is null;
        create index members_not_gone on files (id, presence) where presence != 'gone';
        create table examinations (row integer primary key references files on delete cascade, data blob not null);
        create table hearings (
            row integer primary key references files on delete cascade, track integer not null, data blob not null
        );
        create index hearings_by_track on hearings (track);
        create table grounds (
            subject text not null, row integer not null references files on delete cascade, primary key (subject, row)
        ) without rowid;
        create index grounds_by_row on grounds (row);
        create table offers (
            row integer not null references files on delete cascade, source text not null, album blob not null,
            position integer, data blob not null, primary key (row, source)
        );
        create index offers_by_album on offers (album);
        create table findings (album blob primary key, data blob not null);
        create table unsearched (track integer primary key, blocks blob not null);
        create table lookalikes (track integer, other integer, is_copy integer, primary key (track, other));
        create table folders (path blob primary key, device integer not null, inode integer not null);
        create table changes (revision integer primary key autoincrement, id integer not null unique);
    """)
    db.table("state").insert({"identity": secrets.token_hex(8)})


@collection()
def ask_every_source(db: Database) -> None:
    db.executescript("""
        alter table files rename column depends_on_album to mends_album;
        update files set mends_album = 0;
        alter table files add column is_unrecognised integer not null default 0;
        create table artists (key text, folder blob, data blob not null, primary key (key, folder)) without rowid;
        create index artists_by_folder on artists (folder);
        create table answers (key text, folder blob, answer text not null, primary key (key, folder)) without rowid;
        create index answers_by_folder on answers (folder);
        create table not_songs (folder blob primary key, top blob not null, kind text not null, files integer not null);
        create table vacated (folder blob primary key);
    """)
    # A folder whose last file has left is never judged again, so these note where to clear up.
    note = "begin insert into vacated select old.folder where old.folder not in (select folder from vacated); end"
    has_left = "(new.presence is null or new.presence = 'gone' or new.folder != old.folder)"
    was_here = "old.presence is not null"
    db.execute(f"create trigger moved after update of presence, folder on files when {was_here} and {has_left} {note}")
    db.execute(f"create trigger deleted after delete on files when {was_here} {note}")


@collection()
def note_sure_sources(db: Database) -> None:
    db.executescript("""
        alter table files add column sure_sources text not null default '';
        update files set basis = null;
    """)


@collection()
def keep_open_questions(db: Database) -> None:
    """What was answered before is asked once more at the next lookup, since single songs can now be sure."""
    db.executescript("""
        create table questions (
            row integer primary key references files on delete cascade,
            is_due integer not null, is_chosen integer not null
        );
        insert into questions select row, 0, 0 from offers where source = 'musicbrainz';
    """)


@collection()
def note_what_is_lacking(db: Database) -> None:
    db.executescript("""
        alter table files add column lacks text not null default '';
        update files set basis = null;
    """)


@choices()
def create_choices(db: Database) -> None:
    db.executescript("""
        create table folders (path blob primary key, is_included integer not null);
        create table folders_left_alone (path blob primary key);
        create table members (
            id integer primary key autoincrement, path blob not null,
            size integer not null, modified_ns integer not null, changed_ns integer not null, inode integer not null,
            sound blob not null, presence text not null, visit text not null, gone_since real,
            is_new integer not null, is_left_alone integer not null, is_ticked integer not null default 1
        );
        create index members_by_path on members (path);
        create index members_left_alone on members (id) where is_left_alone;
        create index members_by_presence on members (presence);
        create table drafts (
            id integer primary key references members on delete cascade, data text not null, cover blob
        );
        create table covers (digest blob primary key, mime text not null, data blob not null);
    """)


@choices()
def ask_once_about_a_folder(db: Database) -> None:
    db.execute("create table folders_asked (path blob primary key, holds_songs integer not null)")


@choices()
def keep_copies_on_purpose(db: Database) -> None:
    db.execute("create table copies_kept (id integer primary key references members on delete cascade)")
