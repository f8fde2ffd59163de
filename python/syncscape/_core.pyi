"""The extension module, from python/module/."""

from typing import Any, Generic, TypeAlias, TypeVar

import numpy
from numpy.typing import NDArray

_Array: TypeAlias = tuple[tuple[str, ...], NDArray[Any] | list[str]]
_Content: TypeAlias = tuple[dict[str, Any], dict[str, _Array], dict[str, bytes]]
_Outcome = TypeVar("_Outcome")

version: str
most_nodes: int
most_links: int
most_arguments: int

class Task(Generic[_Outcome]):
    def fileno(self) -> int: ...
    def stop(self) -> None: ...
    def progress(self) -> float: ...
    def take_warnings(self) -> list[str]: ...
    def take_messages(self) -> str: ...
    def work_folder(self) -> str: ...
    def take_outcome(self) -> _Outcome: ...

class Layer:
    mark: str
    colour: int
    title: str
    data: NDArray[numpy.float64]
    symbol: int

class Tick:
    at: float
    text: str

class Axis:
    label: str
    is_log: bool
    start: float
    end: float
    sign_matters: bool
    is_whole: bool
    ticks: list[Tick]

class Text:
    x: float
    y: float
    text: str
    lines_above: float
    alignment: str

class Panel:
    title: str
    x: Axis
    y: Axis
    colour: Axis
    layers: list[Layer]
    texts: list[Text]
    has_frame: bool

class Drawing:
    panels: list[Panel]
    columns: int
    width: float
    height: float
    key_rows: list[int]

def hdf5_is_thread_safe() -> bool: ...
def model_titles() -> dict[str, str]: ...
def sweep_axes(scenario: str, /) -> list[tuple[str, int]]: ...
def network_file(
    nodes: int,
    sources: NDArray[numpy.int64],
    targets: NDArray[numpy.int64],
    weights: NDArray[numpy.float64],
    labels: list[str],
    /,
) -> bytes: ...
def values_file(names: list[str], columns: list[str], values: NDArray[numpy.float64], /) -> bytes: ...
def generator_names() -> list[str]: ...
def start_loading(path: bytes, /) -> Task[_Content]: ...
def start_study(
    command: str,
    subject: bytes | None,
    earlier: _Content | None,
    keywords: dict[str, Any],
    files: dict[str, bytes],
    replaces_network: bool,
    arguments: NDArray[numpy.complex128],
    arguments_are_grid: bool,
    exponent_count: int,
    output_file: bytes | None,
    resume: bool,
    overwrite: bool,
    checkpoint_seconds: float,
    threads: int,
    instruction_set: str,
) -> Task[_Content]: ...
def start_drawing(
    content: _Content,
    kinds: list[str],
    quantities: list[str],
    axes: list[str],
    point: int | None,
    run: int | None,
    variable: str,
    time: str,
    threads: int,
    instruction_set: str,
) -> Task[Drawing]: ...
