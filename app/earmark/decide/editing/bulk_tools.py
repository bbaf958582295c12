"""Tools that change many files by one rule. A step is plain data, so that a series of them can be saved."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from math import prod
from pathlib import Path
from typing import NamedTuple

from earmark.decide.albums.grouping import albums_in, natural_order
from earmark.decide.editing.file_names import MissingFieldsError, Naming
from earmark.decide.sources.name import guesses_for
from earmark.decide.text.letter_case import STYLES
from earmark.decide.text.paths.by_pattern import tags_by_pattern
from earmark.decide.text.paths.folders import Surroundings, disc_of
from earmark.decide.text.placeholders import real_tags
from earmark.model.albums import Album, AlbumFile
from earmark.model.changes.steps import Step
from earmark.model.errors import RefusedError
from earmark.model.fields import FIELDS
from earmark.model.progress import UNWATCHED, Progress
from earmark.model.reasons import Why, because
from earmark.model.tags import Tags, first, without_blanks

DEFAULT_NAME = "{tracknumber} {title}"

# Limits that keep a replacement from using up time or memory.
_LONGEST_TEXT = 500  # characters, to find or to put in its place
_MOST_REPEATS = 20_000  # an expression's counts multiplied, as nested ones are when it is compiled
_LONGEST_RESULT = 20_000_000  # characters, if each one of a value were replaced
_PATIENCE_S = 0.5  # for one value
_NOWHERE = Surroundings()
_REPEAT_COUNT = re.compile(r"\{(\d{1,9})")  # the 3 of "a{3}" or "a{3,5}"; nine digits are already far too many


@dataclass(frozen=True, slots=True)
class Subject:
    """A file as the tools see it."""

    path: Path
    tags: Tags
    name: str = ""  # that it is to get
    guessed: frozenset[str] = frozenset()  # the fields that were read from its name with no pattern


class Tool(NamedTuple):
    options: tuple[str, ...]  # the fields of a Step that it reads
    run: Callable[[Step, Sequence[Subject]], Iterable[Subject]]  # gives every subject back, in order


def after_steps(
    steps: Iterable[Step], subjects: Sequence[Subject], progress: Progress = UNWATCHED, around: Surroundings = _NOWHERE
) -> list[Subject]:
    """The files as they would be after each step in turn. Raises RefusedError for a step that cannot be used."""
    for step in steps:
        is_known = step.tool in TOOLS and step.field in FIELDS and step.other in FIELDS and step.style in STYLES
        if not is_known:
            raise RefusedError(because(Why.UNKNOWN_STEP))
        changed = _guess_from_names(subjects, around) if is_guessing(step) else TOOLS[step.tool].run(step, subjects)
        subjects = list(progress.checked(changed))
    return list(subjects)


def is_guessing(step: Step) -> bool:
    """Whether it reads names with no pattern of the person's, so that what it finds is only Earmark's guess."""
    return step.tool == "from-names" and not step.pattern


def _with_values(subject: Subject, values: Tags) -> Subject:
    """The file with these fields set. A blank value removes its field."""
    if not values:
        return subject
    return replace(subject, tags=without_blanks(subject.tags | values))


def _with_each_value_changed(subject: Subject, field: str, change: Callable[[str], str]) -> Subject:
    if field not in subject.tags:
        return subject
    new_values = [change(value) for value in subject.tags[field]]
    return _with_values(subject, {field: new_values})


def _find_and_replace(step: Step, subjects: Sequence[Subject]) -> Iterator[Subject]:
    """Replaces a text or a regular expression in one field. Refuses one that is wrong, too large or too slow."""
    import regex  # unlike `re`, it can give up, and lets other threads run meanwhile

    if _is_too_large(step):
        raise RefusedError(because(Why.TEXT_TOO_LONG))
    if not step.find:
        yield from subjects
        return
    expression = step.find if step.is_regex else regex.escape(step.find)
    replacement = step.replacement if step.is_regex else step.replacement.replace("\\", r"\\")
    flags = regex.IGNORECASE if step.ignores_case else 0

    def replaced(text: str) -> str:
        if len(text) * len(step.replacement) > _LONGEST_RESULT:
            raise RefusedError(because(Why.TEXT_TOO_LONG))
        return str(pattern.sub(replacement, text, timeout=_PATIENCE_S, concurrent=True))

    try:
        pattern = regex.compile(expression, flags)
        for subject in subjects:
            yield _with_each_value_changed(subject, step.field, replaced)
    except (regex.error, IndexError, RecursionError, OverflowError) as error:
        raise RefusedError(because(Why.BAD_REGEX, error=str(error))) from error
    except TimeoutError as error:
        raise RefusedError(because(Why.SLOW_REGEX)) from error


def _is_too_large(step: Step) -> bool:
    """Whether a replacement's texts are too long, or its expression repeats too often to be compiled."""
    if max(len(step.find), len(step.replacement)) > _LONGEST_TEXT:
        return True
    if not step.is_regex:
        return False
    counts = [max(1, int(digits)) for digits in _REPEAT_COUNT.findall(step.find)]
    return prod(counts) > _MOST_REPEATS


def _change_case(step: Step, subjects: Sequence[Subject]) -> Iterator[Subject]:
    for subject in subjects:
        yield _with_each_value_changed(subject, step.field, STYLES[step.style])


def _number(step: Step, subjects: Sequence[Subject]) -> Iterator[Subject]:
    """Numbers the files in the order of their paths, each disc of each album on its own."""
    files = [AlbumFile(subject.path, real_tags(subject.tags)) for subject in subjects]
    numbers: dict[Path, Tags] = {}
    for album in albums_in(files):
        for paths in _discs_of(album):
            last_number = step.start + len(paths) - 1
            for number, path in enumerate(sorted(paths, key=natural_order), step.start):
                numbers[path] = {"tracknumber": [str(number)]}
                if step.with_total:
                    numbers[path]["tracktotal"] = [str(last_number)]
    for subject in subjects:
        yield _with_values(subject, numbers[subject.path])


def _discs_of(album: Album) -> list[list[Path]]:
    """The files of each disc. A folder such as "CD2" decides; elsewhere, the file's disc number does."""
    discs: dict[str, list[Path]] = defaultdict(list)
    for file in album.files:
        disc_by_folder = disc_of(file.path.parent)
        disc_by_tag = first(file.tags, "discnumber").lstrip("0") or "1"
        discs[str(disc_by_folder or disc_by_tag)].append(file.path)
    return list(discs.values())


def _swap(step: Step, subjects: Sequence[Subject]) -> Iterator[Subject]:
    for subject in subjects:
        values = subject.tags.get(step.field, [])
        other_values = subject.tags.get(step.other, [])
        yield _with_values(subject, {step.field: other_values, step.other: values})


def _copy(step: Step, subjects: Sequence[Subject]) -> Iterator[Subject]:
    """Copies one field over another. A file that lacks the first keeps the second."""
    for subject in subjects:
        if step.field in subject.tags:
            yield _with_values(subject, {step.other: subject.tags[step.field]})
        else:
            yield subject


def _read_from_names(step: Step, subjects: Sequence[Subject]) -> Iterator[Subject]:
    for subject in subjects:
        yield _with_values(subject, tags_by_pattern(subject.path, step.pattern))


def _guess_from_names(subjects: Sequence[Subject], around: Surroundings) -> Iterator[Subject]:
    guesses = guesses_for({subject.path: subject.tags for subject in subjects}, around)
    for subject in subjects:
        found = guesses[subject.path]
        yield replace(_with_values(subject, found), guessed=subject.guessed.union(found))


def _rename(step: Step, subjects: Sequence[Subject]) -> Iterator[Subject]:
    """Names each file by its tags, within its folder. A file that lacks a field keeps its name."""
    if "/" in step.pattern or "\\" in step.pattern:
        raise RefusedError(because(Why.RENAMING_STAYS_IN_FOLDER))
    naming = Naming(step.pattern or DEFAULT_NAME)
    for subject in subjects:
        try:
            new_path = naming.path_for(subject.tags, subject.path.suffix)
        except MissingFieldsError:
            yield subject
        else:
            yield replace(subject, name=new_path.name)


TOOLS = {
    "replace": Tool(("field", "find", "replacement", "is_regex", "ignores_case"), _find_and_replace),
    "case": Tool(("field", "style"), _change_case),
    "number": Tool(("start", "with_total"), _number),
    "swap": Tool(("field", "other"), _swap),
    "copy": Tool(("field", "other"), _copy),
    "from-names": Tool(("pattern",), _read_from_names),
    "rename": Tool(("pattern",), _rename),
}
