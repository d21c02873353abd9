"""Rewrites an unweighted hMETIS file in the text format that Hygra reads."""

import sys
from itertools import accumulate, chain
from pathlib import Path


def convert(source: Path, target: Path) -> None:
    with source.open() as lines:
        vertices = int(next(lines).split()[1])
        rows = [[int(word) - 1 for word in line.split()] for line in lines if line.strip()]
    columns: list[list[int]] = [[] for _ in range(vertices)]
    for hyperedge, row in enumerate(rows):
        for vertex in row:
            columns[vertex].append(hyperedge)
    pins = sum(map(len, rows))
    with target.open("w") as out:
        out.write(f"AdjacencyHypergraph\n{vertices}\n{pins}\n{len(rows)}\n{pins}\n")
        for lists in (columns, rows):
            starts = accumulate(map(len, lists[:-1]), initial=0)
            out.writelines(f"{number}\n" for number in chain(starts, *lists))


if __name__ == "__main__":
    convert(Path(sys.argv[1]), Path(sys.argv[2]))
