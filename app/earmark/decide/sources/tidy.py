"""Tidy as a source: junk goes, and an album is made to agree with itself."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path

from earmark.decide.albums.agreement import agreements_in
from earmark.decide.albums.grouping import albums_in
from earmark.decide.sources.case import Case, Opinions
from earmark.decide.text import junk
from earmark.decide.text.addresses import is_advert
from earmark.decide.text.capitals import is_abbreviation, is_one_case
from earmark.decide.text.junk import Tidied, without_junk
from earmark.decide.text.letter_case import title_case
from earmark.decide.text.placeholders import is_placeholder
from earmark.decide.text.punctuation import PARTED
from earmark.model.albums import AlbumFile
from earmark.model.fields import NAME_FIELDS
from earmark.model.reasons import Why, because
from earmark.model.suggestions import Source, Suggestion
from earmark.model.tags import FileTags, first, folded
from earmark.model.verdict import Claim, Opinion

RULES = (*junk.RULES, "album", "case")
MATTERS_OF_TASTE = frozenset({"case"})  # offered, never assumed

_LONGEST_ADVERT = 500  # characters; a longer comment says more than an address
_SHORTEST_RECASED = 5  # letters; shorter names are often styled


def opinions_on(case: Case) -> Opinions:
    """What the case's rules would change in each file. Every change names the rules that made it."""
    if not case.tidy_rules:
        return {}
    skip = {rule for rule in RULES if rule not in case.tidy_rules}
    files = [(file.path, file.file_tags) for file in case.files]
    return {path: _opinion_for(changes) for path, changes in tidied(files, skip).items()}


def _opinion_for(changes: Tidied) -> Opinion:
    suggestions = []
    for name, values in changes.tags.items():
        reason = because(Why.TIDIED, rules=changes.rules[name])
        suggestions.append(Suggestion(name, values, Source.TIDY, reason))
    rules_used = dict.fromkeys(rule for rules in changes.rules.values() for rule in rules)
    return Opinion(
        claim=Claim.FIELDS,
        reason=because(Why.TIDIED, rules=tuple(rules_used)),
        is_sure=True,
        suggestions=tuple(suggestions),
    )


def tidied(files: Iterable[tuple[Path, FileTags]], skip: Collection[str] = MATTERS_OF_TASTE) -> dict[Path, Tidied]:
    """For each file that would change, the fields that would; an empty list removes one.

    Each file is cleaned on its own first. Then the albums that the clean tags name are made to agree.
    """
    files = list(files)
    not_to_split = _with_a_shared_ending(files)
    changes: dict[Path, Tidied] = {}
    album_files = []
    for path, file_tags in files:
        clean = _cleaned(file_tags, {*skip, "split"} if path in not_to_split else skip)
        changed_fields = {name: clean.tags.get(name, []) for name in clean.rules}
        changes[path] = Tidied(changed_fields, clean.rules)
        if "album" not in skip and not file_tags.repairs and not is_placeholder(first(clean.tags, "album")):
            album_files.append(AlbumFile(path, clean.tags))
    for album in albums_in(album_files):
        for agreement in agreements_in(album):
            _set_field(changes[agreement.path], agreement.field, agreement.values, rule="album")
    return {path: each for path, each in changes.items() if each.rules}


def _set_field(file: Tidied, name: str, values: list[str], *, rule: str) -> None:
    """Gives a field new values, and adds the rule to those that changed it."""
    file.tags[name] = values
    file.rules[name] = (*file.rules.get(name, ()), rule)


def _cleaned(file_tags: FileTags, skip: Collection[str]) -> Tidied:
    """All of a file's tags after the rules that need no other file.

    No change is reported in garbled text, which is left for its repair: what looks like a space can be half a letter.
    """
    repairs = file_tags.repairs
    readable = file_tags.tags | repairs  # a garbled artist is still an artist
    if "title" in repairs:
        del readable["title"]
    clean = without_junk(readable, {*skip, "split"} if "artist" in repairs else skip)
    if "case" not in skip:
        _mend_case(clean)
    if "addresses" not in skip:
        _drop_adverts(clean)
    reported_rules = {name: rules for name, rules in clean.rules.items() if name not in repairs}
    return Tidied(clean.tags, reported_rules)


def _mend_case(file: Tidied) -> None:
    """Puts each name that is carelessly in one case into title case. Only a field's first value is looked at."""
    for name in NAME_FIELDS:
        text = first(file.tags, name)
        is_careless = is_one_case(text) and len(text) >= _SHORTEST_RECASED and not is_abbreviation(text)
        if not is_careless:
            continue
        recased = title_case(text)
        if recased != text:
            _set_field(file, name, [recased, *file.tags[name][1:]], rule="case")


def _drop_adverts(file: Tidied) -> None:
    """Removes the comments that are only a download site's address."""
    comments = file.tags.get("comment", [])
    kept = [comment for comment in comments if len(comment) > _LONGEST_ADVERT or not is_advert(comment, file.tags)]
    if kept != comments:
        file.tags["comment"] = kept
        file.rules["comment"] = ("addresses",)


def _with_a_shared_ending(files: Sequence[tuple[Path, FileTags]]) -> set[Path]:
    """The files without an artist whose title ends as another song's in the folder does.

    In "Salt - Ida" and "Tide - Ida", the ending is their artist or a note, and no title.
    """
    # For each folder and ending, how the title of each file with that ending begins.
    groups: dict[tuple[Path, str], dict[Path, str]] = defaultdict(dict)
    for path, file_tags in files:
        parts = PARTED.split(first(file_tags.tags, "title"), maxsplit=1)
        if len(parts) == 2 and is_placeholder(first(file_tags.tags, "artist")):
            beginning, ending = parts
            group = groups[path.parent, folded([ending])]
            group[path] = folded([beginning])
    paths: set[Path] = set()
    for group in groups.values():
        beginnings = set(group.values())
        if len(beginnings) > 1:  # two copies of one song prove nothing
            paths.update(group.keys())
    return paths
