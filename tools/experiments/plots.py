"""Draws the results. A line is the mean over the seeds, and its band spans them."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from math import log
from pathlib import Path
from statistics import fmean

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from tools.experiments.results import Result
from tools.experiments.sweep import FAMILIES, RULES, THRESHOLDS

COLORS = {"tuned": "#0072b2", "overridden": "#d55e00", "paper": "#009e73"}
NAMES = {"tuned": "tuned", "overridden": "paper, overridden", "paper": "paper, as written"}

Measure = Callable[[Result], float | None]


def draw(results: list[Result]) -> dict[str, Figure]:
    sweep = [result for result in results if result.experiment == "sweep"]
    small = [result for result in results if result.experiment == "rules"]
    return {"decomposition": decomposition(sweep), "congest": congest(sweep), "rules": rules(small)}


def save(figure: Figure, path: Path) -> None:
    """Text stays text, and the same results give the same bytes."""
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "hgmis"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})


def decomposition(sweep: list[Result]) -> Figure:
    figure = Figure(figsize=(10, 5.8), layout="constrained")
    for family, (colors, diameter, slots) in zip(FAMILIES, figure.subplots(2, 3), strict=True):
        for name, label in (("tuned", "tuned: β = 0.25"), ("overridden", "paper: β in stages")):
            runs, color = select(sweep, family, name), COLORS[name]
            bound(colors, line(colors, runs, lambda r: r.colors, color, label), 1, color)
            line(diameter, runs, lambda r: r.diameter_at_most, color, style=":")
            bound(diameter, line(diameter, runs, lambda r: r.diameter_at_least, color), 1, color)
            bound(slots, line(slots, runs, lambda r: r.decomposition_slots, color), 2, color)
        finish(colors, f"{family}: colors\nagainst log n")
        finish(diameter, f"{family}: largest cluster diameter\nagainst log n")
        finish(slots, f"{family}: decomposition slots\nagainst log² n")
    key = figure.axes[0]
    key.plot([], [], "--", color="gray", label="log n or log² n, scaled")
    key.plot([], [], ":", color="gray", label="diameter's upper bound")
    return with_legend(figure)


def congest(sweep: list[Result]) -> Figure:
    figure = Figure(figsize=(10, 3.4), layout="constrained")
    *panels, bits = figure.subplots(1, 3)
    for name in ("tuned", "overridden"):
        for family, axes in zip(FAMILIES, panels, strict=True):
            runs = select(sweep, family, name)
            line(axes, runs, lambda r: r.congest_slots, COLORS[name], NAMES[name])
            line(axes, runs, lambda r: r.slots, COLORS[name], style=":")
            finish(axes, f"{family}: total slots", logarithmic=True)
        line(bits, select(sweep, "random", name), lambda r: r.max_link_bits, COLORS[name])
    line(bits, select(sweep, "random", "tuned"), lambda r: r.link_budget_bits, "gray", style="--")
    finish(bits, "random: most bits on a link in a slot")
    panels[0].plot([], [], ":", color="gray", label="without --congest")
    panels[0].plot([], [], "--", color="gray", label="budget")
    return with_legend(figure)


def rules(small: list[Result]) -> Figure:
    figure = Figure(figsize=(10, 5.6), layout="constrained")
    for threshold, (time, slots, size) in zip(THRESHOLDS, figure.subplots(2, 3), strict=True):
        for name in RULES:
            runs = [run for run in select(small, "random", name) if run.threshold == threshold]
            line(time, runs, lambda r: r.iterations, COLORS[name], NAMES[name])
            line(slots, runs, lambda r: r.congest_slots, COLORS[name])
            line(size, runs, lambda r: r.size / r.vertices, COLORS[name])
        finish(time, f"threshold {threshold}: iterations", logarithmic=True)
        finish(slots, f"threshold {threshold}: CONGEST slots", logarithmic=True)
        finish(size, f"threshold {threshold}: share in the set")
    return with_legend(figure)


def select(results: Iterable[Result], family: str, rules: str) -> list[Result]:
    return [result for result in results if (result.family, result.rules) == (family, rules)]


def line(
    axes: Axes, runs: list[Result], measure: Measure, color: str, label: str = "", style: str = "-"
) -> dict[int, float]:
    """Plots `measure` wherever it was taken, and returns its mean at each size."""
    samples = defaultdict[int, list[float]](list)
    for run in runs:
        if (value := measure(run)) is not None:
            samples[run.vertices].append(value)
    means = {vertices: fmean(values) for vertices, values in samples.items()}
    axes.plot(list(means), list(means.values()), style, color=color, label=label)
    if style == "-":
        least, most = ([pick(values) for values in samples.values()] for pick in (min, max))
        axes.fill_between(list(means), least, most, color=color, alpha=0.15, linewidth=0)
    return means


def bound(axes: Axes, means: dict[int, float], power: int, color: str) -> None:
    """The bounds have no constants, so this one is scaled to meet the smallest size's mean."""
    first = min(means)
    growth = [means[first] * (log(vertices) / log(first)) ** power for vertices in means]
    axes.plot(list(means), growth, "--", color=color, linewidth=1)


def finish(axes: Axes, title: str, logarithmic: bool = False) -> None:
    axes.set_title(title, fontsize=10)
    axes.set_xscale("log", base=2)
    axes.set_xlabel("vertices")
    axes.spines[["top", "right"]].set_visible(False)
    if logarithmic:
        axes.set_yscale("log")
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 3)))
        axes.yaxis.set_major_formatter("{x:,.0f}")
        axes.yaxis.set_minor_formatter(NullFormatter())
    else:
        axes.set_ylim(0, axes.get_ylim()[1] * 1.05)


def with_legend(figure: Figure) -> Figure:
    handles, labels = figure.axes[0].get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside lower center", ncols=len(labels), frameon=False)
    return figure
