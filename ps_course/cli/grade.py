"""Grade a folder or zip of hand-ins from their saved answers, without running them."""

import argparse
from pathlib import Path


def configure(parser: argparse.ArgumentParser) -> None:
    """Declare the arguments."""
    parser.add_argument("submissions", metavar="SUBMISSIONS", help="a folder or a zip file")
    parser.add_argument("--assignment", required=True, metavar="DIR", help="as `assign` wrote it")
    parser.add_argument(
        "--out", type=Path, default="grades.csv", help="a .csv or .xlsx file; default: grades.csv"
    )


def run(args: argparse.Namespace) -> None:
    """Grade, write the reports, and name what needs attention."""
    from ps_course.homework.classroom import grade, read_assignment, write_reports
    from ps_course.homework.classroom.reports import feedback_folder

    folder = feedback_folder(args.out)
    grades = grade(args.submissions, read_assignment(args.assignment), ignore=[args.out, folder])
    kept = write_reports(grades, args.out)
    for line in grades.troubles():
        print("".join(c if c.isprintable() or c == "\u200c" else "?" for c in line))
    if kept:
        print(f"{args.out} had been changed or came from elsewhere, so it is kept as {kept}.")
    graded = sum(result.status == "graded" for result in grades.results)
    print(f"Graded {graded} of {len(grades.results)} students into {args.out}.")
    print(f"Feedback, written answers and common slips: {folder / 'index.html'}")
