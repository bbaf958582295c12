"""Whether text is spelled as names are. This keeps Western text from being "repaired", and keeps out nonsense."""

import re
import unicodedata
from itertools import pairwise

_ICELANDIC = "áðéíóúýþæöø"  # with Faroese
# For each code page of the Latin script, the letters outside ASCII that its languages use.
_ALPHABETS = {
    "cp1252": (
        "àâæçéèêëîïôœùûüÿ", "äöüßé", "áéíñóúü", "àáâãçéêíóôõú", "àçèéíïòóúü", "àèéìíòóù", "áéèëïóöü", "æøåéóô",
        "åäöéü", "äöõüšž", _ICELANDIC,
    ),
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ"),
    "cp1254": ("âçğıi̇îöşûü",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
}  # fmt: skip
_LATIN = {page: [frozenset(letters) for letters in languages] for page, languages in _ALPHABETS.items()}
_LATIN["iso8859_2"] = _LATIN["cp1250"]
_EAST_ASIAN = ("gb18030", "big5hkscs", "cp932", "cp949")
_WORD = re.compile(r"[^\W\d_ªºµ¹²³¼½¾]+")
_UNDEFINED_IN_WESTERN = re.compile("[\x81\x8d\x8f\x90\x9d]")
_NORDIC = frozenset("äåæöøüõ")  # these do come three in a row
_PUNCTUATION = "‘’‚“”„–—…«»‹›´·•×°€\xa0\xad"
_BEFORE_A_WORD, _AFTER_A_WORD = "¿¡©µ", "®™©ºª²"
# Where Western languages seldom put their letters, and those of other code pages land.
_SELDOM_WESTERN = re.compile(
    r"\b[ðßã]\w|\bè[^\Wprvx]|^[^áéíóúæ]*[ýþ][^áéíóúæ]*$|ð(?![aiur]|\b)|ì\w|ò[aeou]|[^o]ù\w|ã(?![oes]|\b)|[aeiou]æ"
    r"|[aeiouptk]ø[aeiou]|\w\w[^\Wjm][øëêõû]\b|œ[^ui]|õ(?!e)|(?<![or])û(?![rt])|[^aeiou]ë|è[aeiouk]|[aeio]è"
    r"|ñ(?![aeiouáéíóú])|\w{5}jà"
)
# Turkish "ğ", "ş" and "ı" land on the Icelandic "ð", "þ" and "ý", but in places where Icelandic never has those.
_ICELANDIC_LETTERS = re.compile("[ðþý]")
_ICELANDIC_VOWELS = re.compile("[áéíóúæø]")
_NEVER_ICELANDIC = re.compile(
    r"[üç]|\bð|þ(?![aeiouyýöjrv])|[aeiouýö]þ[aeuý]|[aeiouýö]\w*ý|ý\w*[zþ]|\by[aeiouýö]|\bý[sz][kmt]|c\w*ð|ð\w*[cz]|aðl"
)


def could_be_western(text: str) -> bool:
    if _UNDEFINED_IN_WESTERN.search(text):
        return False
    return _is_latin(text, "cp1252", any_language=True) and not _is_false_icelandic(text.lower())


def could_be_icelandic(text: str) -> bool:
    """Whether it has that language's own letters, where that language puts them, and a vowel that Lithuanian lacks."""
    letters = _accented(" ".join(_WORD.findall(text)))
    has_its_letters = not letters.isdisjoint("ðþý") and not letters.isdisjoint("éíóúýö")
    return has_its_letters and letters <= set(_ICELANDIC) and could_be_western(text)


def is_plainly_western(text: str) -> bool:
    letters = _accented(" ".join(_WORD.findall(text)))
    is_one_language = any(letters <= alphabet for alphabet in _LATIN["cp1252"])
    return is_one_language and could_be_western(text) and not _SELDOM_WESTERN.search(text.lower())


def is_well_spelled(text: str, code_page: str) -> bool:
    """For a reading in that code page."""
    if any(unicodedata.category(letter) in ("Cc", "Co", "Cn") for letter in text if not letter.isspace()):
        return False
    if code_page in _LATIN:
        return _is_latin(text, code_page)
    if code_page in _EAST_ASIAN:  # these run into Latin words, but do not stand inside them
        return not re.search(r"[a-z][^\0-\x7f][a-z]", text)
    words = _WORD.findall(text)
    is_mixed = any(not word.isascii() and re.search("[A-Za-z]{2}|[a-z]", word) for word in words)
    return not is_mixed and not any(map(_has_case_slip, words)) and not _has_stray_sign(text, "№،؛؟־׳״ๆฯ")


def is_latin_page(code_page: str) -> bool:
    return code_page in _LATIN


def _is_false_icelandic(text: str) -> bool:
    if _ICELANDIC_VOWELS.search(text) or not _ICELANDIC_LETTERS.search(text):
        return False
    words = [word for word in _WORD.findall(text) if not word.isascii()]
    return any(map(_NEVER_ICELANDIC.search, words))


def _is_latin(text: str, code_page: str, *, any_language: bool = False) -> bool:
    """Each word is of one language; with `any_language`, a word that has plain letters too need not be."""
    for word in _WORD.findall(text):
        if word.isascii():
            continue
        letters, has_plain = _accented(word), bool(re.search("[A-Za-z]", word))
        is_one_language = any(letters <= alphabet for alphabet in _LATIN[code_page])
        if _has_case_slip(word) or not (is_one_language or (any_language and has_plain)):
            return False
        can_lack_plain_letters = letters <= _NORDIC or code_page == "cp1254"  # as "ışığı" does
        if not has_plain and len(word) > 2 and not can_lack_plain_letters:
            return False
    return not _has_stray_sign(text)


def _accented(text: str) -> set[str]:
    return {letter for letter in text.lower() if not letter.isascii()}


def _has_case_slip(word: str) -> bool:
    """A capital straight after a small letter, or a small letter after two capitals."""
    pairs = list(pairwise(word.replace("ß", "")))
    if any(one.islower() and two.isupper() and not (one + two).isascii() for one, two in pairs):
        return True
    return len(pairs) > 1 and "".join(pairs[0]).isupper() and pairs[1][1].islower() and not word[1].isascii()


def _has_stray_sign(text: str, also_allowed: str = "") -> bool:
    """A sign where only a letter would stand."""
    for before, sign, after in zip(" " + text, text, text[1:] + " ", strict=False):
        if sign.isascii() or _WORD.match(sign) or unicodedata.category(sign) == "Mn" or sign in also_allowed:
            continue
        follows, leads = before.isalpha(), after.isalpha()
        if sign in _PUNCTUATION:
            is_stray = follows and leads and (sign in "«»‹›°€‚„" or not (before.isascii() or after.isascii()))
            is_stray = is_stray and sign not in "’´–—…\xa0\xad"
        else:
            is_opening = sign in _BEFORE_A_WORD and (sign != "¿" or "?" in text)
            is_stray = (follows and (leads or sign not in _AFTER_A_WORD)) or (leads and not is_opening)
            is_stray |= not (before.isascii() or follows or before in sign + "¿¡«“‘\xa0")
        if is_stray:
            return True
    return False
