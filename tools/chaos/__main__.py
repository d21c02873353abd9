"""Runs many jobs from many clients while killing and freezing the servers, and checks that no job
is lost, wrong or stuck, and that the servers end with the memory and open files they began with."""

import argparse
import random
import shutil
import signal
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from pathlib import Path

from tools.chaos.fleet import NODE_TIMEOUT_SECONDS, Failure, Fleet, Footprint, Server, eventually
from tools.chaos.jobs import INPUTS, SMALL_INPUTS, Ending, draw_job

# A trimmed heap still keeps a few megabytes, in pages that are partly in use.
SLACK_MEGABYTES = 12

# The coordinator's last life, which is the one measured, serves this share of the jobs.
LAST_LIFE = 0.4


def strike(fleet: Fleet, chance: random.Random, spare_coordinator: bool) -> str:
    """One fault, and its repair. The first node is always spared, so that it can be measured."""
    fault = chance.choice(["node killed"] * 4 + ["node frozen", "coordinator killed"])
    node, downtime = chance.choice(fleet.nodes[1:]), chance.uniform(0, 0.3)
    if fault == "node frozen":
        node.process.send_signal(signal.SIGSTOP)
        time.sleep(NODE_TIMEOUT_SECONDS * (0.5 + 5 * downtime))
        node.process.send_signal(signal.SIGCONT)
        return fault
    victim = fleet.coordinator if fault == "coordinator killed" and not spare_coordinator else node
    victim.kill()
    time.sleep(downtime)
    victim.start()
    return "node killed" if victim is node else fault


def disturb(fleet: Fleet, chance: random.Random, jobs: list[Future[Ending]]) -> Counter[str]:
    """Strikes until the jobs have ended. Each strike waits for a job, so that they do end."""
    faults: Counter[str] = Counter()
    while pending := [job for job in jobs if not job.done()]:
        wait(pending, return_when="FIRST_COMPLETED")
        time.sleep(chance.uniform(0, 0.3))
        faults[strike(fleet, chance, len(pending) <= LAST_LIFE * len(jobs))] += 1
    return faults


def check_stored(fleet: Fleet, endings: list[Ending]) -> None:
    """The coordinator must have each job once, ended as its client saw it end."""
    stored = fleet.table("jobs")
    states = Counter(job["state"] for job in stored)
    restarts, side_by_side = sum(job["restarts"] for job in stored), fleet.most_side_by_side()
    print(f"{dict(states)}, {restarts} restarts, up to {side_by_side} jobs side by side")
    if states != Counter(ending.state for ending in endings):
        raise Failure("the coordinator's jobs are not those that the clients saw")
    state_of = {job["id"]: job["state"] for job in stored}
    for ending in endings:
        if ending.job and state_of.get(ending.job) != ending.state:
            raise Failure(f"job {ending.job} did not stay {ending.state}")
    if restarts == 0 or side_by_side < 2:
        raise Failure("no fault landed in a job, or none ran beside another: use more jobs")


def check_footprint(server: Server, before: Footprint) -> None:
    def is_back() -> bool:
        now = server.footprint()
        return now.files <= before.files and now.megabytes <= before.megabytes + SLACK_MEGABYTES

    with suppress(Failure):
        eventually("the server to rest", is_back)
    after = server.footprint()
    print(
        f"{server.name}: {before.megabytes:.1f} MB and {before.files} open files before, "
        f"{after.megabytes:.1f} MB and {after.files} after"
    )
    if not is_back():
        raise Failure(f"{server.name} has not given back its memory or its files")


def run(fleet: Fleet, flags: argparse.Namespace) -> None:
    chance = random.Random(flags.seed)
    inputs = SMALL_INPUTS if flags.small else INPUTS
    jobs = [draw_job(chance, list(inputs), number) for number in range(flags.jobs)]
    for name, kind in inputs.items():
        fleet.run("generate", *kind, "-o", name)
    eventually("the nodes to join", fleet.is_whole)
    expected = [job.undisturbed(fleet) for job in jobs]
    before = {server: server.footprint() for server in (fleet.coordinator, fleet.nodes[0])}

    deadline = time.monotonic() + flags.timeout
    with ThreadPoolExecutor(flags.clients) as clients:
        running = [
            clients.submit(job.run, fleet, answer, deadline)
            for job, answer in zip(jobs, expected, strict=True)
        ]
        faults = disturb(fleet, chance, running)
    endings = [job.result() for job in running]

    eventually("the nodes to join again", fleet.is_whole)
    print(f"{len(jobs)} jobs: {dict(sorted(Counter(job.kind.value for job in jobs).items()))}")
    print(f"faults: {dict(sorted(faults.items()))}")
    check_stored(fleet, endings)
    if any((fleet.folder / "data" / "scratch").iterdir()):
        raise Failure("an upload or an answer has left files behind")
    for server, footprint in before.items():
        check_footprint(server, footprint)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m tools.chaos", description=__doc__)
    parser.add_argument("--hgmis", type=Path, default=Path("target/release/hgmis"))
    parser.add_argument("--seed", type=int, default=0, help="picks the jobs and the faults")
    parser.add_argument("--jobs", type=int, default=100)
    parser.add_argument("--small", action="store_true", help="inputs a tenth of the size")
    parser.add_argument("--clients", type=int, default=10)
    parser.add_argument("--nodes", type=int, default=3, choices=range(2, 17), metavar="2..16")
    parser.add_argument("--timeout", type=float, default=1200, help="seconds for all the jobs")
    flags = parser.parse_args()
    if not flags.hgmis.is_file():
        parser.error(f"there is no {flags.hgmis}: run cargo build --release, or give --hgmis")

    folder = Path(tempfile.mkdtemp(prefix="hgmis-chaos-"))
    fleet = Fleet(flags.hgmis.resolve(), folder, flags.nodes)
    try:
        run(fleet, flags)
    except Failure as failure:
        sys.exit(f"chaos: {failure}\nThe servers' logs are in {folder}")
    finally:
        fleet.stop()
    shutil.rmtree(folder)


if __name__ == "__main__":
    main()
