"""A bounded queue of jobs, run in worker processes so that the server stays responsive and any job can be stopped."""

from __future__ import annotations

import logging
import secrets
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from ...runtime.errors import CytolayoutError
from ...runtime.parallel.processes import Worker
from ...runtime.spelling import Spelling, current_spelling, spelled

_GRACE_SECONDS = 1.0


class BusyError(CytolayoutError):
    """The queue is full."""


@dataclass(frozen=True)
class Limits:
    workers: int = 2
    waiting: int = 32
    kept: int = 256  # finished jobs
    kept_bytes: int = 512 << 20  # of all requests and results together
    idle_seconds: float = 300.0  # a job that nobody asks about for this long is dropped
    run_seconds: float = 1800.0


@dataclass(eq=False)
class Job:
    """``status`` is submitted, processing, complete or failed. ``size`` is the bytes that the job holds."""

    id: str
    work: Callable[[], Any] | None
    size: int
    status: str = "submitted"
    share: float = 0.0
    message: str = "Waiting for another job."
    notices: list[str] = field(default_factory=list)
    result: Any = None
    error: Exception | None = None
    spelling: Spelling = field(default_factory=current_spelling)  # that of whoever submitted it
    asked_at: float = field(default_factory=time.monotonic)

    @property
    def is_finished(self) -> bool:
        return self.status in ("complete", "failed")


class Jobs:
    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self._jobs: dict[str, Job] = {}
        self._changed = threading.Condition()
        self._is_open = True
        self._idle = [Worker() for _ in range(limits.workers)]
        self._threads = [threading.Thread(target=self._work, daemon=True) for _ in range(limits.workers)]
        for thread in self._threads:
            thread.start()

    def submit(self, work: Callable[[], Any], size: int) -> Job:
        with self._changed:
            self.check_room(size)
            job = Job(secrets.token_urlsafe(16), work, size)
            self._jobs[job.id] = job
            self._changed.notify()
        return job

    def check_room(self, size: int = 0) -> None:
        with self._changed:
            self._expire()
            open_jobs = [job for job in self._jobs.values() if not job.is_finished]
            is_full = len(open_jobs) >= self.limits.waiting + self.limits.workers
            if is_full or (open_jobs and size + sum(job.size for job in open_jobs) > self.limits.kept_bytes):
                raise BusyError(f"The service is busy with {len(open_jobs)} jobs. Try again in a moment.")

    def find(self, job_id: str) -> Job | None:
        with self._changed:
            self._expire()
            if job := self._jobs.get(job_id):
                job.asked_at = time.monotonic()
        return job

    def drop(self, job_id: str) -> None:
        """Forget a job. If it is running, its process is stopped."""
        with self._changed:
            self._jobs.pop(job_id, None)

    def counts(self) -> dict[str, int]:
        with self._changed:
            self._expire()
            statuses = [job.status for job in self._jobs.values()]
        return {status: statuses.count(status) for status in ("submitted", "processing", "complete", "failed")}

    def close(self) -> None:
        with self._changed:
            self._is_open = False
            self._jobs.clear()
            self._changed.notify_all()
        for thread in self._threads:
            thread.join()
        for worker in self._idle:
            worker.stop()

    def _expire(self) -> None:
        oldest = time.monotonic() - self.limits.idle_seconds
        self._jobs = {key: job for key, job in self._jobs.items() if job.asked_at > oldest}
        finished = sorted((job for job in self._jobs.values() if job.is_finished), key=lambda job: -job.asked_at)
        held = 0
        for rank, job in enumerate(finished):
            held += job.size
            if rank >= self.limits.kept or (rank and held > self.limits.kept_bytes):
                del self._jobs[job.id]

    def _next(self) -> Job | None:
        with self._changed:
            while self._is_open:
                self._expire()
                if job := next((job for job in self._jobs.values() if job.status == "submitted"), None):
                    job.status, job.message = "processing", "Starting."
                    return job
                self._changed.wait(min(self.limits.idle_seconds, 10))
        return None

    def _work(self) -> None:
        while job := self._next():
            worker = self._idle.pop()  # the last one used, whose libraries are loaded
            self._run(worker, job)
            self._idle.append(worker)
            del job  # or it would outlive its expiry

    def _run(self, worker: Worker, job: Job) -> None:
        wanted_at = time.monotonic()

        def on_progress(share: float, doing: str) -> None:
            job.share, job.message = max(job.share, share), doing or job.message

        def on_notice(level: int, text: str) -> None:
            job.notices.append(("Warning: " if level >= logging.WARNING else "") + text)

        def is_wanted() -> bool:
            """A job that may be about to end gets a moment more, since starting a new process takes seconds."""
            nonlocal wanted_at
            if job.id in self._jobs and job.asked_at > time.monotonic() - self.limits.idle_seconds:
                wanted_at = time.monotonic()
            return self._is_open and time.monotonic() - wanted_at <= _GRACE_SECONDS

        work, job.work = job.work, None
        try:
            assert work is not None
            with spelled(job.spelling):
                job.result = worker.call(work, self.limits.run_seconds, on_progress, on_notice, is_wanted)
            job.size, job.message, job.status = getattr(job.result, "__len__", int)(), " ".join(job.notices), "complete"
        except Exception as error:
            job.error = error.with_traceback(None)  # which would keep the request alive
            job.size, job.message, job.status = 0, str(error), "failed"
