"""What the package raises and warns with."""

from typing import NoReturn


class InputError(ValueError):
    """Bad input. The message names the place, the cause and the remedy."""

    __module__ = "syncscape"


class Warning(UserWarning):
    """Something in the input was assumed or ignored, or a study met with trouble."""

    __module__ = "syncscape"


def refuse(argument: str, cause: str, remedy: str) -> NoReturn:
    """Raises an error in the form that the program gives its own."""
    raise InputError(f"argument {argument}: {cause}\n  {remedy}") from None


def add_remedy(error: InputError, remedy: str) -> None:
    if remedy:
        error.args = (f"{error}\n  {remedy}",)


def kind_of(value: object) -> str:
    """What a message calls a value of the wrong type."""
    return "None" if value is None else f"of the type {type(value).__name__}"
