"""Telling this very program from every other version, so that nothing cached outlives the rules that made it."""

import sys
from functools import cache
from hashlib import blake2b
from importlib import import_module
from pathlib import Path

_DIGEST_BYTES = 16


@cache
def program_digest() -> bytes:
    """Of all of Earmark's code. A bundle holds that in its executable."""
    if getattr(sys, "frozen", False):
        return blake2b(Path(sys.executable).read_bytes(), digest_size=_DIGEST_BYTES).digest()
    return digest_of_sources([_folder_of("earmark"), _folder_of("earmark_engine")])


@cache
def engine_digest() -> bytes:
    """Of the code that hears. A bundle cannot tell that from the rest."""
    is_bundle = getattr(sys, "frozen", False)
    return program_digest() if is_bundle else digest_of_sources([_folder_of("earmark_engine")])


def _folder_of(package: str) -> Path:
    return Path(import_module(package).__path__[0])


def digest_of_sources(packages: list[Path]) -> bytes:
    """By content, at any depth: an installer may keep or reset the files' times."""
    digest = blake2b(digest_size=_DIGEST_BYTES)
    for package in packages:
        for path in sorted(package.rglob("*.py")):
            source = path.read_bytes()
            digest.update(f"{path.relative_to(package).as_posix()} {len(source)}\n".encode() + source)
    return digest.digest()
