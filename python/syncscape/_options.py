"""Checks the arguments that are no keys of a scenario."""

import numbers
import os
from typing import TypeAlias

from ._errors import kind_of, refuse

PathLike: TypeAlias = str | os.PathLike[str]


def whole_number(name: str, value: object, least: int, most: int) -> int:
    if (
        isinstance(value, bool)
        or not isinstance(value, numbers.Real)
        or not least <= float(value) <= most
        or not float(value).is_integer()
    ):
        refuse(name, f"{value!r} is not a whole number from {least} to {most}", "Choose one in that range.")
    return int(float(value))


def thread_count(threads: object) -> int:
    """0 stands for one a core."""
    return 0 if threads is None else whole_number("threads", threads, 1, 4096)


def instruction_set() -> str:
    return os.environ.get("SYNCSCAPE_ISA", "")


def path_bytes(name: str, path: object) -> bytes:
    if not isinstance(path, str | bytes | os.PathLike):
        refuse(name, f"this is {kind_of(path)}", "Give a name, as text or as a pathlib.Path.")
    encoded = os.fsencode(os.path.expanduser(path))
    if not encoded or b"\0" in encoded:
        refuse(name, f"{path!r} cannot name a file", "Give another name.")
    return encoded
