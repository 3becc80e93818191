"""A small network with the kinds of column that users measure."""

import networkx as nx
import numpy as np


def measured_graph(count=40, seed=1):
    """It has two guilds, so that every strategy can draw it."""
    rng = np.random.default_rng(seed)
    graph = nx.bipartite.random_graph(count // 2, count // 2, 6 / count, seed=seed)
    graph = nx.relabel_nodes(graph.subgraph(max(nx.connected_components(graph), key=len)), "G{}".format)
    for number, (name, node) in enumerate(graph.nodes(data=True)):
        node.update(
            symbol=f"sym{name[1:]}",
            early=round(float(rng.normal()), 3),
            late=round(float(rng.normal()), 3),
            padj=float(f"{10 ** -rng.uniform(0, 6):.3g}"),
            place=["nucleus", "cytosol", "membrane"][number % 3],
            essential=bool(number % 2),
            kinase=bool(number % 5 == 0),
        )
    del graph.nodes[next(iter(graph))]["early"]
    for number, (_, _, edge) in enumerate(graph.edges(data=True)):
        edge.update(r=round(float(rng.uniform(-1, 1)), 3), evidence=1 + number % 7, kind=["pp", "pd"][number % 3 == 0])
    return graph


EVERY_CHANNEL = {
    "node_colour": "early",
    "node_radius": "degree",
    "node_shape": "place",
    "node_border": "padj < 0.01",
    "node_opacity": "padj",
    "edge_colour": "r",
    "edge_width": "evidence",
    "edge_dash": "kind",
    "edge_arrow": "kind == 'pd'",
    "edge_opacity": "r",
}
