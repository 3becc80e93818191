"""A hive plot from a network in memory to a PNG, beside hiveplotlib, at one size and resolution."""

from __future__ import annotations

import io
import sys
import tempfile
import warnings
from dataclasses import replace
from pathlib import Path

import cytolayout

from .common import Targets, median_seconds, print_table, reference

INCHES, DPI = 8, 300


def run(targets: Targets) -> None:
    e_coli = cytolayout.read(reference("data/hive/E_coli_TF.dot"), directed=True)
    menche = cytolayout.read(reference("data/human/menche-2015.tsv"))
    rows = []
    for name, network, least in (("E. coli", e_coli, 1), ("menche-2015", menche, 3)):
        ours, theirs = _ours(network), _hiveplotlib(network)
        rows.append([name, ours, theirs, f"{theirs / ours:.1f}"])
        targets.at_least(f"{name}: hiveplotlib's time over ours", theirs / ours, least)
    print_table(["Network", "cytolayout (s)", "hiveplotlib (s)", "Ratio"], rows)


def _ours(network: cytolayout.Network) -> float:
    with tempfile.TemporaryDirectory() as folder:

        def plot() -> None:
            layout = cytolayout.layout(replace(network), "hive", log=False)
            cytolayout.save(layout, Path(folder, "hive.png"), size=INCHES, dpi=DPI)

        plot()
        return median_seconds(plot)


def _hiveplotlib(network: cytolayout.Network) -> float:
    """It is handed each node's axis and value, so computing the measures counts against us alone."""
    try:
        from hiveplotlib import Edges, HivePlot, NodeCollection
    except ImportError:
        sys.exit("This part needs hiveplotlib: pip install hiveplotlib")
    import matplotlib.pyplot as plt
    import numpy as np

    nodes = cytolayout.layout(network, "hive").to_frame().assign(unique_id=range(network.node_count))
    ends = np.column_stack([network.sources, network.targets])

    def plot() -> None:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            hive = HivePlot(
                NodeCollection(nodes, "unique_id"),
                Edges(ends),
                partition_variable="axis",
                sorting_variables="value",
                repeat_axes=True,
            )
            figure, _ = hive.plot(figsize=(INCHES, INCHES))
            figure.savefig(io.BytesIO(), format="png", dpi=DPI)
            plt.close(figure)

    plot()
    return median_seconds(plot)
