"""Reading the unsaved changes that a release before the collection left in its data folder."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import msgspec
from filelock import FileLock, Timeout

from earmark.model.changes.draft import Draft
from earmark.model.reasons import Why, because
from earmark.model.suggestions import Source, Suggestion
from earmark.model.tags import Cover, Tags
from earmark.store.database import to_path


class _OldDraft(msgspec.Struct):
    values: Tags
    origins: dict[str, tuple[Source, str]]  # for each value, who made it, and words for that
    removals: frozenset[str]
    name: str


_Stored = tuple[list[Cover], list[tuple[bytes, _OldDraft, int]]]  # the last is the cover's index, or -1


def drafts_left_in(folder: Path) -> Iterator[dict[Path, Draft]]:
    """Those of each window that is gone. Its file is deleted once the caller has taken them and asks for the next."""
    for path in sorted(folder.glob("*.drafts")):
        lock = path.with_suffix(".lock")
        with suppress(Timeout, OSError, msgspec.DecodeError, IndexError):
            with FileLock(lock, blocking=False):
                covers, rows = msgspec.msgpack.decode(path.read_bytes(), type=_Stored)
                yield {to_path(name): _upgraded(old, covers[at] if at >= 0 else None) for name, old, at in rows}
                path.unlink()
            lock.unlink()


def _upgraded(old: _OldDraft, cover: Cover | None) -> Draft:
    suggestions = {}
    for name, values in old.values.items():
        source, words = old.origins[name]
        reasons = {Source.TIDY: because(Why.TIDIED, rules=(words,)), Source.TOOL: because(Why.BY_TOOL, tools=(words,))}
        suggestions[name] = Suggestion(name, values, source, reasons.get(source, because(Why.TYPED)))
    return Draft(suggestions, cover, old.removals, old.name)
