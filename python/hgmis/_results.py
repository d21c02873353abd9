"""A checked set or schedule, in the user's own objects."""

import json
from collections.abc import Iterator
from functools import cached_property
from html import escape
from typing import Any, TypeVar

from . import _native
from ._errors import in_keywords, warn
from ._labels import Labels

# A solution, and the KeyboardInterrupt if one has ended its search.
Searched = tuple[_native.Solution, BaseException | None]

# The most vertices or waves in a repr.
_SHOWN = 8


class _Outcome:
    def __init__(self, solution: _native.Solution, vertices: Labels, title: str) -> None:
        self._solution = solution
        self._vertices = vertices
        self._title = title

    @cached_property
    def report(self) -> dict[str, Any]:
        """The figures of the run, as in the command's JSON report."""
        return dict(json.loads(self._solution.report()))

    @cached_property
    def summary(self) -> str:
        """What was read and found, as the command says it."""
        return in_keywords(self._solution.summary())

    @property
    def optimal(self) -> bool | None:
        """After a search, whether this is proved best."""
        return self.report.get("optimal")

    def html(self) -> str:
        """The report as one page, which has no script and loads nothing."""
        return self._page

    @cached_property
    def _page(self) -> str:
        return self._solution.page(self._title)

    def _repr_html_(self) -> str:
        # In a frame, the page's styles leave the notebook's alone.
        frame = 'sandbox title="hgmis report" style="width:100%;height:40rem;border:0"'
        return f'<iframe {frame} srcdoc="{escape(self._page)}"></iframe>'

    def __getstate__(self) -> dict[str, Any]:
        """All that it would ask of the library, which cannot be pickled."""
        members = (item for kind in type(self).__mro__ for item in vars(kind).items())
        return {
            name: getattr(self, name) for name, it in members if isinstance(it, cached_property)
        }


class Result(_Outcome):
    """A set within every threshold, which no vertex can join. It iterates its members."""

    @cached_property
    def members(self) -> list[Any]:
        """The vertices in the set."""
        return self._vertices.at(self._solution.members())

    @cached_property
    def complement(self) -> list[Any]:
        """The vertices left out. Where each threshold is all but one, a minimal hitting set."""
        warn(self._solution.complement_warning())
        return self._vertices.at(self._solution.complement())

    @property
    def weight(self) -> float | None:
        """With weights, that of the members."""
        return self.report.get("weight")

    @property
    def complement_weight(self) -> float | None:
        """With weights, that of the complement: a cover's cost."""
        return self.report.get("complement_weight")

    @property
    def bound(self) -> float | None:
        """After a search: no set is larger or, with weights, heavier."""
        return self.report.get("bound")

    @property
    def complement_bound(self) -> float | None:
        """After a search: no complement is smaller or, with weights, cheaper."""
        return self.report.get("complement_bound")

    def __iter__(self) -> Iterator[Any]:
        return iter(self.members)

    def __len__(self) -> int:
        return int(self.report["size"])

    def __repr__(self) -> str:
        figures = [f"{len(self)} of {self.report['vertices']} vertices"]
        figures += [] if self.weight is None else [f"weight {self.weight}"]
        figures += (
            [] if self.bound is None else ["optimal" if self.optimal else f"bound {self.bound}"]
        )
        return f"<Result of {', '.join(figures)}: {_first(self.members)}>"


class Schedule(_Outcome):
    """Waves that are each within every threshold. It iterates them."""

    @cached_property
    def waves(self) -> list[list[Any]]:
        """The vertices of each wave, the largest first."""
        objects = self._vertices.objects
        return [[objects[vertex] for vertex in wave] for wave in self._solution.waves()]

    @cached_property
    def unscheduled(self) -> list[Any]:
        """The vertices that no wave can hold, without the included and excluded ones."""
        return [self._vertices.objects[vertex] for vertex in self._solution.unscheduled()]

    @property
    def bound(self) -> int:
        """No schedule has fewer waves."""
        return int(self.report["waves_bound"])

    def __iter__(self) -> Iterator[list[Any]]:
        return iter(self.waves)

    def __len__(self) -> int:
        return len(self.waves)

    def __repr__(self) -> str:
        sizes = _first([len(wave) for wave in self.waves])
        return f"<Schedule of {len(self)} waves, bound {self.bound}, with sizes {sizes}>"


Outcome = TypeVar("Outcome", Result, Schedule)


def delivered(kind: type[Outcome], searched: Searched, vertices: Labels, title: str) -> Outcome:
    """The job's outcome, unless Ctrl-C has ended its search. The exception then carries it."""
    solution, interrupt = searched
    outcome = kind(solution, vertices, title)
    if interrupt is not None:
        interrupt.__dict__["result"] = outcome
        interrupt.add_note("The best answer so far is this exception's attribute `result`.")
        raise interrupt
    if kind is Schedule:
        warn(solution.unscheduled_warning())
    return outcome


def _first(items: list[Any]) -> str:
    texts = [repr(item)[:30] for item in items[:_SHOWN]] + ["…"] * (len(items) > _SHOWN)
    return f"[{', '.join(texts)}]"
