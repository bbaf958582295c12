"""The changes that the person has made and not yet written."""

import json
from collections.abc import Mapping, Sequence
from hashlib import blake2b

import msgspec
from sqlite_utils import Database

from earmark.model.changes.draft import Draft
from earmark.model.suggestions import Suggestion
from earmark.model.tags import Cover
from earmark.store.database import transaction


class Drafts:
    def __init__(self, db: Database) -> None:
        self._db = db

    def of(self, ids: Sequence[int] | None = None) -> dict[int, Draft]:
        """Of these files, or of all."""
        among = "1" if ids is None else f"id in ({', '.join('?' * len(ids))})"
        sql = f"select digest, mime, data from covers where digest in (select cover from drafts where {among})"
        covers = {digest: Cover(data, mime) for digest, mime, data in self._db.execute(sql, ids or ())}
        shared: dict[tuple[str, bytes], Draft] = {}  # a bulk edit gives thousands of files the same one
        drafts = {}
        for number, text, digest in self._db.execute(f"select id, data, cover from drafts where {among}", ids or ()):
            if (text, digest) not in shared:
                shared[text, digest] = _draft_from(text, covers.get(digest))
            drafts[number] = shared[text, digest]
        return drafts

    def put(self, drafts: Mapping[int, Draft]) -> None:
        """An empty draft removes the file's. An album's cover is kept once."""
        digests = {draft.cover: blake2b(draft.cover.data).digest() for draft in _distinct(drafts) if draft.cover}
        texts = {id(draft): _as_text(draft) for draft in _distinct(drafts)}
        with transaction(self._db):
            for cover, digest in digests.items():
                self._db.execute("insert or ignore into covers values (?, ?, ?)", (digest, cover.mime, cover.data))
            for number, draft in drafts.items():
                if draft:
                    sql = "insert or replace into drafts select id, ?, ? from members where id = ?"
                    self._db.execute(sql, (texts[id(draft)], draft.cover and digests[draft.cover], number))
                else:
                    self._db.execute("delete from drafts where id = ?", (number,))
            self._db.execute("delete from covers where digest not in (select cover from drafts where cover not null)")


def _distinct(drafts: Mapping[int, Draft]) -> list[Draft]:
    return list({id(draft): draft for draft in drafts.values()}.values())


def _as_text(draft: Draft) -> str:
    """Python's own JSON can also hold a new name that is not UTF-8."""
    suggestions = msgspec.to_builtins(list(draft.suggestions.values()))
    return json.dumps({"suggestions": suggestions, "removals": sorted(draft.removals), "name": draft.name})


def _draft_from(text: str, cover: Cover | None) -> Draft:
    stored = json.loads(text)
    suggestions = msgspec.convert(stored["suggestions"], list[Suggestion])
    return Draft({each.field: each for each in suggestions}, cover, frozenset(stored["removals"]), stored["name"])
