"""Carrying out a study's runs on this machine with joblib, or on a cluster with Dask.

Either way, each run takes place in a process of its own that can be stopped, so that no strategy can hang or
crash the study.
"""

from __future__ import annotations

import atexit
import logging
import os
import pickle
import queue
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import replace

import cloudpickle

from ...layouts import Strategy
from ...runtime.errors import CytolayoutError, counted, log
from ...runtime.parallel.processes import Worker
from ...runtime.parallel.thread_pool import usable_cores
from ...runtime.progress import progress_bar
from ..settings import RunSettings
from .run_store import RunStore, code_digest
from .runs import Outcome, Task, perform

CONNECT_SECONDS = 10


class ClusterError(CytolayoutError):
    """A Dask cluster cannot be used."""


def perform_all(tasks: Sequence[Task], settings: RunSettings) -> list[Outcome]:
    """The outcomes in the tasks' order. Each is kept in the store as soon as it is known."""
    jobs, scheduler, store = settings.jobs, settings.scheduler, RunStore(settings.store) if settings.store else None
    keys = [store.key(task) if store else None for task in tasks]
    outcomes = {
        number: outcome
        for number, (task, key) in enumerate(zip(tasks, keys, strict=True))
        if store and key and (outcome := store.fetch(key, task.timeout))
    }
    if outcomes:
        log.info("Resuming: %d of the %s were finished before.", len(outcomes), counted(len(tasks), "run"))
    waiting = {number: task for number, task in enumerate(tasks) if number not in outcomes}
    remote = {number: task for number, task in waiting.items() if scheduler and not _needs_this_machine(task)}
    local = {number: task for number, task in waiting.items() if number not in remote}
    # The estimate of the time left goes by the networks' sizes.
    costs = {number: 2000 + task.network.node_count + task.network.edge_count for number, task in waiting.items()}
    with progress_bar("Laying out and scoring", sum(costs.values())) as bar:
        for results in (_on_cluster(remote, str(scheduler)) if remote else (), _here(local, jobs) if local else ()):
            for number, outcome in results:
                outcomes[number] = outcome
                if store and (key := keys[number]):
                    store.keep(key, outcome, tasks[number].timeout)
                bar.update(costs[number])
    return [outcomes[number] for number in range(len(tasks))]


def _needs_this_machine(task: Task) -> bool:
    """A strategy of a family, such as ``cytoscape:NAME``, drives a program here, which takes one run at a time."""
    return isinstance(task.drawing, Strategy) and ":" in task.drawing.name


class _Workers:
    """Idle worker processes, which share the machine's cores."""

    def __init__(self, threads: int | None) -> None:
        self._environment = {name: str(threads) for name in ("NUMBA_NUM_THREADS", "OMP_NUM_THREADS") if threads}
        self._idle: queue.SimpleQueue[Worker] = queue.SimpleQueue()
        self._all: list[Worker] = []
        self._is_open = True

    @contextmanager
    def one(self) -> Iterator[Worker]:
        try:
            worker = self._idle.get_nowait()
        except queue.Empty:
            self._all.append(worker := Worker(self._environment, lambda: self._is_open))
        try:
            yield worker
        finally:
            self._idle.put(worker)

    def close(self) -> None:
        self._is_open = False
        for worker in self._all:
            worker.stop()


def _here(tasks: dict[int, Task], jobs: int | None) -> Iterator[tuple[int, Outcome]]:
    import joblib

    if jobs == 1 and not any(task.timeout for task in tasks.values()):
        yield from ((number, perform(task, None)) for number, task in tasks.items())
        return
    cores = usable_cores()
    jobs = min(jobs or cores, len(tasks))
    workers, turn = _Workers(int(os.environ.get("NUMBA_NUM_THREADS", max(1, cores // jobs)))), threading.Lock()

    def run(number: int, task: Task) -> tuple[int, Outcome]:
        with turn if _needs_this_machine(task) else nullcontext(), workers.one() as worker:
            return number, perform(task, worker)

    try:
        parallel = joblib.Parallel(jobs, backend="threading", return_as="generator_unordered", batch_size=1)
        yield from parallel(joblib.delayed(run)(number, task) for number, task in tasks.items())
    finally:
        workers.close()


def _on_cluster(tasks: dict[int, Task], address: str) -> Iterator[tuple[int, Outcome]]:
    """Shared inputs are tasks too, not scattered data: the scheduler can then make them again if a worker dies."""
    import distributed

    logging.getLogger("distributed").setLevel(logging.ERROR)
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ClusterError(
            f"No Dask scheduler answers at {address} ({error}). Start one with 'dask scheduler'."
        ) from None
    with client, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        if not client.nthreads():
            log.warning("The scheduler has no workers yet. Start some with 'dask worker %s'.", address)
        inputs = {id(part): part for task in tasks.values() for part in (task.network, task.corpus)}
        shared = {key: client.submit(bytes, pickle.dumps(part), pure=False) for key, part in inputs.items()}
        futures = {}
        for number, task in tasks.items():
            bare = cloudpickle.dumps(replace(task, network=None, corpus=None))  # type: ignore[arg-type]
            arguments = bare, shared[id(task.network)], shared[id(task.corpus)], code_digest()
            futures[client.submit(_perform_there, *arguments, pure=False)] = number
        for future in distributed.as_completed(futures, loop=client.loop):
            try:
                yield futures[future], future.result()
            except distributed.KilledWorker:
                yield futures[future], Outcome("failed", "Each worker that took this run died.")
            except Exception as error:
                cause = (
                    error
                    if isinstance(error, ClusterError)
                    else f"The cluster failed ({type(error).__name__}: {error})."
                )
                raise ClusterError(f"{cause} Finished runs are kept; run the command again to go on.") from None
            future.release()


_cluster_workers = _Workers(threads=1)
atexit.register(_cluster_workers.close)


def _perform_there(bare: bytes, network: bytes, corpus: bytes, clients_code: str) -> Outcome:
    if code_digest() != clients_code:
        raise ClusterError(
            "A worker has another version of cytolayout or of its libraries. Install the same everywhere."
        )
    try:
        task = replace(pickle.loads(bare), network=pickle.loads(network), corpus=pickle.loads(corpus))
    except ImportError as error:
        raise ClusterError(f"A worker lacks a strategy's package ({error}). Install it there.") from None
    with _cluster_workers.one() as worker:
        return perform(task, worker)
