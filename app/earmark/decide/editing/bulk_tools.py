"""Tools that change many files by one rule. A step is plain data, so that a series of them can be saved."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from math import prod
from pathlib import Path
from typing import NamedTuple

from earmark.decide.albums.grouping import albums_in, disc_of, natural_order
from earmark.decide.editing.file_names import MissingFieldsError, Naming
from earmark.decide.text.letter_case import STYLES
from earmark.decide.text.paths import tags_in
from earmark.decide.text.placeholders import real_tags
from earmark.model.albums import AlbumFile
from earmark.model.changes.steps import Step
from earmark.model.errors import RefusedError
from earmark.model.fields import FIELDS
from earmark.model.progress import UNWATCHED, Progress
from earmark.model.reasons import Why, because
from earmark.model.tags import Tags, first, without_blanks

_LONGEST_TEXT, _MOST_REPEATS, _MOST_LETTERS = 500, 20_000, 20_000_000
_PATIENCE_S = 0.5  # for one value


@dataclass(frozen=True, slots=True)
class Subject:
    """A file as the tools see it."""

    path: Path
    tags: Tags
    name: str = ""  # that it is to get


class Tool(NamedTuple):
    options: tuple[str, ...]  # the fields of a Step that it reads
    run: Callable[[Step, Sequence[Subject]], Iterable[Subject]]


def after_steps(steps: Iterable[Step], subjects: Sequence[Subject], progress: Progress = UNWATCHED) -> list[Subject]:
    """In the order given. Raises RefusedError for a step that cannot be used."""
    for step in steps:
        if step.tool not in TOOLS or not {step.field, step.other} <= {*FIELDS} or step.style not in STYLES:
            raise RefusedError(because(Why.UNKNOWN_STEP))
        subjects = list(progress.checked(TOOLS[step.tool].run(step, subjects)))
    return list(subjects)


def _with(subject: Subject, values: Tags) -> Subject:
    return replace(subject, tags=without_blanks(subject.tags | values)) if values else subject


def _mapped(name: str, change: Callable[[str], str], subjects: Sequence[Subject]) -> Iterable[Subject]:
    return (_with(each, {name: [*map(change, each.tags[name])]} if name in each.tags else {}) for each in subjects)


def _replace(step: Step, subjects: Sequence[Subject]) -> Iterable[Subject]:
    import regex  # unlike `re`, it can give up, and lets other threads run meanwhile

    counts = [max(1, int(count[:9])) for count in re.findall(r"\{(\d+)", step.find)] if step.is_regex else []
    if max(len(step.find), len(step.replacement)) > _LONGEST_TEXT or prod(counts) > _MOST_REPEATS:
        raise RefusedError(because(Why.TEXT_TOO_LONG))

    def replaced(text: str) -> str:
        if len(text) * len(step.replacement) > _MOST_LETTERS:
            raise RefusedError(because(Why.TEXT_TOO_LONG))
        replacement = step.replacement if step.is_regex else step.replacement.replace("\\", r"\\")
        return str(pattern.sub(replacement, text, timeout=_PATIENCE_S, concurrent=True))

    try:
        flags = regex.IGNORECASE if step.ignores_case else 0
        pattern = regex.compile(step.find if step.is_regex else regex.escape(step.find), flags)
        yield from _mapped(step.field, replaced, subjects) if step.find else subjects
    except (regex.error, IndexError, RecursionError, OverflowError) as error:
        raise RefusedError(because(Why.BAD_REGEX, error=str(error))) from error
    except TimeoutError as error:
        raise RefusedError(because(Why.SLOW_REGEX)) from error


def _number(step: Step, subjects: Sequence[Subject]) -> Iterable[Subject]:
    """Each disc of each album on its own."""
    numbers: dict[Path, Tags] = {}
    for album in albums_in(AlbumFile(each.path, real_tags(each.tags)) for each in subjects):
        discs: dict[object, list[Path]] = {}
        for file in album.files:
            discs.setdefault(disc_of(file.path.parent) or first(file.tags, "discnumber").lstrip("0") or "1", []).append(
                file.path
            )
        for paths in discs.values():
            total = {"tracktotal": [str(step.start + len(paths) - 1)]} if step.with_total else {}
            for number, path in enumerate(sorted(paths, key=natural_order), step.start):
                numbers[path] = {"tracknumber": [str(number)]} | total
    return (_with(each, numbers[each.path]) for each in subjects)


def _swap(step: Step, subjects: Sequence[Subject]) -> Iterable[Subject]:
    return (
        _with(s, {step.field: s.tags.get(step.other, []), step.other: s.tags.get(step.field, [])}) for s in subjects
    )


def _copy(step: Step, subjects: Sequence[Subject]) -> Iterable[Subject]:
    return (_with(each, {step.other: each.tags[step.field]} if step.field in each.tags else {}) for each in subjects)


def _rename(step: Step, subjects: Sequence[Subject]) -> Iterable[Subject]:
    """A file that lacks a field keeps its name."""
    if re.search(r"[/\\]", step.pattern):
        raise RefusedError(because(Why.RENAMING_STAYS_IN_FOLDER))
    naming = Naming(step.pattern or DEFAULT_NAME)
    for each in subjects:
        try:
            yield replace(each, name=naming.path_for(each.tags, each.path.suffix).name)
        except MissingFieldsError:
            yield each


DEFAULT_NAME = "{tracknumber} {title}"
TOOLS = {
    "replace": Tool(("field", "find", "replacement", "is_regex", "ignores_case"), _replace),
    "case": Tool(("field", "style"), lambda step, all_: _mapped(step.field, STYLES[step.style], all_)),
    "number": Tool(("start", "with_total"), _number),
    "swap": Tool(("field", "other"), _swap),
    "copy": Tool(("field", "other"), _copy),
    "from-names": Tool(
        ("pattern",),
        lambda step, all_: (_with(s, tags_in(s.path, step.pattern)) for s in all_),
    ),
    "rename": Tool(("pattern",), _rename),
}
