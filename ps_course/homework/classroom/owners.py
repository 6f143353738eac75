"""Tell whose a hand-in is: by the seeds inside it first, and by its file name last."""

import re
from collections import defaultdict
from dataclasses import dataclass

from ps_course.homework.classroom.assignment import Assignment
from ps_course.homework.classroom.handins import HandIn
from ps_course.homework.classroom.roster import Student
from ps_course.reading import ascii_digits

_SHORTEST_BARE_ID = 4  # a shorter number in a file's name, as in "homework (2)", proves nothing


@dataclass(frozen=True)
class Claim:
    """The ``owner`` of a hand-in, whom its name points to, and others whose seeds it holds."""

    owner: Student | None
    named: Student | None
    borrowed: tuple[Student, ...]


class Owners:
    """The class, indexed so that the time to place a hand-in does not grow with its size."""

    def __init__(self, assignment: Assignment) -> None:
        self._by_seed = {assignment.seed_of(student): student for student in assignment.students}
        self._by_words = defaultdict(list)
        for student in assignment.students:
            self._by_words[_words(student.id)].append(student)
        self._longest = max(map(len, self._by_words), default=0)

    def claim(self, hand_in: HandIn) -> Claim:
        """Place one hand-in. Its name decides only where its content is silent or of two minds."""
        named, marked = self._named(hand_in.name), self._by_seed.get(hand_in.mark)
        inside = [self._by_seed[s] for s, _ in hand_in.seeds.most_common() if s in self._by_seed]
        owner: Student | None
        if named and (named == marked or named in inside):
            owner = named
        elif marked and (marked in inside or not inside):
            owner = marked
        else:
            owner = inside[0] if inside else named
        others = dict.fromkeys(one for one in (marked, *inside) if one and one != owner)
        return Claim(owner, named, tuple(others))

    def _named(self, name: str) -> Student | None:
        words, found = _words(name), set[Student]()
        for start in range(len(words)):
            for end in range(start + 1, min(start + self._longest, len(words)) + 1):
                labelled = (
                    words[start - 1 : start] in (("student",), ("homework",)) and "(" not in name
                )
                alone = words[start:end] == _words(name.split("/")[0].removesuffix(".ipynb"))
                if labelled or alone or len("".join(words[start:end])) >= _SHORTEST_BARE_ID:
                    found.update(self._by_words.get(words[start:end], ()))
        longest = [one for one in found if len(one.id) == max(len(other.id) for other in found)]
        return longest[0] if len(longest) == 1 else None


def _words(text: str) -> tuple[str, ...]:
    return tuple(re.findall(r"\d+|[^\W\d_]+", ascii_digits(text).casefold()))
