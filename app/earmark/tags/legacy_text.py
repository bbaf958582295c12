"""Recognising text in a legacy code page that was stored, or once read, as Latin-1."""

import codecs
import re
from contextlib import suppress

from earmark.model.tags import Tags

_MAX_LENGTH = 500  # longer values are not names
_CUT_LENGTH = 29  # ID3v1 cuts at 30 bytes, even inside a character
_SURE_BITS = 8  # how much likelier than Latin-1 a reading must be to stand alone
_CLOSE_BITS = 8  # readings this near to the best are decided by the file's other fields

# Windows reads "Latin-1" as code page 1252, so its extra characters stand for bytes too.
_WINDOWS_BYTES = {
    ord(letter): byte for byte in range(0x80, 0xA0) if (letter := bytes([byte]).decode("cp1252", "ignore"))
}
# Where "É®" or "ß«" happen to be valid UTF-8, they give phonetic signs and scripts that tags hardly ever use.
_UNLIKELY_FROM_UTF_8 = re.compile("[\x80-\x9f\u0180-\u019f\u01dd-\u0217\u021c-\u02bb\u0340-\u0385\u0700-\u08ff]")


def repairs_for(tags: Tags) -> Tags:
    """The true reading of each field that has one."""
    suspects = {value: raw for values in tags.values() for value in values if (raw := _as_bytes(value))}
    if not suspects:
        return {}
    repaired = {value: text for value, raw in suspects.items() if (text := _as_utf_8(raw))}
    repaired |= _from_code_pages({value: raw for value, raw in suspects.items() if value not in repaired})
    return {
        name: [repaired.get(value, value) for value in values]
        for name, values in tags.items()
        if not repaired.keys().isdisjoint(values)
    }


def _as_bytes(value: str) -> bytes | None:
    if not value.isascii() and len(value) <= _MAX_LENGTH:
        with suppress(UnicodeEncodeError):
            return value.translate(_WINDOWS_BYTES).encode("latin-1")
    return None


def _decoded(raw: bytes, code_page: str) -> str | None:
    try:
        text = codecs.getincrementaldecoder(code_page)().decode(raw, final=len(raw) not in (_CUT_LENGTH, 30))
    except UnicodeDecodeError:
        return None
    return None if text.isascii() else text


def _as_utf_8(raw: bytes) -> str | None:
    text = _decoded(raw, "utf-8")
    return text.lstrip("\ufeff") if text and not _UNLIKELY_FROM_UTF_8.search(text) else None


def _from_code_pages(suspects: dict[str, bytes]) -> dict[str, str]:
    readings = {value: _readings(raw) for value, raw in suspects.items()}
    evidence: dict[str, float] = {}
    for found in readings.values():
        for code_page, (gain, _) in found.items():
            if gain >= _SURE_BITS:
                evidence[code_page] = evidence.get(code_page, 0) + gain
    repaired = {}
    for value, found in readings.items():
        best = max((gain for gain, _ in found.values()), default=0)
        if close := [page for page, (gain, _) in found.items() if page in evidence and gain >= best - _CLOSE_BITS]:
            repaired[value] = found[max(close, key=evidence.__getitem__)][1]
    return repaired


def _readings(raw: bytes) -> dict[str, tuple[float, str]]:
    """For each code page that explains the bytes better than Latin-1: by how many bits, and the text."""
    from earmark.tags.likelihood import CODE_PAGES, cost_in, western_cost

    western = western_cost(raw)
    texts = {code_page: text for code_page in CODE_PAGES if (text := _decoded(raw, code_page))}
    return {page: (gain, text) for page, text in texts.items() if (gain := western - cost_in(page, text)) > 0}
