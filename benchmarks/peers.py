"""The peers, at their defaults, on the simple graph. Converting the input is kept out of their time."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import igraph

from cytolayout import Network
from cytolayout.layouts.baselines import run_sfdp, sfdp_input, simple_edges


def prepared_sfdp(network: Network) -> Callable[[], Any]:
    return partial(run_sfdp, sfdp_input(network.node_count, simple_edges(network), 0))


def prepared_igraph_fr(network: Network) -> Callable[[], Any]:
    return igraph.Graph(network.node_count, simple_edges(network)).layout_fruchterman_reingold
