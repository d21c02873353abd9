"""The jobs of a chaos run: what their clients do, and what they must get."""

import random
import time
from dataclasses import dataclass
from enum import Enum
from tempfile import NamedTemporaryFile

from tools.chaos.fleet import Failure, Fleet

INPUTS = {
    "small.hgr": ("steiner", "81"),
    "medium.hgr": ("random", "20000"),
    "large.hgr": ("random", "100000"),
    "grid.hgr": ("grid", "200"),
}

SMALL_INPUTS = {
    "small.hgr": ("steiner", "27"),
    "medium.hgr": ("random", "2000"),
    "large.hgr": ("random", "10000"),
    "grid.hgr": ("grid", "60"),
}

ENDLESS = ("--improve", "1e9")


class Kind(Enum):
    WAITED = "waited for"
    DETACHED = "detached"
    CANCELLED = "cancelled"
    STEPS = "search by steps"
    SECONDS = "search by seconds"
    STOPPED = "search stopped"
    ABANDONED = "search cancelled"


SEARCHES = {
    Kind.STEPS: ("--improve-steps", "20000"),
    Kind.SECONDS: ("--improve", "0.5"),
    Kind.STOPPED: ENDLESS,
    Kind.ABANDONED: ENDLESS,
}

# Jobs take these in turn, so that the shortest run has them all.
KINDS = [*Kind, *[Kind.WAITED, Kind.DETACHED] * 3]


@dataclass(frozen=True)
class Ending:
    """How a client saw its job end. It knows the id only of a job that it detached."""

    job: str | None
    state: str


@dataclass(frozen=True)
class Job:
    kind: Kind
    problem: tuple[str, ...]
    method: tuple[str, ...]
    # The seconds after which its client stops or cancels it.
    delay: float

    def undisturbed(self, fleet: Fleet) -> str:
        """The set that threads find, before any search."""
        return fleet.run("solve", *self.problem, *self.method)

    def run(self, fleet: Fleet, undisturbed: str, deadline: float) -> Ending:
        submit = ("submit", *self.problem, *self.method, *SEARCHES.get(self.kind, ()))
        if self.kind is Kind.WAITED:
            self.check(fleet, fleet.run(*submit, timeout=deadline - time.monotonic()), undisturbed)
            return Ending(None, "done")

        job = fleet.run(*submit, "--detach", timeout=deadline - time.monotonic()).strip()
        if self.kind in (Kind.STOPPED, Kind.CANCELLED, Kind.ABANDONED):
            time.sleep(self.delay)
            asked = fleet.insist("stop" if self.kind is Kind.STOPPED else "cancel", job)
            if asked.returncode == 0 and self.kind is not Kind.STOPPED:
                if "was cancelled" not in fleet.attempt("result", job).stderr:
                    raise Failure(f"job {job} has a result although it was cancelled")
                return Ending(job, "cancelled")
            if asked.returncode != 0 and "has already ended: done" not in asked.stderr:
                raise Failure(f"job {job} did not heed its client:\n{asked.stderr}")
        found = fleet.run("result", job, timeout=deadline - time.monotonic())
        self.check(fleet, found, undisturbed)
        return Ending(job, "done")

    def check(self, fleet: Fleet, found: str, undisturbed: str) -> None:
        """A search must give a valid set, and no smaller one. Any other job gives the same set."""
        name = " ".join((*self.problem, *self.method))
        if self.kind not in SEARCHES:
            if found != undisturbed:
                raise Failure(f"the set of {name} differs from an undisturbed run's")
            return
        with NamedTemporaryFile("w", dir=fleet.folder, suffix=".txt") as file:
            file.write(found)
            file.flush()
            fleet.run("verify", *self.problem, file.name)
        if len(found.split()) < len(undisturbed.split()):
            raise Failure(f"the search of {name} ended with a smaller set than it began with")


def draw_job(chance: random.Random, inputs: list[str], number: int) -> Job:
    problem = (chance.choice(inputs), "--threshold", chance.choice(["mis", "1", "50%"]))
    method = (
        *("--algorithm", chance.choice(["kuhn-zheng", "kuhn-zheng", "greedy"])),
        *("--seed", str(chance.randrange(1000))),
    )
    return Job(KINDS[number % len(KINDS)], problem, method, delay=chance.uniform(0, 1.5) ** 2)
