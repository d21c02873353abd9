"""The sets that `--improve` finds, beside the best that are known."""

import math
import random
import tarfile
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import product
from pathlib import Path
from statistics import mean

from tools.bench.process import Command, measure
from tools.bench.setup import Setup
from tools.bench.table import print_table

IMPROVE: Command = ["--improve", 10]
VERTICES = 20_000
GRID_SIDE = 100

Rows = list[list[int]]


def hitting_set(setup: Setup, source: Path, flags: Command) -> int:
    report = setup.solve(source, flags).report
    return int(report["vertices"] - report["size"])


def unpacked(setup: Setup, archive: Path) -> Path:
    name = archive.name.removesuffix(".tar.xz")

    def write(path: Path) -> None:
        with tarfile.open(archive) as files:
            member = next(m for m in files if Path(m.name).name == name)
            content = files.extractfile(member)
            if content is None:
                raise SystemExit(f"{archive} holds no file {name}")
            path.write_bytes(content.read())

    return setup.cached(name, write)


def pace_rows(setup: Setup, folder: Path) -> Iterator[Sequence[str]]:
    modes: list[Command] = [[], IMPROVE]
    all_gaps = []
    for entry in setup.entries(folder / "best-known.tsv"):
        source, best = unpacked(setup, folder / entry["file"]), int(entry["best_known_hitting_set"])
        sizes = [*(hitting_set(setup, source, flags) for flags in modes), int(entry["root_10s"])]
        gaps = [size / best - 1 for size in sizes]
        all_gaps.append(gaps)
        cells = (f"{size:,} ({gap:+.2%})" for size, gap in zip(sizes, gaps, strict=True))
        yield [source.stem, f"{best:,}", *cells]
    columns = list(zip(*all_gaps, strict=True))
    yield ["mean", "", *(f"{mean(column):+.2%}" for column in columns)]
    yield ["worst", "", *(f"{max(column):+.2%}" for column in columns)]


def random_triples() -> Rows:
    dice = random.Random(1)
    return [dice.sample(range(VERTICES), 3) for _ in range(3 * VERTICES)]


def planted_triples() -> Rows:
    """The multiples of 3 hit every triple, and no fewer vertices can hit the disjoint ones."""
    count = VERTICES // 3
    disjoint = [[3 * i, 3 * i + 1, 3 * i + 2] for i in range(count)]
    hit = [row for row in random_triples() if max(row) < 3 * count and any(v % 3 == 0 for v in row)]
    names = random.Random(2).sample(range(3 * count), 3 * count)
    return [[names[v] for v in row] for row in disjoint + hit]


def neighborhoods(vertices: int, edges: Iterable[Sequence[int]]) -> Rows:
    """A graph's closed neighborhoods, whose hitting sets are its dominating sets."""
    around = [{v} for v in range(vertices)]
    for u, v in edges:
        around[u].add(v)
        around[v].add(u)
    return [sorted(row) for row in around]


def random_graph() -> Rows:
    dice = random.Random(3)
    return neighborhoods(VERTICES, (dice.sample(range(VERTICES), 2) for _ in range(3 * VERTICES)))


def geometric_graph() -> Rows:
    """Random points, three to a unit square, each joined to those within distance 1."""
    dice, side = random.Random(4), math.sqrt(VERTICES / 3)
    points = [(dice.uniform(0, side), dice.uniform(0, side)) for _ in range(VERTICES)]
    cells = defaultdict(list)
    for v, (x, y) in enumerate(points):
        cells[int(x), int(y)].append(v)
    edges = (
        (u, v)
        for u, (x, y) in enumerate(points)
        for dx, dy in product((-1, 0, 1), repeat=2)
        for v in cells[int(x) + dx, int(y) + dy]
        if math.dist(points[u], points[v]) <= 1
    )
    return neighborhoods(VERTICES, edges)


def grid_graph() -> Rows:
    cells = GRID_SIDE**2
    across = [(v, v + 1) for v in range(cells) if (v + 1) % GRID_SIDE]
    return neighborhoods(cells, across + [(v, v + GRID_SIDE) for v in range(cells - GRID_SIDE)])


def family_file(setup: Setup, family: Callable[[], Rows]) -> Path:
    rows = family()
    lines = (" ".join(str(v + 1) for v in row) + "\n" for row in rows)
    return setup.written(family.__name__, f"{len(rows)} {max(map(max, rows)) + 1}", lines)


def family_rows(setup: Setup) -> Iterator[Sequence[str]]:
    # Gonçalves, Pinlou, Rao and Thomassé proved this for sides of at least 16.
    grid_optimum = (GRID_SIDE + 2) ** 2 // 5 - 4
    families: list[tuple[str, Callable[[], Rows], int | None]] = [
        ("random triples", random_triples, None),
        ("random triples, planted optimum", planted_triples, VERTICES // 3),
        ("dominating set, random graph", random_graph, None),
        ("dominating set, geometric graph", geometric_graph, None),
        (f"dominating set, {GRID_SIDE} × {GRID_SIDE} grid", grid_graph, grid_optimum),
    ]
    modes: list[Command] = [[], ["--algorithm", "greedy"], IMPROVE]
    for name, family, optimum in families:
        if not setup.wants(name):
            continue
        source = family_file(setup, family)
        sizes = (hitting_set(setup, source, flags) for flags in modes)
        yield [name, f"{optimum:,}" if optimum else "unknown", *(f"{size:,}" for size in sizes)]


def design_rows(setup: Setup) -> Iterator[Sequence[str]]:
    def row(kind: str, order: int, threshold: str, known: int) -> Sequence[str]:
        source = setup.cached(
            f"own-{kind}-{order}.hgr",
            lambda path: measure([setup.hgmis, "generate", kind, order, "-o", path]),
        )
        sizes = (setup.solve(source, flags, threshold).report["size"] for flags in ([], IMPROVE))
        return [f"`generate {kind} {order}`", str(known), *map(str, sizes)]

    designs = [
        ("steiner", 81, "mis", 20),
        ("steiner", 243, "mis", 45),
        ("no-three-in-line", 10, "2", 20),
    ]
    return (row(*design) for design in designs if setup.wants(design[0]))


def large_rows(setup: Setup) -> Iterator[Sequence[str]]:
    for kind in filter(setup.wants, ["uniform", "grid"]):
        source = setup.generated(kind, setup.vertices)
        report = setup.solve(source, IMPROVE).report
        start, size = report["search"]["start_size"], report["size"]
        yield [kind, f"{start:,}", f"{size:,} ({size / start - 1:+.1%})", f"{report['bound']:,}"]


def run(setup: Setup) -> None:
    plain, improved = "`solve`", "`--improve 10`"
    if setup.data:
        header = ["hitting set", "best known", plain, improved, "Root, 10 s"]
        print_table(header, pace_rows(setup, setup.data / "pace"))
    print_table(["hitting set", "optimum", plain, "greedy", improved], family_rows(setup))
    print_table(["independent set", "best known", plain, improved], design_rows(setup))
    print_table(["large input", plain, improved, "bound"], large_rows(setup))
