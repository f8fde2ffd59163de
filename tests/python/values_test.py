"""A parameter's values, written by the libraries that users have, must reach their nodes or else not in silence."""

import os
import random
import re
import subprocess
import sys
import unittest
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import h5py
import numpy as np
import pandas
from network_writers import write_as_r
from scratch import InScratchFolder

FILES = int(os.environ.get("SYNCSCAPE_VALUE_FILES", "200"))
WORDS = "MT FEF LIP V1 V2 V4 7a cod seal krill Bern Chur Genève".split()
KEYS = r"(column|header|by_name) = (\w+)"
SCENARIO = """
network = {{ file = "{seed}.csv", directed = false }}
unit = {{ equations = "x' = c - x", parameters.c = {{ {keys} }} }}
coupling = {{ signal = "x", strength = 0.01 }}
time = {{ duration = 1, transient = 0 }}
measure = {{ prediction = false, exponent = false }}
"""


@dataclass
class Nodes:
    names: list  # in the order of the network
    values: list

    def rows(self, rng, is_named):
        """A file with names has them in any order."""
        order = list(range(len(self.names)))
        if is_named and rng.random() < 0.7:
            rng.shuffle(order)
        return [self.names[k] for k in order], [self.values[k] for k in order]


def random_nodes(rng):
    size = rng.randint(2, 12)
    names = rng.choice(
        [
            list(range(size)),
            list(range(1, size + 1)),
            sorted(rng.sample(range(100), size)),
            rng.sample(WORDS, size),
            [f"Area {k}" for k in range(size)],
        ]
    )
    value = rng.choice([lambda: rng.randint(0, 9), lambda: rng.randint(-40, 80) / 8])
    values = [value() for _ in names]
    return Nodes(names, values) if len(set(values)) > 1 else random_nodes(rng)


# Each writer returns the column, if its user would see a need to give one.


def pandas_series(nodes, path, rng):
    is_named, has_index = rng.choice([(True, True), (False, True), (False, False)])
    names, values = nodes.rows(rng, is_named)
    series = pandas.Series(values, index=names if is_named else None, name=rng.choice([None, "c"]))
    if is_named and rng.random() < 0.5:
        series.index.name = "node"
    series.to_csv(path, index=has_index, header=rng.random() < 0.7, sep=rng.choice(",,\t"))
    return rng.choice([None, 1 + has_index])


def pandas_frame(nodes, path, rng):
    is_named = rng.random() < 0.5
    names, values = nodes.rows(rng, is_named)
    columns = {"node": names} if is_named else {}
    columns |= {"a": [rng.randint(1, 40) / 4 for _ in names], "c": values}
    has_index, header = rng.random() < 0.5, rng.choice(["names", "names", "numbers", None])
    frame = pandas.DataFrame(columns)
    if header == "numbers":
        frame.columns = range(len(columns))
    options = {"index": has_index, "header": header is not None}
    if rng.random() < 0.2:
        with path.open("wb") as book:
            frame.to_excel(book, engine="openpyxl", **options)
    else:
        frame.to_csv(path, sep=rng.choice(",,\t;"), **options)
    return "c" if header == "names" else len(columns) + has_index


def pandas_row(nodes, path, rng):
    is_named = rng.random() < 0.5
    names, values = nodes.rows(rng, is_named)
    pandas.DataFrame([values], columns=names if is_named else None).to_csv(path, index=rng.random() < 0.5)


def numpy_values(nodes, path, rng):
    values = np.array(nodes.values)
    table, column = rng.choice([(values, None), (values[None], None), (np.c_[values + 1.5, values], 2)])
    if rng.random() < 0.3:
        with path.open("wb") as file:
            np.save(file, table)
        return column
    header = "a c" if column and rng.random() < 0.5 else ""
    np.savetxt(path, table, fmt=rng.choice(["%.18e", "%g"]), delimiter=rng.choice(" ,"), header=header)
    return "c" if header else column


def r_values(nodes, path, rng):
    is_named, is_vector = rng.random() < 0.5, rng.random() < 0.5
    names, values = nodes.rows(rng, is_named)
    rows = [[value] if is_vector else [value, rng.randint(1, 40) / 4] for value in values]
    row_names = [str(name) for name in (names if is_named else range(1, len(names) + 1))]
    has_header, has_row_names = write_as_r(path, rng, ["x"] if is_vector else ["c", "a"], row_names, rows)
    if not has_row_names:
        nodes.values = values
    return None if is_vector else "c" if has_header else 1 + has_row_names


def read(seed, keys):
    """The values, and what the program said of the file."""
    scenario = Path(f"{seed}.toml")
    listed = ", ".join(f"{key} = {value}" for key, value in keys.items())
    scenario.write_text(SCENARIO.format(seed=seed, keys=listed))
    command = ["syncscape", "run", scenario, "--json", "--threads", "1", "--overwrite"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        assert done.returncode == 2, done.stderr
        return None, done.stderr
    with h5py.File(f"{seed}.h5") as result:
        # Values that are all equal are not stored.
        values = np.ravel(result.get("parameter_c", [])).tolist()
    return values, done.stderr if f"{seed}.dat" in done.stderr else ""


def try_file(seed):
    """One of: right, warned (and right), advised (and right once the advice is followed), or a fault."""
    rng = random.Random(seed)
    nodes = random_nodes(rng)
    pandas.DataFrame({"source": nodes.names[:-1], "target": nodes.names[1:]}).to_csv(
        f"{seed}.csv", index=False
    )
    write = rng.choice([pandas_series, pandas_frame, pandas_row, numpy_values, r_values])
    path = Path(f"{seed}.dat")
    column = write(nodes, path, rng)
    keys = {"file": f'"{path}"'} | ({} if column is None else {"column": repr(column)})
    values, said = read(seed, keys)
    if values == nodes.values:
        return "warned" if said else "right"
    for key, value in re.findall(KEYS, said):
        advised, again = read(seed, keys | {key: value})
        further = (read(seed, keys | {key: value, other: own})[0] for other, own in re.findall(KEYS, again))
        if advised == nodes.values or nodes.values in further:
            return "advised"
    return f"seed {seed}, {write.__name__}, {keys}, {nodes}: {values} {said}{path.read_bytes()[:160]}"


class Values(InScratchFolder):
    def test_no_file_is_misread_in_silence_and_nearly_all_need_no_further_key(self):
        outcomes = Counter(map(try_file, range(FILES)))
        counts = {kind: outcomes.pop(kind, 0) for kind in ("right", "warned", "advised")}
        print(counts, file=sys.stderr)
        self.assertFalse(outcomes, "\n" + "\n".join(outcomes))
        self.assertGreaterEqual(counts["right"] + counts["warned"], 0.95 * FILES)

    def test_the_sheet_of_a_workbook_is_chosen_by_a_key(self):
        links = pandas.DataFrame({"source": ["a"], "target": ["b"]})
        links.to_csv("0.csv", index=False)
        with pandas.ExcelWriter("book.xlsx") as book:
            links.to_excel(book, sheet_name="Links")
            pandas.Series({"b": 2.5, "a": 1.5}).to_excel(book, sheet_name="Nodes")
        self.assertIn("sheet = ", read(0, {"file": '"book.xlsx"'})[1])
        self.assertEqual(read(0, {"file": '"book.xlsx"', "sheet": '"Nodes"'})[0], [1.5, 2.5])

    def test_a_doubt_is_not_reported_if_the_network_settles_it(self):
        Path("0.csv").write_text("source,target\na,b\n")
        Path("0.dat").write_text("0\n1.5\n2.75\n")
        self.assertEqual(read(0, {"file": '"0.dat"'}), ([1.5, 2.75], ""))
        said = self.shell("syncscape msf 0.toml --set measure.averaging_time=100 2>&1")
        self.assertIn("header = true", said)


if __name__ == "__main__":
    unittest.main()
