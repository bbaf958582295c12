BEGIN TRANSACTION;
CREATE TABLE "_sqlite_migrations" (
   "id" INTEGER PRIMARY KEY,
   "migration_set" TEXT,
   "name" TEXT,
   "applied_at" TEXT
);
INSERT INTO "_sqlite_migrations" VALUES(1,'journal','create_journal','2026-12-21 16:35:21.430554+00:00');
CREATE TABLE batches (id integer primary key autoincrement, time real not null, description text not null);
INSERT INTO "batches" VALUES(1,1.7978709214350907802e+09,'Test');
CREATE TABLE entries (
            id integer primary key autoincrement, batch integer not null, path blob not null, state text not null,
            changes text not null, moved_to blob, sibling blob not null, old_digest text not null,
            new_digest text not null, delta blob not null
        );
INSERT INTO "entries" VALUES(1,1,X'7772697474656E2E6D7033','done','{"title":{"old":[],"new":["New"]}}',NULL,X'2E6561726D61726B2D302E746D70','d1aa1c04773f36e69933914ba0452aaeb75b1433a5e815c78986e91c7e0d6644','a3a3746cd7a7ffc4da81dbfa93b3b5f8dcf5164f9de8d8039ba255d2e816e61e',X'92919300CD041900C40D28B52FFD240001000099E9D851');
CREATE UNIQUE INDEX "idx__sqlite_migrations_migration_set_name"
    ON "_sqlite_migrations" ("migration_set", "name");
CREATE INDEX entries_by_batch on entries (batch, state);
CREATE INDEX entries_by_state on entries (state);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('batches',1);
INSERT INTO "sqlite_sequence" VALUES('entries',1);
COMMIT;
PRAGMA user_version = 1;
