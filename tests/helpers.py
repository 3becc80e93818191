"""Small inputs and plain, slow measurements that several test modules share."""

import numpy as np
from hypothesis import strategies as st
from scipy.spatial.distance import pdist

from cytolayout import Network

ROOT_TERM = "GO:0008150"


@st.composite
def networks(draw, max_nodes=25):
    """Any small network: with loops, parallel edges and isolated nodes."""
    count = draw(st.integers(1, max_nodes))
    edges = draw(st.lists(st.tuples(st.integers(0, count - 1), st.integers(0, count - 1)), max_size=3 * count))
    return Network.from_edges(edges, nodes=range(count))


def length(layout, source, target):
    return float(np.hypot(*np.subtract(layout[source], layout[target])))


def edge_lengths(layout):
    network = layout.network
    edges = network.distinct_edges()
    return np.hypot(*(layout.xy[network.sources[edges]] - layout.xy[network.targets[edges]]).T)


def squares_overlap(xy, size=35):
    return len(xy) > 1 and pdist(np.array(xy), "chebyshev").min() < size


def edge_list(network):
    return list(zip(network.names[network.sources], network.names[network.targets], strict=True))


def obo(**terms):
    """An ontology from ``name="extra lines"``. A term with no is_a of its own is a child of the root."""
    stanzas = [f"[Term]\nid: {ROOT_TERM}\nname: root\nnamespace: biological_process"]
    for name, lines in terms.items():
        if "is_a" not in lines and "is_obsolete" not in lines:
            lines += f"\nis_a: {ROOT_TERM} ! root"
        namespace = "" if "namespace" in lines else "namespace: biological_process\n"
        stanzas.append(f"[Term]\nid: {name}\nname: {name}\n{namespace}{lines.strip()}")
    return "format-version: 1.2\ndata-version: releases/2020-02-03\n\n" + "\n\n".join(stanzas) + "\n"


def gaf(*rows):
    """Annotations from ``"gene term [evidence [qualifier [synonyms]]]"``."""
    lines = ["!gaf-version: 2.1"]
    for row in rows:
        words = row.split()
        gene, term, evidence, qualifier, synonyms = [*words, *["IDA", "", ""][len(words) - 2 :]]
        cells = ["DB", f"id-{gene}", gene, qualifier.strip("-"), term, "PMID:1", evidence, "", "P", "", synonyms]
        lines.append("\t".join([*cells, "protein", "taxon:1", "20200101", "DB", "", ""]))
    return "\n".join(lines) + "\n"
