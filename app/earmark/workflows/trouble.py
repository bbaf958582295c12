"""What to tell the user when a whole job fails."""

import sqlite3
from pathlib import Path

from earmark.model.errors import EarmarkError
from earmark.model.language import tr
from earmark.store.database import in_plain_words
from earmark.wording.reasons import error_in_words


def explanation(error: Exception, home: Path) -> str:
    """Empty for an error that only a fault in Earmark can explain."""
    is_in_home = isinstance(error, OSError) and str(error.filename).startswith(str(home))
    if isinstance(error, sqlite3.Error) or (isinstance(error, OSError) and is_in_home):
        return tr("The data in {home} cannot be used: {cause}", home=home, cause=in_plain_words(error))
    return error_in_words(error) if isinstance(error, EarmarkError | OSError) else ""
