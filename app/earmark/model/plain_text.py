"""Making any text from a tag or a file name safe to show."""

from pathlib import Path


def readable(text: str | Path) -> str:
    """One line that is safe to show: no control characters, and no undecodable bytes from a file name."""
    text = str(text)
    return text if text.isprintable() else "".join(map(_shown, text))


def _shown(letter: str) -> str:
    if letter in "\t\n\r\u2028\u2029":
        return " "
    is_control = letter < " " or "\x7f" <= letter <= "\x9f" or "\u202a" <= letter <= "\u202e"
    return "\ufffd" if is_control or "\ud800" <= letter <= "\udfff" else letter


def joined(values: list[str]) -> str:
    return readable("; ".join(values))
