"""List the exercises that `assign` can set, with their ids."""

import argparse

from ps_course.cli._lists import chapter_list


def configure(parser: argparse.ArgumentParser) -> None:
    """Declare the arguments."""
    parser.add_argument("chapters", nargs="*", metavar="CHAPTERS", help="such as 6,8 or 4-7")


def run(args: argparse.Namespace) -> None:
    """Print one line an exercise."""
    from ps_course.homework import Function, bank
    from ps_course.homework.classroom import choose

    for problem in map(bank.find, choose(chapter_list(",".join(args.chapters)) or bank.chapters())):
        kind = "personal numbers" if problem.seeded else "same for all"
        if any(isinstance(answer, Function) for answer in problem.answers.values()):
            kind = "write a function"
        kind = kind if problem.asks else "marked by hand"
        print(f"{problem.chapter:2d}  {problem.id:<18}{kind:<18}{problem.title}")
