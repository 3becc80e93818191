"""One network, written in many shapes, must come back."""

import csv
import io
import zipfile

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest

import cytolayout

from support.helpers import edge_list

NAMES = {
    "symbols": lambda n: f"{'ABCDEFGHKLMN'[n % 12]}{'RSTP'[n % 4]}K{n}",
    "numbered genes": lambda n: f"Gene{n + 1}",
    "Entrez": lambda n: str(1000 + 37 * n),
    "Ensembl": lambda n: f"ENSG{n * 911:011}",
    "species": lambda n: (
        f"{('Apis', 'Bombus (Psithyrus)', 'Salvia')[n % 3]} {'abcdefghij'[n % 10] * 3}us{'x' * (n // 10)}"
    ),
}
TYPES = (("pp", "pd"), ("activates", "in-complex-with", "inhibits"), ("red", "blue", "green"))


def edge_rows(graph, rng):
    types = TYPES[rng.integers(len(TYPES))]
    edges = [edge[:: rng.choice([1, -1])] for edge in graph.edges]
    return [(a, b, rng.choice(types), graph.edges[a, b]["weight"]) for a, b in edges]


def matrix_rows(graph, corner=None):
    rows = [[name, *row] for name, row in zip(graph, nx.to_numpy_array(graph).tolist(), strict=True)]
    return [[*graph] if corner is None else [corner, *graph], *rows]


def columns(order, header=None):
    """Columns by their letters: the ends a and b, the type t, a weight w, a row number n and a flag f."""

    def rows(graph, rng):
        edges = enumerate(edge_rows(graph, rng), 1)
        records = [{"a": a, "b": b, "t": t, "w": w, "n": n, "f": n % 3 == 0} for n, (a, b, t, w) in edges]
        return [*([header] if header else []), *([record[letter] for letter in order] for record in records)]

    return rows


def exported(graph, rng):
    edges = enumerate(edge_rows(graph, rng), 200)
    header = ["SUID", "EdgeBetweenness", "interaction", "name", "selected", "shared name"]
    return [header, *([n, w, t, f"{a} ({t}) {b}", "false", f"{a} ({t}) {b}"] for n, (a, b, t, w) in edges)]


SHAPES = {
    "two columns": columns("ab"),
    "with weights": columns("abw"),
    "the type between": columns("atb"),
    "the type between, and a weight": columns("atbw"),
    "the type between, with odd headings": columns("atbw", ["upstream", "how", "downstream", "r"]),
    "the weight between": columns("awb"),
    "the ends last": columns("wftab", ["r", "kept", "how", "left", "right"]),
    "row numbers": columns("nabw"),
    "row numbers under a heading": columns("nabw", ["k", "left", "right", "r"]),
    "pandas' index": columns("nabw", ["", "left", "right", "r"]),
    "R's short header": columns("nabw", ["left", "right", "r"]),
    "named ends, backwards": columns("wbta", ["r", "target", "how", "source"]),
    "Cytoscape's export": exported,
    "a matrix": lambda graph, _: matrix_rows(graph, ""),
    "a matrix with a corner": lambda graph, _: matrix_rows(graph, "gene"),
    "a matrix with a hash": lambda graph, _: matrix_rows(graph, "#OTU ID"),
    "R's matrix": lambda graph, _: matrix_rows(graph),
    "a matrix without row names": lambda graph, _: [row[-len(graph) :] for row in matrix_rows(graph)],
    "a matrix with notes": lambda graph, _: [
        [*row, "seen twice" if n else "Notes"] for n, row in enumerate(matrix_rows(graph, "gene"))
    ],
}


def as_text(rows, delimiter, quoting=csv.QUOTE_MINIMAL):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, quoting=quoting).writerows(rows)
    return text.getvalue().encode()


def as_workbook(rows):
    workbook, content = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        workbook.active.append([str(cell) if isinstance(cell, str) else cell for cell in row])
    workbook.save(content)
    return content.getvalue()


def as_zip(rows):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("README.txt", "About\tthis")
        archive.writestr("download/network.txt", as_text(rows, "\t"))
    return content.getvalue()


FILES = (
    lambda rows: as_text(rows, "\t"),
    lambda rows: as_text(rows, ","),
    lambda rows: as_text(rows, ";", csv.QUOTE_NONNUMERIC),
    as_workbook,
    as_zip,
)


def random_network(rng, name):
    count = int(rng.integers(6, 30))
    graph = nx.gnm_random_graph(count, int(count * rng.uniform(1.2, 2.4)), seed=int(rng.integers(10**6)))
    graph.remove_nodes_from(list(nx.isolates(graph)))
    nx.set_edge_attributes(graph, {edge: round(rng.uniform(0.05, 0.95), 3) for edge in graph.edges}, "weight")
    return nx.relabel_nodes(graph, name)


def assert_same(network, graph):
    assert sorted(network.names) == sorted(graph)
    assert sorted(map(sorted, edge_list(network))) == sorted(map(sorted, graph.edges))


@pytest.mark.parametrize("names", NAMES)
@pytest.mark.parametrize("shape", SHAPES)
def test_a_network_comes_back_from_every_shape_of_table(write, shape, names):
    rng = np.random.default_rng([list(SHAPES).index(shape), list(NAMES).index(names)])
    for place in rng.permutation(len(FILES))[:2]:
        graph = random_network(rng, NAMES[names])
        assert_same(cytolayout.read(write("network", FILES[place](SHAPES[shape](graph, rng)))), graph)


@pytest.mark.parametrize("names", NAMES)
def test_a_network_comes_back_from_parquet_and_gmt(write, names):
    rng = np.random.default_rng(list(NAMES).index(names))
    graph = random_network(rng, NAMES[names])
    frame = pd.DataFrame(columns("watb")(graph, rng), columns=["r", "left", "how", "right"])
    frame.sample(frac=1, random_state=0).to_parquet("network.bin")
    network = cytolayout.read("network.bin")
    assert_same(network, graph)
    assert sorted(network.edge_columns["r"]) == sorted(frame.r)
    later = {node: [other for other in graph[node] if other > node] for node in graph}
    sets = [[node, "na", *others] for node, others in later.items() if others]
    for name in ("sets.gmt", "sets.txt"):
        assert_same(cytolayout.read(write(name, as_text(sets, "\t"))), graph)
