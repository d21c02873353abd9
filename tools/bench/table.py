"""Prints Markdown tables."""

from collections.abc import Iterable, Sequence


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Prints each row as soon as it is measured."""
    print_row(header)
    print("|---" * len(header) + "|")
    for row in rows:
        print_row(row)
    print()


def print_row(cells: Sequence[str]) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def megabytes(count: float) -> str:
    return f"{count / 1e6:,.0f} MB"
