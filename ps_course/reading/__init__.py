"""Text, numbers and tables as people type and save them."""

from ps_course.reading.numbers import ascii_digits, parse_number
from ps_course.reading.tables import read_rows
from ps_course.reading.text import read_text

__all__ = ["ascii_digits", "parse_number", "read_rows", "read_text"]
