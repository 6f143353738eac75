"""The record of an assignment, from which grading recomputes every student's numbers."""

import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ps_course.errors import InputError
from ps_course.files import fingerprint
from ps_course.homework.bank import find
from ps_course.homework.classroom.roster import Student
from ps_course.homework.judging import Variant, variant
from ps_course.homework.problem import Problem
from ps_course.reading import read_text

FILE, VERSION = "assignment.json", 1
SEED_DIGITS = 12


@dataclass(frozen=True)
class Assignment:
    """The exercises' ids, the lecturer's seed, and the students."""

    title: str
    seed: str
    exercises: tuple[str, ...]
    students: tuple[Student, ...]

    @cached_property
    def problems(self) -> list[Problem]:
        """The exercises, in the order set."""
        return [find(problem_id) for problem_id in self.exercises]

    def seed_of(self, student: Student) -> str:
        """Return a student's own seed, which depends on nobody else in the class."""
        return fingerprint(json.dumps([self.seed, student.id]).encode())[:SEED_DIGITS]

    def variant_of(self, student: Student, problem: Problem) -> Variant:
        """Return a problem with this student's numbers."""
        return Variant(problem, self.seed_of(student)) if problem.seeded else variant(problem.id)

    def to_json(self) -> str:
        """Return the text of ``assignment.json``."""
        stored = {
            "version": VERSION,
            "title": self.title,
            "seed": self.seed,
            "exercises": self.exercises,
            "students": [{"id": one.id, "name": one.name} for one in self.students],
        }
        return json.dumps(stored, indent=1, ensure_ascii=False) + "\n"


def read_assignment(folder: str | Path) -> Assignment:
    """Read the assignment that ``assign`` wrote into ``folder``."""
    path = Path(folder) if Path(folder).is_file() else Path(folder) / FILE
    if not path.is_file():
        raise InputError(f"{folder} has no {FILE}. Name the folder that `ps-course assign` wrote.")
    text = read_text(path, max_mb=20)
    try:
        stored = json.loads(text)
        if stored["version"] > VERSION:
            raise InputError(f"{path} was written by a later release. Upgrade ps-course.")
        students = tuple(Student(one["id"], one["name"]) for one in stored["students"])
        found = Assignment(stored["title"], stored["seed"], tuple(stored["exercises"]), students)
        words = [found.title, found.seed, *(w for one in students for w in (one.id, one.name))]
        if not all(isinstance(word, str) for word in words) or not found.problems:
            raise TypeError("an id, name or seed is not text, or there are no exercises")
    except InputError:
        raise
    except (ValueError, KeyError, TypeError) as error:
        raise InputError(
            f"{path} is damaged ({error}). Running `assign` again, into a new folder and with the "
            "same class list, exercises and seed, restores it."
        ) from None
    return found
