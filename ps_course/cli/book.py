"""Build the course as a searchable HTML book that reads offline."""

import argparse
import sys
from pathlib import Path


def configure(parser: argparse.ArgumentParser) -> None:
    """Declare the arguments."""
    parser.add_argument("out", metavar="OUT", type=Path, help="the book's folder")
    parser.add_argument(
        "--solutions",
        action=argparse.BooleanOptionalAction,
        default=True,
        help="fold each solution under its exercise (the default), or leave them out",
    )


def run(args: argparse.Namespace) -> None:
    """Build the book and say where it opens."""
    from ps_course.publish.book import build_book

    print("Building the book, which takes a minute or two.", flush=True)
    for warning in build_book(args.out, solutions=args.solutions):
        print(warning, file=sys.stderr)
    print(f"Open {(args.out / 'index.html').resolve()}")
