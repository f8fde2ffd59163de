"""The commands that run a study."""

import numbers
from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy
import xarray
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._errors import InputError, refuse
from ._keywords import Keywords
from ._options import PathLike, instruction_set, path_bytes, thread_count, whole_number
from ._results import selected_points, stored_behind
from ._stored import Stored, to_dataset
from ._tasks import complete

Subject: TypeAlias = PathLike | xarray.Dataset | None


def run(
    subject: Subject = None,
    /,
    *,
    output_file: PathLike | None = None,
    resume: bool = False,
    overwrite: bool = False,
    checkpoint: float = 30,
    threads: int | None = None,
    progress: bool | None = None,
    **scenario: Any,
) -> xarray.Dataset:
    """Simulates a network, predicts its synchronization, and compares the two.

    Args:
        subject: A scenario file, the name of a model or of a generator, or a result to repeat.
        output_file: Also stores the result in this HDF5 file, and saves the work as it goes.
        resume: Completes the study in `output_file` if it was interrupted, and loads it if it is complete.
        overwrite: Replaces an earlier `output_file`, which is otherwise renamed.
        checkpoint: The seconds between savings of a long run.
        threads: The default is one a core.
        progress: Whether to show a bar. By default it shows in terminals and notebooks.
        **scenario: The tables and keys of a scenario, which override the subject's, such as `runs=10`,
            `time={"duration": 100}` or `sweep={"coupling.strength": [0.5, 1]}`. `unit="rossler"` is short for
            the model, and `coupling=0.9` for the strength. `network` may also be a path, an array or a sparse
            matrix with A[i, j] from j to i, a pandas.DataFrame, a graph of NetworkX or igraph, or a result.

    Returns:
        The arrays of the HDF5 file, such as `measured_exponent(point)` and `error(point, run, time)`.

    Raises:
        InputError: For bad input, before any work is done.
    """
    storing = storing_options(output_file, resume, overwrite, checkpoint)
    return to_dataset(study("run", subject, scenario, storing, threads, progress))


def msf(
    subject: Subject = None,
    /,
    *,
    at: ArrayLike | None = None,
    output_file: PathLike | None = None,
    resume: bool = False,
    overwrite: bool = False,
    checkpoint: float = 30,
    threads: int | None = None,
    progress: bool | None = None,
    **scenario: Any,
) -> xarray.Dataset:
    """Computes a unit's master stability function Λ(a), and where it is negative on the real axis.

    Args:
        at: The values of a, real or complex, in any shape. By default round values cover the thresholds.

    The other arguments are those of `run`.

    Returns:
        `exponent` and `se` in the shape of `at`, and `stable_intervals`. Only a sweep adds the dimension
        `point`.
    """
    storing = storing_options(output_file, resume, overwrite, checkpoint)
    arguments = None if at is None else read_arguments(at)
    stored = study("msf", subject, scenario, storing, threads, progress, arguments=arguments)
    return to_dataset(stored, None if arguments is None else arguments.shape)


def lyapunov(
    subject: Subject = None,
    /,
    *,
    count: int | None = None,
    output_file: PathLike | None = None,
    resume: bool = False,
    overwrite: bool = False,
    checkpoint: float = 30,
    threads: int | None = None,
    progress: bool | None = None,
    **scenario: Any,
) -> xarray.Dataset:
    """Computes the Lyapunov spectrum of a unit, or of the coupled network if the scenario has one.

    Args:
        count: How many exponents. The default is all, or 10 of more than 30.

    The other arguments are those of `run`.

    Returns:
        `exponents` in falling order along the last dimension, `index`, and their `se`. Only a sweep adds the
        dimension `point`.
    """
    storing = storing_options(output_file, resume, overwrite, checkpoint)
    exponents = 0 if count is None else whole_number("count", count, 1, 1_000_000)
    return to_dataset(study("lyapunov", subject, scenario, storing, threads, progress, exponents=exponents))


def network(
    subject: Subject = None,
    /,
    *,
    threads: int | None = None,
    progress: bool | None = None,
    **scenario: Any,
) -> xarray.Dataset:
    """Builds or reads a network, and gives its Laplacian spectrum and whether it can synchronize.

    The arguments are those of `run`, and the subject may also be a network's file. `adjacency` gives the
    network itself.

    Returns:
        `network_eigenvalues`, `network_spread` and so on, and after a transform `before_spread` and so on.
    """
    storing = storing_options(None, False, False, 30)
    return to_dataset(study("network", subject, scenario, storing, threads, progress))


def models() -> dict[str, str]:
    """Gives the name and the title of each built-in unit."""
    return _core.model_titles()


def storing_options(
    output_file: object, resume: object, overwrite: object, checkpoint: object
) -> dict[str, Any]:
    if resume and output_file is None:
        refuse("resume", "there is no file to resume", "Give output_file as well.")
    if not isinstance(checkpoint, numbers.Real) or not 1e-3 <= float(checkpoint) <= 1e9:
        refuse("checkpoint", f"{checkpoint!r} is not a number from 0.001 to 1e9", "Give the time in seconds.")
    return {
        "output_file": None if output_file is None else path_bytes("output_file", output_file),
        "resume": bool(resume),
        "overwrite": bool(overwrite),
        "checkpoint_seconds": float(checkpoint),
    }


def read_arguments(at: ArrayLike) -> NDArray[numpy.complex128]:
    remedy = "Give finite numbers, such as 1, -0.5 or 1.5+0.866j."
    try:
        arguments = numpy.asarray(at, dtype=complex)
    except (TypeError, ValueError, OverflowError) as error:
        refuse("at", f"this is not an array of numbers ({error})", remedy)
    if not numpy.isfinite(arguments).all():
        refuse("at", "a value is not finite", remedy)
    if not 0 < arguments.size <= _core.most_arguments:
        refuse("at", f"there are {arguments.size} values", f"Give from 1 to {_core.most_arguments}.")
    return arguments


def is_grid(arguments: NDArray[numpy.complex128]) -> bool:
    """Whether each of several real parts comes with each imaginary part, so that a figure can show just these."""
    fewest_in_a_curve = 5
    if arguments.size < fewest_in_a_curve:
        return False
    reals, imaginaries = (len(numpy.unique(parts)) for parts in (arguments.real, arguments.imag))
    return reals >= fewest_in_a_curve and reals * imaginaries == len(numpy.unique(arguments))


def study(
    command: str,
    subject: object,
    scenario: Mapping[str, object],
    storing: Mapping[str, Any],
    threads: object,
    progress: bool | None,
    arguments: NDArray[numpy.complex128] | None = None,
    exponents: int = 0,
) -> Stored:
    earlier, name = None, None
    if isinstance(subject, xarray.Dataset):
        stored = stored_behind(subject, "1")
        if len(set(selected_points(subject, stored))) < len(stored.values("point")):
            refuse(
                "1",
                "some points of this result were selected, but a study is repeated as a whole",
                "Give the whole result. To repeat one point, also set each swept key to its value there.",
            )
        earlier = stored.content("error", "state")
    elif isinstance(subject, Mapping):
        raise InputError("the subject is a dict\n  Unpack it into keywords, as in run(**scenario).")
    elif subject is not None and hasattr(subject, "__len__") and not isinstance(subject, str | bytes):
        raise InputError("the subject must be a name, a path or a result\n  Give a network as network=.")
    elif subject is not None:
        name = path_bytes("1", subject)
    keywords = Keywords(scenario)
    row = numpy.empty(0, complex) if arguments is None else arguments.ravel()
    content = complete(
        lambda: _core.start_study(
            command=command,
            subject=name,
            earlier=earlier,
            keywords=keywords.values,
            files=keywords.files,
            replaces_network=keywords.replaces_network,
            arguments=row,
            arguments_are_grid=is_grid(row),
            exponent_count=exponents,
            threads=thread_count(threads),
            instruction_set=instruction_set(),
            **storing,
        ),
        command,
        progress,
    )
    return Stored(*content)
