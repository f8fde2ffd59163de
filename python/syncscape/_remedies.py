"""Adds a line in Python's terms to a message that the program words for its files and its command line."""

import re
from collections.abc import Iterator

SECTION = re.compile(r"(?:[Uu]nder|as in) \[(\w+)\]")
INLINE_TABLE = re.compile(r"\{ (\w+) = ")
FLAG = re.compile(r"(?<![\w-])(?:--set [\w.]+=\w+|-o FILE(?!\.\w)|--[a-z]+)")
UNKNOWN_NAME = re.compile(r"argument \w+: unknown key '(?:unit\.)?(\w+)'\n(?!  Did you mean)")
ARGUMENTS = {
    "-o FILE": "output_file=",
    "--resume": "resume=True",
    "--overwrite": "overwrite=True",
    **{f"--{name}": f"{name}=" for name in "at axes count kind point quantity run time variable".split()},
}


def as_keyword(assignment: str) -> str:
    """From a.b=true to a={"b": True}."""
    path, value = assignment.split("=")
    name, *inner = path.split(".")
    value = {"true": "True", "false": "False"}.get(value, value)
    for key in reversed(inner):
        value = f'{{"{key}": {value}}}'
    return f"{name}={value}"


def translations(message: str) -> Iterator[str]:
    first_line, _, remedy = message.partition("\n")
    # A fault in a line of a scenario file is mended in that file.
    if not re.match(r".*\.toml:\d", first_line):
        # A sweep takes the whole path of a key, and not its section.
        if not first_line.startswith("argument sweep: unknown key") and "--set " not in remedy:
            for section in SECTION.findall(remedy):
                yield f'a key under [{section}] goes in {section}={{"key": value}}'
        if table := INLINE_TABLE.search(remedy):
            yield f'{{ {table[1]} = ... }} is {{"{table[1]}": ...}}'
    for flag in FLAG.findall(remedy):
        if flag.startswith("--set "):
            yield f"{flag} is {as_keyword(flag.removeprefix('--set '))}"
        elif flag in ARGUMENTS:
            yield f"{flag} is {ARGUMENTS[flag]}"


def python_remedy(message: str) -> str:
    """Empty if the message can be followed as it is."""
    if unknown := UNKNOWN_NAME.match(message):
        name = unknown[1]
        return (
            f'If {name} is a parameter of the unit, give unit={{"parameters": {{"{name}": value}}}}, '
            f'or sweep "unit.parameters.{name}".'
        )
    parts = dict.fromkeys(translations(message))
    return f"In Python, {', and '.join(parts)}." if parts else ""
