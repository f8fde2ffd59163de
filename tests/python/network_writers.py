"""Writes a network as NetworkX, pandas, NumPy, SciPy and R do, with their usual options.

Each writer takes a graph, a path and a random generator for its options. It returns how to compare the result.
"""

import bz2
import gzip
import json
import lzma
import zipfile
from dataclasses import dataclass

import h5py
import networkx as nx
import numpy as np
import pandas
import scipy.io
import scipy.sparse

WRITERS = []


@dataclass
class Written:
    is_matrix: bool = False  # then its rows are the sources, and its nodes are known by their order
    has_weights: bool = True
    has_isolated: bool = True
    states_direction: bool = False


EDGES = Written(has_isolated=False)
MATRIX = Written(is_matrix=True)


def writer(function):
    WRITERS.append(function)
    return function


def is_numbered(graph):
    return all(isinstance(node, int) for node in graph)


def delimiter(graph, random):
    has_spaces = any(" " in str(node) and not isinstance(node, tuple) for node in graph)
    return random.choice([",", "\t"] if has_spaces else [" ", " ", ",", "\t"])


def edge_frame(graph, random):
    """With or without weights, and with any of the usual names for its columns."""
    columns = random.choice([2, 3, 3])
    names = random.choice(
        [
            ["source", "target", "weight"],
            ["from", "to", "weight"],
            ["u", "v", "weight"],
            ["i", "j", "w"],
            ["gene1", "gene2", "weight"],
            ["left", "right", "weight"],
            [0, 1, 2],
        ]
    )
    rows = [link[:columns] for link in graph.edges(data="weight")]
    return pandas.DataFrame(rows, columns=names[:columns]), Written(
        has_weights=columns == 3, has_isolated=False
    )


def dense(graph):
    whole = all(isinstance(weight, int) for *_, weight in graph.edges(data="weight"))
    return nx.to_numpy_array(graph, dtype=int if whole else float)


@writer
def networkx_edgelist(graph, path, random):
    data = random.choice([True, False, ["weight"]])
    nx.write_edgelist(graph, path, data=data, delimiter=delimiter(graph, random))
    return Written(has_weights=bool(data), has_isolated=False)


@writer
def networkx_packed_edgelist(graph, path, random):
    with random.choice([gzip, bz2, lzma]).open(path, "wb") as packed:
        nx.write_weighted_edgelist(graph, packed, delimiter=delimiter(graph, random))
    return EDGES


@writer
def networkx_adjlist(graph, path, random):
    is_multiline = random.random() < 0.5
    write = nx.write_multiline_adjlist if is_multiline else nx.write_adjlist
    write(graph, path, delimiter=delimiter(graph, random))
    return Written(has_weights=is_multiline)


@writer
def networkx_named_format(graph, path, random):
    def write_json(graph, path):
        path.write_text(json.dumps(nx.node_link_data(graph), indent=random.choice([None, 2])))

    write = random.choice([nx.write_gml, nx.write_graphml, nx.write_gexf, nx.write_pajek, write_json])
    write(nx.relabel_nodes(graph, str), path)
    return Written(states_direction=True)


@writer
def pandas_edges(graph, path, random):
    frame, written = edge_frame(graph, random)
    options = {"index": random.random() < 0.5, "header": random.random() < 0.7}
    frame.to_csv(path, sep=random.choice([",", ",", "\t", ";", " "]), **options)
    return written


@writer
def pandas_matrix(graph, path, random):
    names = list(map(str, graph)) if random.random() < 0.7 else None
    matrix = dense(graph)
    is_boolean = random.random() < 0.15
    frame = pandas.DataFrame(matrix != 0 if is_boolean else matrix, index=names, columns=names)
    if not is_boolean and random.random() < 0.15:
        frame = frame.mask(np.eye(len(graph), dtype=bool))
    options = {"index": random.random() < 0.6, "header": random.random() < 0.6}
    frame.to_csv(path, sep=random.choice([",", ",", "\t"]), na_rep=random.choice(["", "NaN"]), **options)
    return Written(is_matrix=True, has_weights=not is_boolean)


@writer
def pandas_workbook(graph, path, random):
    frame, written = edge_frame(graph, random)
    is_matrix = random.random() < 0.5
    if is_matrix:
        frame = pandas.DataFrame(dense(graph), index=list(map(str, graph)), columns=list(map(str, graph)))
    with path.open("wb") as book:
        frame.astype({name: str for name in frame if frame[name].dtype == object}).to_excel(
            book, engine="openpyxl", index=is_matrix or random.random() < 0.5
        )
    return MATRIX if is_matrix else written


@writer
def numpy_text(graph, path, random):
    options = {"fmt": random.choice(["%.18e", "%g", "%.4f"]), "delimiter": random.choice([" ", ",", "\t"])}
    if is_numbered(graph) and random.random() < 0.5:
        header = random.choice(["", "source target weight"])
        np.savetxt(path, list(graph.edges(data="weight")), header=header, **options)
        return EDGES
    np.savetxt(path, dense(graph), **options)
    return MATRIX


@writer
def numpy_links(graph, path, random):
    if not is_numbered(graph):
        return binary_matrix(graph, path, random)
    width = random.choice([2, 3])
    links = np.array(list(graph.edges(data="weight")))[:, :width]
    with path.open("wb") as file:
        random.choice([np.save, np.savez])(file, links)
    return Written(has_weights=width == 3, has_isolated=False)


@writer
def binary_matrix(graph, path, random):
    matrix = dense(graph)
    sparse = scipy.sparse.coo_matrix(matrix).asformat(random.choice(["csr", "csc", "coo", "bsr", "dia"]))

    def write_hdf5(file):
        with h5py.File(file, "w") as stored:
            stored.create_dataset("net/weights", data=matrix, compression=random.choice([None, "gzip"]))
            stored["net/degrees"] = matrix.sum(axis=0)

    def write_zip(file):
        with (
            zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as packed,
            packed.open("data/é.npy", "w") as one,
        ):
            np.save(one, matrix)

    writes = [
        lambda file: np.save(file, np.asfortranarray(matrix)),
        lambda file: np.savez_compressed(file, weights=matrix, degrees=matrix.sum(axis=0)),
        lambda file: scipy.sparse.save_npz(file, sparse),
        lambda file: scipy.io.mmwrite(file, sparse),
        lambda file: scipy.io.savemat(
            file, {"A": random.choice([matrix, sparse])}, format=random.choice("45")
        ),
        write_hdf5,
        write_zip,
    ]
    with path.open("w+b") as file:
        random.choice(writes)(file)
    return MATRIX


def write_as_r(path, random, columns, row_names, rows):
    """The layouts of write.table, write.csv and write.csv2. Returns whether it has a header, and row names."""
    separator, has_corner = random.choice([(" ", False), ("\t", False), (",", True), (";", True)])
    has_spaces = any(" " in str(cell) or "," in str(cell) for row in [row_names, *rows] for cell in row)
    quotes = has_spaces or random.random() < 0.7
    has_row_names = random.random() < 0.7
    has_header = has_corner or random.random() < 0.8

    def cell(value):
        if isinstance(value, str):
            return f'"{value}"' if quotes else value
        return f"{value:.15g}".replace(".", "," if separator == ";" else ".")

    lines = [[""] * (has_row_names and has_corner) + columns] * has_header
    lines += [[name] * has_row_names + list(row) for name, row in zip(row_names, rows, strict=True)]
    path.write_text("".join(separator.join(map(cell, line)) + "\n" for line in lines))
    return has_header, has_row_names


@writer
def r_edges(graph, path, random):
    width = random.choice([2, 3, 3])
    links = graph.edges(data="weight")
    rows = [
        [end if is_numbered(graph) else str(end) for end in (u, v)] + [w] * (width - 2) for u, v, w in links
    ]
    columns = random.choice([["from", "to", "weight"], ["V1", "V2", "V3"], ["X1", "X2", "X3"]])[:width]
    write_as_r(path, random, columns, [str(k + 1) for k in range(len(rows))], rows)
    return Written(has_weights=width == 3, has_isolated=False)


@writer
def r_matrix(graph, path, random):
    names = [str(node) for node in graph]
    changed = [
        "X" * (not name[0].isalpha()) + "".join(c if c.isalnum() else "." for c in name) for name in names
    ]
    numbers = [str(k + 1) for k in range(len(graph))]
    columns, rows = random.choice([(names, names), (changed, names), (["V" + k for k in numbers], numbers)])
    write_as_r(path, random, columns, rows, dense(graph).tolist())
    return MATRIX
