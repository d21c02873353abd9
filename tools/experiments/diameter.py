"""Bounds the largest strong diameter among a decomposition's clusters.

Distances count hops between vertices that share a hyperedge, and stay inside the cluster.
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]


@dataclass(frozen=True)
class Pins:
    """For each pin, its vertex and its hyperedge, counted from zero."""

    vertex: Ints
    hyperedge: Ints

    @staticmethod
    def read(path: Path) -> "Pins":
        """Reads an hMETIS file that has neither weights nor comments."""
        _, _, rows = path.read_text().partition("\n")
        # Vertices count from one, so a zero can mark the end of a row.
        numbers = np.fromstring(rows.replace("\n", " 0 "), dtype=np.int64, sep=" ")
        is_end = numbers == 0
        return Pins(numbers[~is_end] - 1, np.cumsum(is_end)[~is_end])


class Rows:
    """For each of some tails, its heads."""

    def __init__(self, tails: Ints, heads: Ints, count: int) -> None:
        self.heads = heads[np.argsort(tails)]
        self.sizes = np.bincount(tails, minlength=count)
        self.ends = np.cumsum(self.sizes)

    def heads_of(self, tails: Ints) -> Ints:
        sizes = self.sizes[tails]
        shifts = np.repeat(self.ends[tails] - np.cumsum(sizes), sizes)
        heads: Ints = self.heads[shifts + np.arange(len(shifts))]
        return heads


def diameter_bounds(pins: Pins, clusters: Path) -> tuple[int, int]:
    """Searches all clusters at once from their centers, then from the vertices farthest from them.

    The second search finds a path that is no longer than the diameter. The diameter is at most
    twice the depth of the first.
    """
    table = np.loadtxt(clusters, dtype=np.int64, delimiter=",", skiprows=1, ndmin=2)
    color, center = table[:, 1], table[:, 2] - 1
    vertices = len(center)
    # A hyperedge is cut into one part for each cluster that it touches.
    parts, part = np.unique(pins.hyperedge * vertices + center[pins.vertex], return_inverse=True)
    if len(np.unique(parts // vertices * (color.max() + 1) + color[parts % vertices])) < len(parts):
        raise SystemExit("Lemma 1 fails: a hyperedge touches two clusters of one color")
    ends = pins.vertex, part + vertices
    links = Rows(np.concatenate(ends), np.concatenate(ends[::-1]), vertices + len(parts))

    def hops_from(sources: Ints) -> Ints:
        depth = np.full(len(links.sizes), -1)
        level, frontier = 0, sources
        while len(frontier):
            depth[frontier] = level
            reached = links.heads_of(frontier)
            level, frontier = level + 1, np.unique(reached[depth[reached] < 0])
        if depth.min() < 0:
            raise SystemExit("Lemma 1 fails: a cluster is not connected")
        hops: Ints = depth[:vertices] // 2
        return hops

    from_center = hops_from(np.unique(center))
    farthest = np.full(vertices, -1)
    np.maximum.at(farthest, center, from_center * vertices + np.arange(vertices))
    from_farthest = hops_from(farthest[farthest >= 0] % vertices)
    return int(from_farthest.max()), 2 * int(from_center.max())
