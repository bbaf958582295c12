"""Whether text is spelled as names are. This keeps Western text from being "repaired", and keeps out nonsense."""

import re
import unicodedata
from itertools import pairwise

WESTERN = "cp1252"  # the code page that Windows means by Latin-1
_TURKISH = "cp1254"
_EAST_ASIAN = ("gb18030", "big5hkscs", "cp932", "cp949")

# The letters outside ASCII that each language uses.
_ICELANDIC = frozenset("áðéíóúýþæöø")  # with Faroese
_WESTERN_ALPHABETS = (
    frozenset("àâæçéèêëîïôœùûüÿ"),  # French
    frozenset("äöüßé"),  # German
    frozenset("áéíñóúü"),  # Spanish
    frozenset("àáâãçéêíóôõú"),  # Portuguese
    frozenset("àçèéíïòóúü"),  # Catalan
    frozenset("àèéìíòóù"),  # Italian
    frozenset("áéèëïóöü"),  # Dutch
    frozenset("æøåéóô"),  # Danish and Norwegian
    frozenset("åäöéü"),  # Swedish
    frozenset("äöõüšž"),  # Finnish and Estonian
    _ICELANDIC,
)
_CENTRAL_EUROPEAN_ALPHABETS = (
    frozenset("ąćęłńóśźż"),  # Polish
    frozenset("áčďéěíňóřšťúůýž"),  # Czech
    frozenset("áäčďéíĺľňóôŕšťúýž"),  # Slovak
    frozenset("áéíóöőúüű"),  # Hungarian
    frozenset("čćđšž"),  # Croatian and Slovene
    frozenset("ăâîşţ"),  # Romanian
)
_BALTIC_ALPHABETS = (
    frozenset("ąčęėįšųūž"),  # Lithuanian
    frozenset("āčēģīķļņšūž"),  # Latvian
)
_ALPHABETS_OF_LATIN_PAGES = {
    WESTERN: _WESTERN_ALPHABETS,
    "cp1250": _CENTRAL_EUROPEAN_ALPHABETS,
    "iso8859_2": _CENTRAL_EUROPEAN_ALPHABETS,
    _TURKISH: (frozenset("âçğıi\u0307îöşûü"),),  # Python lowers "İ" to an "i" and a separate dot
    "cp1257": _BALTIC_ALPHABETS,
}

_WORD = re.compile(r"[^\W\d_ªºµ¹²³¼½¾]+")  # Python would count those signs as letters
_PLAIN_LETTER = re.compile("[A-Za-z]")
_LATIN_SPELLING = re.compile("[A-Za-z]{2}|[a-z]")  # a lone capital may be a numeral, or stand in for its lookalike
_SIGN_INSIDE_A_LATIN_WORD = re.compile(r"[a-z][^\0-\x7f][a-z]")
_NO_TEXT = ("Cc", "Co", "Cn")  # Unicode's categories: control, private use, unassigned
_UNDEFINED_IN_WESTERN = re.compile("[\x81\x8d\x8f\x90\x9d]")
_LONGEST_ALL_ACCENTED = 2  # letters; a longer word has a plain one too
_NORDIC = frozenset("äåæöøüõ")  # but these do come three in a row

_PUNCTUATION = "‘’‚“”„–—…«»‹›´·•×°€\xa0\xad"
_JOINS_ANY_LETTERS = "’´–—…\xa0\xad"
_JOINS_NO_LETTERS = "«»‹›°€‚„"
_BEFORE_A_WORD = "¿¡©µ"
_AFTER_A_WORD = "®™©ºª²"
_BEFORE_ANY_SIGN = "¿¡«“‘\xa0"
_SIGNS_OF_OTHER_SCRIPTS = "№،؛؟־׳״ๆฯ"  # Cyrillic, Arabic, Hebrew and Thai

# Where Western languages seldom put their letters, and those of other code pages land.
_SELDOM_WESTERN = re.compile(
    r"\b[ðßã]\w|\bè[^\Wprvx]"  # at the start of a word, as in "èas" for the Czech "čas"
    r"|^[^áéíóúæ]*[ýþ][^áéíóúæ]*$"  # Icelandic letters, with none of that language's vowels
    r"|ð(?![aiur]|\b)|ì\w|ò[aeou]|[^o]ù\w|ã(?![oes]|\b)|[aeiou]æ|[aeiouptk]ø[aeiou]"  # as in "mìsto" for "město"
    r"|\w\w[^\Wjm][øëêõû]\b"  # at the end of a word, as in "proszê" for the Polish "proszę"
    r"|œ[^ui]|õ(?!e)|(?<![or])û(?![rt])|[^aeiou]ë|è[aeiouk]|[aeio]è|ñ(?![aeiouáéíóú])|\w{5}jà"  # "dzieñ" for "dzień"
)
# Turkish "ğ", "ş" and "ı" land on the Icelandic "ð", "þ" and "ý", but in places where Icelandic never has those.
_ICELANDIC_LETTERS = frozenset("ðþý")
_VOWELS_NOT_TURKISH = frozenset("áéíóúæø")
_VOWELS_NOT_LITHUANIAN = frozenset("éíóúýö")
_NEVER_ICELANDIC = re.compile(
    r"[üç]|\bð|þ(?![aeiouyýöjrv])|[aeiouýö]þ[aeuý]"  # as in "aþk" for "aşk"
    r"|[aeiouýö]\w*ý|ý\w*[zþ]|\by[aeiouýö]|\bý[sz][kmt]"  # as in "kadýn" for "kadın"
    r"|c\w*ð|ð\w*[cz]|aðl"  # as in "aðla" for "ağla"
)


def could_be_western(text: str) -> bool:
    """Whether the text can be what a Western writer meant, if only as a mix of languages."""
    if _UNDEFINED_IN_WESTERN.search(text):
        return False
    return _is_good_latin(text, WESTERN, may_mix_languages=True) and not _is_turkish_as_icelandic(text.lower())


def could_be_icelandic(text: str) -> bool:
    """Whether it has that language's own letters, where that language puts them, and a vowel that Lithuanian lacks."""
    letters = _accented_letters(" ".join(_WORD.findall(text)))
    has_its_letters = bool(letters & _ICELANDIC_LETTERS and letters & _VOWELS_NOT_LITHUANIAN)
    return has_its_letters and letters <= _ICELANDIC and could_be_western(text)


def is_plainly_western(text: str) -> bool:
    """Whether the whole text is in one Western language, with its letters where they usually stand."""
    letters = _accented_letters(" ".join(_WORD.findall(text)))
    is_one_language = any(letters <= alphabet for alphabet in _WESTERN_ALPHABETS)
    return is_one_language and could_be_western(text) and not _SELDOM_WESTERN.search(text.lower())


def is_well_spelled(text: str, code_page: str) -> bool:
    """Whether text that was read in this code page looks like words of its languages."""
    if any(unicodedata.category(sign) in _NO_TEXT for sign in text if not sign.isspace()):
        return False
    if is_latin_page(code_page):
        return _is_good_latin(text, code_page)
    if code_page in _EAST_ASIAN:  # these run into Latin words, but do not stand inside them
        return not _SIGN_INSIDE_A_LATIN_WORD.search(text)
    for word in _WORD.findall(text):
        mixes_scripts = not word.isascii() and _LATIN_SPELLING.search(word)
        if mixes_scripts or _has_case_slip(word):
            return False
    return not _has_stray_sign(text, also_allowed=_SIGNS_OF_OTHER_SCRIPTS)


def is_latin_page(code_page: str) -> bool:
    return code_page in _ALPHABETS_OF_LATIN_PAGES


def _is_turkish_as_icelandic(text: str) -> bool:
    """Whether text in small letters has Icelandic letters where only Turkish would put them."""
    if not _VOWELS_NOT_TURKISH.isdisjoint(text) or _ICELANDIC_LETTERS.isdisjoint(text):
        return False
    accented_words = [word for word in _WORD.findall(text) if not word.isascii()]
    return any(_NEVER_ICELANDIC.search(word) for word in accented_words)


def _is_good_latin(text: str, code_page: str, *, may_mix_languages: bool = False) -> bool:
    """Whether each word is of one of the code page's languages, and no sign is astray.

    With `may_mix_languages`, a word that has plain letters too may take its accents from anywhere.
    """
    for word in _WORD.findall(text):
        if word.isascii():
            continue
        if _has_case_slip(word):
            return False
        letters = _accented_letters(word)
        is_one_language = any(letters <= alphabet for alphabet in _ALPHABETS_OF_LATIN_PAGES[code_page])
        if _PLAIN_LETTER.search(word):
            is_good = is_one_language or may_mix_languages
        else:
            can_lack_plain_letters = letters <= _NORDIC or code_page == _TURKISH  # as "ışığı" does
            is_good = is_one_language and (len(word) <= _LONGEST_ALL_ACCENTED or can_lack_plain_letters)
        if not is_good:
            return False
    return not _has_stray_sign(text)


def _accented_letters(text: str) -> set[str]:
    return {letter for letter in text.lower() if not letter.isascii()}


def _has_case_slip(word: str) -> bool:
    """Whether a letter outside ASCII is in the wrong case, as in "cafÉ" and "BÄr". "McCoy" and "DJs" have no slip."""
    letters = word.replace("ß", "")  # it stays small among capitals
    for letter, following in pairwise(letters):
        if letter.islower() and following.isupper() and not (letter + following).isascii():
            return True
    is_small_after_two_capitals = letters[:2].isupper() and letters[2:3].islower()
    return is_small_after_two_capitals and not word[1].isascii()


def _has_stray_sign(text: str, also_allowed: str = "") -> bool:
    """Whether a sign outside ASCII stands where only a letter would, as in "Ma³y" for the Polish "Mały"."""
    has_question_mark = "?" in text
    for before, sign, after in zip(" " + text, text, text[1:] + " ", strict=False):
        if sign.isascii() or sign in also_allowed:
            continue
        is_letter_or_accent = _WORD.match(sign) or unicodedata.category(sign) == "Mn"
        if is_letter_or_accent:
            continue
        if sign in _PUNCTUATION:
            is_stray = _is_stray_punctuation(before, sign, after)
        else:
            is_stray = _is_stray_symbol(before, sign, after, has_question_mark=has_question_mark)
        if is_stray:
            return True
    return False


def _is_stray_punctuation(before: str, sign: str, after: str) -> bool:
    """Whether it stands between two letters that it cannot join. Most kinds can, if one of those is plain."""
    is_between_letters = before.isalpha() and after.isalpha()
    if not is_between_letters or sign in _JOINS_ANY_LETTERS:
        return False
    has_plain_neighbour = before.isascii() or after.isascii()
    return sign in _JOINS_NO_LETTERS or not has_plain_neighbour


def _is_stray_symbol(before: str, sign: str, after: str, *, has_question_mark: bool) -> bool:
    """Whether it touches a word on a side where it never stands, or follows an unrelated sign outside ASCII."""
    if before.isalpha():
        return after.isalpha() or sign not in _AFTER_A_WORD
    can_open_a_word = sign in _BEFORE_A_WORD and (sign != "¿" or has_question_mark)
    if after.isalpha() and not can_open_a_word:
        return True
    return not (before.isascii() or before == sign or before in _BEFORE_ANY_SIGN)
