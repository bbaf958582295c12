"""Names that say who sings, or that nobody does. Such versions are as long as the song, so only names tell."""

import re

from earmark.model.tags import LONGEST_NAME

_LANGUAGES = "english|spanish|french|german|italian|portuguese|swedish|japanese|korean|chinese|mandarin|cantonese"
_MARKS = {
    "instrumental": re.compile(
        r"\b(?:instrumenta(?:ls?|les?)|inst|karaoke|off[ -]?vocals?|backing tracks?|no vocals)\b"
        r"|カラオケ|インスト|伴奏|минус",
        re.IGNORECASE,
    ),
    "a cappella": re.compile(r"\ba ?capp?ellas?\b", re.IGNORECASE),
}
_SUNG_IN = re.compile(rf"\b({_LANGUAGES})[ -](?:version|ver|language)\b", re.IGNORECASE)


def voices_named_in(text: str) -> frozenset[str]:
    """Such as "instrumental" for "Salt (off vocal)", and "spanish" for "Low Tide (Spanish Version)"."""
    text = text[:LONGEST_NAME].replace("_", " ")
    marks = {mark for mark, pattern in _MARKS.items() if pattern.search(text)}
    return frozenset(marks | {language.lower() for language in _SUNG_IN.findall(text)})
