"""Random networks, written by the libraries that users have, must be read rightly or else not in silence."""

import json
import os
import random
import re
import subprocess
import sys
import unittest
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import networkx as nx
import numpy as np
import openpyxl
import scipy.io
from network_writers import WRITERS
from scratch import InScratchFolder

FILES = int(os.environ.get("SYNCSCAPE_TABLE_FILES", "1200"))
WORDS = "MT FEF LIP V1 V2 V4 7a cod seal krill Bern Chur Genève AVAL AVAR p53 x y hub Oslo".split()
KEYS = r'network\.\w+ = [\w"]+(?: and network\.\w+ = [\w"]+)*'


def random_graph(rng):
    """Signed, and often with isolated nodes."""
    size = rng.randint(2, 30)
    names = rng.choice(
        [
            list(range(size)),
            list(range(1, size + 1)),
            rng.sample(range(100), size),
            rng.sample(WORDS + [f"n{k}" for k in range(10)], size),
            [f"Area {k}" for k in range(size)],
            [(k // 4, k % 4) for k in range(size)],
        ]
    )
    weight = rng.choice(
        [
            lambda: 1,
            lambda: rng.choice([-2, -1, 1, 2, 3, 5]),
            lambda: rng.choice([-1, 1]) * rng.randint(1, 24) / 8,
        ]
    )
    graph = rng.choice([nx.Graph, nx.DiGraph])()
    graph.add_nodes_from(names)
    if rng.random() < 0.1:
        nx.add_path(graph, names)
    for _ in range(rng.randint(1, 3 * size) if not graph.edges else 0):
        graph.add_edge(*rng.sample(names, 2))
    for *_, attributes in graph.edges(data=True):
        attributes["weight"] = weight()
    return graph


def read(path, settings):
    """The links as a matrix whose rows are the sources, the names of the nodes, and what the program said."""
    saved = path.with_suffix(".mtx")
    command = ["syncscape", "network", path, "--json", "--threads", "1", "--overwrite", "-o", saved]
    command += [word for setting in settings for word in ("--set", setting)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        assert done.returncode == 2, done.stderr
        return None, None, done.stderr
    matrix = scipy.io.mmread(saved).toarray().T
    labels = json.loads(done.stdout)["points"][0]["network"].get("labels")
    return matrix, labels or [str(k) for k in range(len(matrix))], done.stderr


def is_right(graph, written, matrix, labels):
    if matrix is None:
        return False
    nodes = [node for node in graph if written.has_isolated or graph.degree(node) > 0]
    if not written.is_matrix:
        if sorted(labels) != sorted(map(str, nodes)):
            return False
        nodes.sort(key=lambda node: labels.index(str(node)))
    return np.array_equal(
        matrix, nx.to_numpy_array(graph, nodes, weight="weight" if written.has_weights else None)
    )


def try_file(seed):
    """One of: right, warned (and right), advised (and right once the advice is followed), or a fault."""
    rng = random.Random(seed)
    graph = random_graph(rng)
    write = rng.choice(WRITERS)
    path = Path(f"{seed}.dat")
    written = write(graph, path, rng)
    directed = f"network.directed={str(graph.is_directed()).lower()}"
    settings = [] if written.states_direction else ["network.rows=source" if written.is_matrix else directed]
    matrix, labels, said = read(path, settings)
    choices = re.findall(KEYS, said) if "could be" in said else []
    if is_right(graph, written, matrix, labels):
        return "warned" if choices else "right"
    for _ in range(2):
        for choice in choices:
            keys = choice.replace(" = ", "=").split(" and ")
            *network, again = read(path, settings + keys)
            if is_right(graph, written, *network):
                return "advised"
            if "could be" in again:
                choices = [f"{choice} and {more}" for more in re.findall(KEYS, again)]
    return f"{'refused' if matrix is None else 'misread'}: seed {seed}, {write.__name__}: {said}{path.read_bytes()[:160]}"


class Tables(InScratchFolder):
    def test_no_file_is_misread_in_silence_and_nearly_all_need_no_key(self):
        with ThreadPoolExecutor(2) as pool:
            outcomes = Counter(pool.map(try_file, range(FILES)))
        counts = {kind: outcomes.pop(kind, 0) for kind in ("right", "warned", "advised")}
        print(counts, file=sys.stderr)
        self.assertFalse(outcomes, "\n" + "\n".join(outcomes))
        self.assertGreaterEqual(counts["right"] + counts["warned"], 0.95 * FILES)

    def test_a_title_and_a_footnote_may_begin_left_of_a_matrix(self):
        book = openpyxl.Workbook()
        rows = [["Table 1"], [], [None, None, "a", "b"], [None, "a", 0, 2], [None, "b", 3, 0], ["Data: ours"]]
        for row in rows:
            book.active.append(row)
        book.save("book.xlsx")
        matrix, labels, said = read(Path("book.xlsx"), ["network.rows=source"])
        self.assertEqual((matrix.tolist(), labels, said), ([[0, 2], [3, 0]], ["a", "b"], ""))

    def test_links_in_a_matlab_file_get_advice_that_works(self):
        links = np.array([[1, 2], [2, 3], [1, 3]])
        scipy.io.savemat("links.mat", {"links": links})
        self.assertIn("as .npy", read(Path("links.mat"), [])[2])
        np.save("links.npy", links)
        self.assertEqual(read(Path("links.npy"), [])[0].tolist(), [[0, 1, 1], [0, 0, 1], [0, 0, 0]])


if __name__ == "__main__":
    unittest.main()
