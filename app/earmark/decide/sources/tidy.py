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

_LONGEST_COMMENT = 500  # a longer one says more than an address
_SHORTEST_RECASED = 5  # letters; shorter names are often styled


def opinions_on(case: Case) -> Opinions:
    """What the case's rules would change in each file. Every change names the rules that made it."""
    if not case.tidy_rules:
        return {}
    skip = {rule for rule in RULES if rule not in case.tidy_rules}
    opinions = {}
    for path, (values, rules) in tidied(((file.path, file.file_tags) for file in case.files), skip).items():
        suggestions = tuple(
            Suggestion(name, each, Source.TIDY, because(Why.TIDIED, rules=rules[name])) for name, each in values.items()
        )
        used = tuple(dict.fromkeys(rule for each in rules.values() for rule in each))
        opinions[path] = Opinion(Claim.FIELDS, because(Why.TIDIED, rules=used), True, suggestions)
    return opinions


def tidied(files: Iterable[tuple[Path, FileTags]], skip: Collection[str] = MATTERS_OF_TASTE) -> dict[Path, Tidied]:
    """For each file that would change, the fields that would; an empty list removes one."""
    files = list(files)
    unsplit, found, on_albums = _with_a_shared_ending(files), dict[Path, Tidied](), []
    for path, file_tags in files:
        tags, rules = _cleaned(file_tags, {*skip, "split"} if path in unsplit else skip)
        found[path] = Tidied({name: tags.get(name, []) for name in rules}, rules)
        if "album" not in skip and not file_tags.repairs and not is_placeholder(first(tags, "album")):
            on_albums.append(AlbumFile(path, tags))
    for album in albums_in(on_albums):
        for path, name, values in agreements_in(album):
            found[path].tags[name] = values
            found[path].rules[name] = (*found[path].rules.get(name, ()), "album")
    return {path: each for path, each in found.items() if each.rules}


def _cleaned(file_tags: FileTags, skip: Collection[str]) -> Tidied:
    """Garbled text is left for its repair: what looks like a space there can be half a letter."""
    garbled = file_tags.repairs
    readable = file_tags.tags | garbled  # a garbled artist is still an artist
    if "title" in garbled:
        del readable["title"]
    tags, rules = without_junk(readable, {*skip, "split"} if "artist" in garbled else skip)
    for name in NAME_FIELDS if "case" not in skip else ():
        text = first(tags, name)
        if _wants_capitals(text):
            tags[name], rules[name] = [title_case(text), *tags[name][1:]], (*rules.get(name, ()), "case")
    comments = tags.get("comment", [])
    kept = [each for each in comments if len(each) > _LONGEST_COMMENT or not is_advert(each, tags)]
    if "addresses" not in skip and kept != comments:
        tags["comment"], rules["comment"] = kept, ("addresses",)
    return Tidied(tags, {name: each for name, each in rules.items() if name not in garbled})


def _wants_capitals(text: str) -> bool:
    is_careless = is_one_case(text) and len(text) >= _SHORTEST_RECASED and not is_abbreviation(text)
    return is_careless and title_case(text) != text


def _with_a_shared_ending(files: Sequence[tuple[Path, FileTags]]) -> set[Path]:
    """The files whose title ends as another song's in the folder does. That is their artist or a note, and no title."""
    beginnings: dict[tuple[Path, str], dict[Path, str]] = defaultdict(dict)
    for path, file_tags in files:
        parts = PARTED.split(first(file_tags.tags, "title"), 1)
        if len(parts) == 2 and is_placeholder(first(file_tags.tags, "artist")):
            beginnings[path.parent, folded(parts[1:])][path] = folded(parts[:1])
    return {path for by_path in beginnings.values() if len(set(by_path.values())) > 1 for path in by_path}
