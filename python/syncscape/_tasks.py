"""Waits for work that runs on a thread of the extension module, and passes on what it has to say."""

import contextlib
import importlib.util
import os
import select
import sys
import threading
import time
import warnings
from collections.abc import Callable
from typing import Any, TypeVar

from . import _core
from ._errors import InputError, Warning, add_remedy
from ._remedies import python_remedy

Outcome = TypeVar("Outcome")

POLL_MILLISECONDS = 50
SECONDS_BEFORE_BAR = 0.5
# One call of LAPACK cannot be stopped. After this long it is left to end by itself.
MILLISECONDS_TO_STOP = 700

# Where HDF5 was built for one thread, calls take turns.
TURN: contextlib.AbstractContextManager[object] = (
    contextlib.nullcontext() if _core.hdf5_is_thread_safe() else threading.RLock()
)


def in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


def someone_watches() -> bool:
    multiprocessing = sys.modules.get("multiprocessing")
    if multiprocessing is not None and multiprocessing.parent_process() is not None:
        return False
    return in_notebook() or (sys.stderr is not None and sys.stderr.isatty())


def open_bar(title: str, percent: float) -> Any:
    has_widgets = in_notebook() and importlib.util.find_spec("ipywidgets") is not None
    tqdm = importlib.import_module("tqdm.notebook" if has_widgets else "tqdm").tqdm
    # Its monitor is a thread that would outlive the bar, and make a later fork unsafe.
    unmonitored = type("tqdm", (tqdm,), {"monitor_interval": 0})
    return unmonitored(
        desc=title,
        total=100,
        initial=percent,
        leave=False,
        miniters=0,
        bar_format="{l_bar}{bar}| about {remaining} left",
    )


def warn_caller(sentence: str) -> None:
    """The warning points at the first line outside this package."""
    package = os.path.dirname(__file__)
    level, frame = 1, sys._getframe()
    while frame.f_back is not None and os.path.dirname(frame.f_code.co_filename) == package:
        level, frame = level + 1, frame.f_back
    warnings.warn(sentence, Warning, stacklevel=level)


def pass_on(task: "_core.Task[Any]") -> None:
    if messages := task.take_messages():
        print(messages, end="", file=sys.stderr)
    for sentence in task.take_warnings():
        warn_caller(sentence)


def watch(task: "_core.Task[Any]", ended: select.poll, title: str, progress: bool | None) -> None:
    began = time.monotonic()
    bar = None
    try:
        while not ended.poll(POLL_MILLISECONDS):
            pass_on(task)
            percent = min(100 * task.progress(), 100)
            if bar is not None:
                bar.update(max(percent - bar.n, 0))
            elif time.monotonic() - began > SECONDS_BEFORE_BAR and (
                someone_watches() if progress is None else progress
            ):
                bar = open_bar(title, percent)
    finally:
        if bar is not None:
            bar.close()
    pass_on(task)


def complete(
    start: "Callable[[], _core.Task[Outcome]]", title: str = "", progress: bool | None = False
) -> Outcome:
    """Starts the task, and gives its outcome. An exception here, such as that of Ctrl-C, stops it."""
    ended = select.poll()
    with TURN:
        task = start()
        try:
            ended.register(task, select.POLLIN)
            watch(task, ended, title, progress)
            return task.take_outcome()
        except BaseException as error:
            task.stop()
            ended.poll(MILLISECONDS_TO_STOP)
            if isinstance(error, InputError):
                add_remedy(error, python_remedy(str(error)))
            if folder := task.work_folder():
                error.add_note(
                    f"The work so far is in {folder}, and the same call with resume=True completes it."
                )
            raise
