"""Putting a distributor's address and AcoustID key into the package's metadata, where Earmark looks for them."""

from pathlib import Path

from earmark.system.distribution import KEY_HEADER


def add_to_metadata(path: Path, *, homepage: str, acoustid_key: str) -> None:
    """They go behind the first line, and so win over any that the source has."""
    headers = [f"Project-URL: Homepage, {homepage}"] if homepage else []
    headers += [f"{KEY_HEADER}: {acoustid_key}"] if acoustid_key else []
    version, *rest = path.read_text("utf-8").split("\n")
    path.write_text("\n".join([version, *headers, *rest]), "utf-8")
