"""Lay out the results that the solving commands print."""

from typing import Any


def records(columns: dict[str, Any]) -> list[dict[str, Any]]:
    """Turn named columns into one record a row."""
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def table(rows: list[dict[str, Any]]) -> str:
    """Return records as right-aligned text under their names."""
    columns = []
    for name in rows[0] if rows else ():
        cells = [name, *(_cell(row[name]) for row in rows)]
        width = max(map(len, cells))
        columns.append([cell.rjust(width) for cell in cells])
    return "\n".join("  ".join(row) for row in zip(*columns, strict=True))


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:z.4f}" if isinstance(value, float) else str(value)
