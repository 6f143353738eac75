"""Read the lists that the teaching commands take."""

import re

from ps_course.errors import InputError


def word_list(text: str) -> list[str]:
    """Split at commas and spaces."""
    return re.findall(r"[^\s,،;]+", text)


def chapter_list(text: str) -> list[int]:
    """Read chapters and ranges of them.

    >>> chapter_list("1, 4-6")
    [1, 4, 5, 6]
    """
    chapters: list[int] = []
    for word in word_list(text):
        found = re.fullmatch(r"(\d{1,3})(?:[-–](\d{1,3}))?", word)
        if not found or int(found[2] or found[1]) < int(found[1]):
            raise InputError(f"{word!r} is not a chapter or a range. Write them as 6,8 or 4-7.")
        chapters += range(int(found[1]), int(found[2] or found[1]) + 1)
    return chapters
