"""What the user removed from the library, so that learning a folder again does not bring it back."""

import hashlib
import json
from pathlib import Path

from sqlite_utils import Database

from earmark.model.reference import Reference
from earmark.store.database import AT_OR_UNDER, bounds_of, scalar, to_blob, to_path
from earmark.store.library.fingerprints import digest_of
from earmark_engine.fingerprint.bits import Fingerprint


class Dropped:
    def __init__(self, db: Database) -> None:
        self._db = db

    def add_path(self, path: Path) -> None:
        self._db.execute("insert or ignore into dropped values (?, x'')", (to_blob(path),))

    def add_sound(self, reference: Reference, fingerprint: Fingerprint) -> None:
        """Which covers every identical copy of its file."""
        row = to_blob(reference.path or Path()), _sound(reference, fingerprint)
        self._db.execute("insert or ignore into dropped values (?, ?)", row)

    def paths(self) -> set[Path]:
        return {to_path(path) for (path,) in self._db.execute("select path from dropped where sound = x''")}

    def has_sound(self, reference: Reference, fingerprint: Fingerprint) -> bool:
        return bool(scalar(self._db, "select 1 from dropped where sound = ?", _sound(reference, fingerprint)))

    def take_back(self, path: Path) -> None:
        self._db.execute(f"delete from dropped where {AT_OR_UNDER}", bounds_of(path))


def _sound(reference: Reference, fingerprint: Fingerprint) -> bytes:
    tags = reference.tags | (reference.overruled or {})  # as its file has them
    said = json.dumps({name: values for name, values in tags.items() if values}, sort_keys=True)
    return hashlib.sha256(digest_of(fingerprint.words) + said.encode()).digest()[:16]
