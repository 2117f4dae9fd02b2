"""Waits for a solve, on the caller's thread, where Python handles signals."""

import threading
from collections.abc import Callable

from . import _core
from ._files import Path, write
from ._results import Progress


def follow(
    job: _core.Job,
    progress: Callable[[Progress], object] | None,
    checkpoint: Path | None,
    stop: threading.Event | None,
) -> None:
    """Pass on the news of `job` until it has ended."""
    while (news := job.wait()) is not None:
        if stop is not None and stop.is_set():
            job.interrupt()
        for item in news:
            if isinstance(item, str):
                if checkpoint is not None:
                    write(checkpoint, item)
            elif progress is not None:
                try:
                    progress(Progress(*item))
                except StopIteration:
                    job.interrupt()
                    progress = None


def end(job: _core.Job) -> None:
    """Interrupt `job`, and wait for it to hand in its best solution."""
    job.interrupt()
    follow(job, None, None, None)
