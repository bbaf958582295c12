"""A performance's credits as tags. Which relation goes to which field follows Picard."""

import re
from collections.abc import Iterable, Sequence

from earmark.model.credits import Performance, Person, Programme, Whole, Work
from earmark.model.tags import Tags, folded

CREDIT_FIELDS = (
    "composer", "composersort", "lyricist", "conductor", "performer", "work", "movement", "movementnumber",
)  # fmt: skip
_MOST_VALUES = 100  # in one field. A big band has thirty players
_ROLES = {"performing orchestra": "orchestra", "chorus master": "chorus master", "concertmaster": "concertmaster"}
_PLAIN_ROLES = {"instrument": "instruments", "vocal": "vocals", "performer": ""}  # where no attribute says more
_QUALIFIERS = ("guest", "additional", "minor", "solo")
_NUMBERED = re.compile(r"(?:(?P<roman>[IVX]{1,7})|(?:No\. ?)?(?P<digits>\d{1,3}))\. (?P<name>\S.*)", re.DOTALL)
_ROMAN_UNITS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
_ROMAN = {"X" * tens + units: 10 * tens + number for tens in range(4) for number, units in enumerate(_ROMAN_UNITS)}


def credit_tags(performance: Performance, programme: Programme | None = None) -> Tags:
    """The release's own credits stand in for those that the recording has none of."""
    writers = [
        person
        for work in performance.works
        for person in work.people
        if not (work.is_instrumental and person.relation in ("lyricist", "librettist"))
    ]
    tags = _tags_of([*writers, *performance.people]) | _work_tags(performance.works)
    if programme and not programme.is_various:
        tags = _tags_of(_true_of_every_track(programme.people)) | tags
    return tags


def fitting_with(own: Tags, new: Tags, offered: Tags) -> Tags:
    """Those of the `new` values that do not describe an `offered` one which the file is not getting.

    A composer's sort name must not stand beside another composer, nor a movement's number beside another work.
    """

    def is_overruled(name: str) -> bool:
        return name not in new and folded(own.get(name, [])) != folded(offered.get(name, []))

    dropped = {"composersort"} if is_overruled("composer") else set()
    if is_overruled("work") and not folded(own.get("work", [])).startswith(folded(offered.get("work", []))):
        dropped |= {"movement", "movementnumber"}
    return {name: values for name, values in new.items() if name not in dropped}


def _true_of_every_track(people: Sequence[Person]) -> list[Person]:
    """Of a release's several composers or conductors, nothing says whose a track is. Nor whose words it has."""
    lone = [
        relation
        for relation in ("composer", "conductor")
        if len({each.name for each in people if each.relation == relation}) == 1
    ]
    return [each for each in people if each.relation in lone or each.relation in _ROLES | _PLAIN_ROLES]


def _tags_of(people: Sequence[Person]) -> Tags:
    composers = {each.name: each.sort_name or each.name for each in people if each.relation == "composer"}
    return _without_repeats(
        composer=composers.keys(),
        composersort=composers.values(),
        lyricist=[each.name for each in people if each.relation in ("lyricist", "librettist")],
        conductor=[each.name for each in people if each.relation == "conductor"],
        performer=[_with_role(each) for each in people if each.relation in _ROLES | _PLAIN_ROLES],
    )


def _with_role(person: Person) -> str:
    """Such as "Ida Lind (guest cello and viola)"."""
    if person.relation in _ROLES:
        return f"{person.name} ({_ROLES[person.relation]})"
    qualifiers = [each for each in _QUALIFIERS if each in person.attributes]
    played = [each for each in person.attributes if each not in _QUALIFIERS and each.strip()]
    role = " ".join([*qualifiers, _listed(played) or _PLAIN_ROLES[person.relation]]).strip()
    return f"{person.name} ({role})" if role else person.name


def _listed(names: Sequence[str]) -> str:
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else "".join(names)


def _work_tags(works: Sequence[Work]) -> Tags:
    """A movement's work is the whole that it belongs to. A medley has several works, and is no movement."""
    if len({work.title for work in works}) == 1:
        work = works[0]
        wholes = [each for each in work.wholes if each.has_movements or _rest_of(work.title, each)]
        if wholes:
            whole = max(wholes, key=lambda each: (bool(_rest_of(work.title, each)), len(each.title)))
            return _movement_tags(work.title, whole)
    return _without_repeats(work=[work.title for work in works])


def _movement_tags(title: str, whole: Whole) -> Tags:
    """The name loses its numeral, which players put back from the number."""
    name, number = _rest_of(title, whole) or title.rpartition(": ")[2], whole.number
    if numbered := _NUMBERED.fullmatch(name):
        numeral = _ROMAN.get(numbered["roman"], 0) if numbered["roman"] else int(numbered["digits"])
        number = number or numeral
        name = numbered["name"] if numeral == number else name
    return _without_repeats(work=[whole.title], movement=[name], movementnumber=[str(number)] if number else [])


def _rest_of(title: str, whole: Whole) -> str:
    """What follows the whole's title and a separator; empty if the title does not begin so."""
    rest = title.removeprefix(whole.title)
    is_parted = rest != title and rest.startswith((":", ",", ".", " -", " –", " —"))
    return rest.lstrip(":,.-–— ") if is_parted else ""


def _without_repeats(**fields: Iterable[str]) -> Tags:
    distinct = {name: [*dict.fromkeys(filter(str.strip, values))] for name, values in fields.items()}
    return {name: values[:_MOST_VALUES] for name, values in distinct.items() if values}
