"""Where the course's notebooks are, and how a file is written without risk to the old one."""

import hashlib
import os
from pathlib import Path

from ps_course.errors import CourseError

__all__: list[str] = []

_PACKAGE = Path(__file__).resolve().parent


def shipped(folder: str) -> Path:
    """Return the course's own "notebooks", "exercises" or "solutions", installed or checked out."""
    for root in (_PACKAGE / "_course", _PACKAGE.parent):
        if (root / folder).is_dir():
            return root / folder
    raise CourseError(f"This copy of the course has no {folder} folder. Install it again.")


def chapter_files(folder: str) -> dict[int, Path]:
    """Return the notebooks of a shipped folder by chapter number."""
    return {int(p.name[:2]): p for p in sorted(shipped(folder).glob("[0-9][0-9]_*.ipynb"))}


def write_whole(path: Path, content: str | bytes) -> None:
    """Write a file in one step: an interruption leaves the old content or the new, never a part."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        partial.write_bytes(content.encode("utf-8") if isinstance(content, str) else content)
        partial.replace(path)
    except PermissionError:
        raise CourseError(f"{path} cannot be written. Is it open in another program?") from None
    finally:
        partial.unlink(missing_ok=True)


def fingerprint(content: bytes) -> str:
    """Return a digest that tells whether a file has been changed since it was written."""
    return hashlib.sha256(content).hexdigest()


def free_name(path: Path, word: str) -> Path:
    """Return ``name.word.ext`` beside ``path``, or ``name.word-2.ext`` if that is taken."""
    beside, number = path.with_name(f"{path.stem}.{word}{path.suffix}"), 1
    while beside.exists():
        number += 1
        beside = path.with_name(f"{path.stem}.{word}-{number}{path.suffix}")
    return beside
