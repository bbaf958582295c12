"""Text for people: translated through gettext, then filled in."""

import gettext
from functools import cache
from importlib.resources import files


@cache
def _catalogue() -> gettext.NullTranslations:
    return gettext.translation("earmark", str(files("earmark_resources") / "locale"), fallback=True)


def language() -> str:
    """Of the translation in use; empty for English."""
    return _catalogue().info().get("language", "")


def tr(text: str, /, **values: object) -> str:
    return _catalogue().gettext(text).format(**values)


def template(text: str) -> str:
    """Marks text for translation that is given to `tr` later, once its values are known."""
    return text


def trn(singular: str, plural: str, count: int, /, **values: object) -> str:
    """`{count}` stands for the number."""
    return _catalogue().ngettext(singular, plural, count).format(count=f"{count:,}", **values)


def clock(seconds: float) -> str:
    minutes, second = divmod(max(0, round(seconds)), 60)
    hours, minute = divmod(minutes, 60)
    return f"{hours}:{minute:02}:{second:02}" if hours else f"{minute}:{second:02}"


def span(seconds: float) -> str:
    """A length of time, as a person would say it."""
    if seconds < 100:
        return tr("{seconds} s", seconds=max(1, round(seconds)))
    return tr("{minutes} min", minutes=round(seconds / 60))


def size(count: float) -> str:
    for unit in ("B", "kB", "MB"):
        if count < 1000:
            return f"{count:.{1 if count < 10 and unit != 'B' else 0}f} {unit}"
        count /= 1000
    return f"{count:.1f} GB"


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def paragraph(*texts: str) -> str:
    """Those that are not empty, one after another. Each has its own full stop."""
    return " ".join(filter(None, texts))


def sentences(*texts: str) -> str:
    """Those that are not empty, as one reason."""
    return ". ".join(filter(None, texts))
