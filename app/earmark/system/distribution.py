"""What whoever built or packaged this copy of Earmark has put into its metadata. The source gives none of it."""

from functools import cache
from importlib.metadata import metadata

KEY_HEADER = "AcoustID-Key"


def project_address() -> str:
    """The home page, from `Homepage` under `[project.urls]`; empty if there is none."""
    for entry in metadata("earmark").get_all("Project-URL") or ():
        label, _, address = entry.partition(",")
        if "".join(filter(str.isalpha, label)).lower() == "homepage":
            return str(address).strip()
    return ""


@cache
def built_in_acoustid_key() -> str:
    keys = metadata("earmark").get_all(KEY_HEADER) or [""]
    return str(keys[0]).strip()
