"""Uncouples a first-order system for each unknown and each value of a parameter, on a Dask cluster.

Usage: python sweep.py FILE PARAMETER VALUES FOLDER [SCHEDULER]

FILE holds the matrix M of Y' = M·Y, and VALUES is a list such as 1/3,1/5. Each outcome is pickled in FOLDER,
and a second run does only what is missing there. Without the address of a scheduler it runs on this machine.
"""

import hashlib
import pickle
import sys
from collections.abc import Hashable, Mapping
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from distributed import Client, LocalCluster, as_completed

import oreform


def outcome_of(problem: oreform.Problem) -> oreform.Answer | Exception:
    """The answer, or the error that says why there is none. Each worker has one core."""
    try:
        return problem.solve(threads=1)
    except (ValueError, ArithmeticError, NotImplementedError, TimeoutError, MemoryError) as error:
        return error


def sweep(client: Any, problems: Mapping[Hashable, oreform.Problem], folder: Path) -> dict[Hashable, Any]:
    """The outcome of each problem. Dask gives the work of a dead worker to another one."""
    folder.mkdir(parents=True, exist_ok=True)
    # A file is named for its problem, so that a changed problem is never given an old answer.
    paths = {key: folder / f"{fingerprint(problem)}.pickle" for key, problem in problems.items()}
    missing = {path: problems[key] for key, path in paths.items() if not path.exists()}
    pending = {client.submit(outcome_of, problem, pure=False): path for path, problem in missing.items()}
    for future, outcome in as_completed(pending, with_results=True):
        path = pending.pop(future)
        # Renaming is atomic, so a run that is stopped leaves no half of a file.
        path.with_suffix(".part").write_bytes(pickle.dumps(outcome))
        path.with_suffix(".part").replace(path)
    return {key: pickle.loads(path.read_bytes()) for key, path in paths.items()}


def fingerprint(problem: oreform.Problem) -> str:
    return hashlib.sha256(pickle.dumps(problem, protocol=4)).hexdigest()[:32]


def problems_of(system: Path, parameter: str, values: list[str]) -> dict[Hashable, oreform.Problem]:
    """A problem for each unknown and value."""
    count = len(oreform.ask("convert", system, system=True)["A"])
    return {
        (unknown, value): oreform.Problem(
            "uncouple", system, system=True, unknown=unknown, set={parameter: value}
        )
        for unknown in range(1, count + 1)
        for value in values
    }


def local_cluster(**keywords: Any) -> Any:
    """One worker for each core, which nothing outside this machine can reach."""
    return LocalCluster(host="127.0.0.1", dashboard_address=None, threads_per_worker=1, **keywords)


def main(system: str, parameter: str, values: str, folder: str, scheduler: str | None = None) -> None:
    problems = problems_of(Path(system), parameter, values.split(","))
    with nullcontext(scheduler) if scheduler else local_cluster() as cluster, Client(cluster) as client:
        outcomes = sweep(client, problems, Path(folder))
    for key, outcome in outcomes.items():
        print(key, repr(outcome) if isinstance(outcome, Exception) else outcome["operator"])


if __name__ == "__main__":
    main(*sys.argv[1:])
