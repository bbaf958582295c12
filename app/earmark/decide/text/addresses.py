"""Site addresses in tags: a download site's advert goes, and the music's own source or licence stays."""

import re

from earmark.decide.text.punctuation import CLOSE, DASH, OPEN, cut_out
from earmark.model.tags import Tags, first, folded

_DOMAIN = (
    r"(?:[a-z0-9][a-z0-9-]{0,40}\.){1,3}(?:com|net|org|info|biz|ru|su|ua|kz|pk|in|io|cc|ws|me|tv|fm|to|co|uk|de|fr"
    r"|pl|br|ir|id|vn|cn|ng|za|eu|xyz|site|club|top|mobi|online|pro|link|example)\b(?:/[^\s)\]}]*)?"
)
_ADDRESS = r"(?:https?://[^\s)\]}]+|www\.[\w-]{1,60}(?:\.[a-z]{2,12}){1,3}(?:/[^\s)\]}]*)?)"
_PRAISE = r"(?:(?:(?:free )?download(?:ed)?|ripped|uploaded|more)[ _](?:from|at|by|on)|visit|from|via|by|@)?[ _:]{0,2}"
_SITE = f"{_PRAISE}(?:{_ADDRESS}|{_DOMAIN})"
_ADDRESSES = re.compile(
    rf"{OPEN} ?{_SITE} ?{CLOSE}|(?: {DASH}{{1,2}} ?| ?:: ?|_-_| @ ?){_SITE}$|^{_SITE} ?(?:{DASH} |:: ?|_-_)"
    rf"|(?<![^\W_]){_PRAISE}{_ADDRESS}|(?<![^\W_])(?:free )?download(?:ed)? (?:from|at) {_DOMAIN}",
    re.IGNORECASE,
)
_BARE_SITE = re.compile(_DOMAIN, re.IGNORECASE)
_ADVERT = re.compile(r"download|ripped|uploaded|mp3|torrent|warez|ringtone|\bfree\b", re.IGNORECASE)
_SOURCES_AND_LICENCES = re.compile(
    r"licen[cs]e|creativecommons|artlibre|publicdomain|bandcamp|jamendo|soundcloud|archive\.org|ccmixter|magnatune"
    r"|musopen|librivox|incompetech|opengameart|ocremix|musicbrainz|discogs",
    re.IGNORECASE,
)
_SHORTEST_OWN_NAME = 5  # letters; a shorter name turns up in addresses by chance


def without_addresses(name: str, text: str, tags: Tags) -> str:
    """The value of the field `name` without them. `tags` are the whole file's."""
    if "." not in text:
        return text
    if name in ("album", "genre", "composer") and _BARE_SITE.fullmatch(text):
        is_named_after_its_site = name == "album" and _names_the_music(text, tags, ("artist", "albumartist"))
        return text if is_named_after_its_site else ""
    return cut_out(_ADDRESSES, text)


def is_advert(comment: str, tags: Tags) -> bool:
    """Whether a comment is only a download site's address. Any other may be the one note of where the music is from."""
    comment = comment.strip()
    if "." not in comment or (cut_out(_ADDRESSES, comment) and not _BARE_SITE.fullmatch(comment)):
        return False
    if _SOURCES_AND_LICENCES.search(comment):
        return False
    if _names_the_music(comment, tags, ("artist", "albumartist", "album", "label")):
        return False
    up_to_the_path = re.split(r"(?<![:/])/", comment)[0]
    return bool(_ADVERT.search(up_to_the_path))


def _names_the_music(address: str, tags: Tags, fields: tuple[str, ...]) -> bool:
    names = [first(tags, field) for field in fields]
    keys = [folded([name.lower().removeprefix("the ")]) for name in names if not _BARE_SITE.search(name)]
    return any(len(key) >= _SHORTEST_OWN_NAME and key in folded([address]) for key in keys)
