"""``python -m ps_course`` is the ``ps-course`` command."""

from ps_course.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
