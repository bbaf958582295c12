"""The log of unexpected errors, kept in the data folder."""

import logging
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path


def start_log(home: Path) -> Path:
    path, logger = home / "earmark.log", logging.getLogger("earmark")
    for old in logger.handlers:
        old.close()
    handler = RotatingFileHandler(path, "a", 1_000_000, 1, "utf-8", delay=True, errors="backslashreplace")
    handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
    logger.handlers, logger.propagate = [handler], False
    return path


def log_error(text: str) -> None:
    with suppress(OSError):  # a full disk may be the very cause
        logging.getLogger("earmark").error("%s", text)
