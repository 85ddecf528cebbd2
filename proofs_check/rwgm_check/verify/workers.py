"""Local worker processes that do not outlive their parent."""

import gc
import os
import signal
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing import active_children, get_context, parent_process
from threading import Thread

from rwgm.machine.address_space import refuse_oversized_imports


def _start_worker() -> None:
    """Set up a worker process: it ignores Ctrl-C, and exits when its parent does."""

    def exit_with_parent() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    refuse_oversized_imports()
    os.dup2(2, 1)  # what a user's claim prints must not spoil the parent's result
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's business
    Thread(target=exit_with_parent, daemon=True).start()
    gc.set_threshold(100_000)  # collecting would keep walking the large caches


@contextmanager
def local_pool(workers: int) -> Iterator[Executor]:
    """A pool of so many processes, which are killed when the block ends."""
    others = set(active_children())
    pool = ProcessPoolExecutor(workers, get_context("spawn"), _start_worker)
    try:
        yield pool
    finally:
        for worker in set(active_children()) - others:
            worker.kill()
        pool.shutdown(cancel_futures=True)
