"""``python -m cytolayout.precompile`` compiles every kernel. The first run starts it; so can whoever builds an image.

The tests fail if Python calls a kernel with types that are not listed here.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator
from importlib import import_module
from typing import Any

from numba import boolean, float32, float64, int32, int64, types, uint8, uint32, uint64

from cytolayout.layouts.multilevel.forces.gravity import Pulls
from cytolayout.layouts.multilevel.forces.motion import Nodes, State
from cytolayout.layouts.multilevel.forces.repulsion import Tree
from cytolayout.runtime.collector import collect_less_often
from cytolayout.runtime.parallel.kernel_cache import folder_for
from cytolayout.runtime.parallel.kernels import kernel
from cytolayout.runtime.parallel.precompiling import compile_all

# Contiguous arrays of one dimension, and of more.
I32, I64, U32, F32, F64 = (item[::1] for item in (int32, int64, uint32, float32, float64))
F32_2D, F64_2D, F32_3D = float32[:, ::1], float64[:, ::1], float32[:, :, ::1]
BYTES = types.Array(uint8, 1, "C", readonly=True)

RANGE, EDGES, GRAPH = (int64, int64), (I64, I32), (I64, I32, F32)
ROWS = types.Tuple(GRAPH)
TREE = types.NamedTuple((F32, float32, I64, I32, I32, F32_2D, F32_2D, F32_2D), Tree)
PULLS = types.NamedTuple((I32, float64, float64, float64, F32_2D, F32), Pulls)
NODES = types.NamedTuple((F32_2D, F32_2D, F32, F32_2D, float32, float32), Nodes)
STATE = types.NamedTuple((*GRAPH, I64, TREE, PULLS, NODES), State)
GENE_PAIRS = (*RANGE, I32, I32, I64, I32, I64, I32, F64)

_MULTILEVEL, _ALGORITHMS = "layouts.multilevel", "networks.algorithms"
# The default layout compiles what it needs at the same time, in the order of need. So its two long stretches of
# kernels, the forces and the finish, are taken from their far ends, and the two processes meet within each.
KERNELS = (
    (f"{_MULTILEVEL}.forces.motion._move", (*RANGE, STATE, float32)),
    (f"{_MULTILEVEL}.forces.repulsion.push_leaves", (*RANGE, TREE)),
    (f"{_MULTILEVEL}.forces.springs.sum_springs", (*RANGE, *GRAPH, F32_2D, F32_2D)),
    (f"{_MULTILEVEL}.forces.gravity.find_centres", (PULLS, F32_2D, F32)),
    (f"{_MULTILEVEL}.forces.repulsion.measure_cells", (TREE, F32_2D)),
    ("scene.crossings._count_crossings", (*RANGE, F64_2D, F64)),
    (f"{_MULTILEVEL}.forces.springs._lengths", (*RANGE, *EDGES, F32_2D, F32)),
    (f"{_MULTILEVEL}.finish.overlaps._settle", (F64_2D, float64)),
    (f"{_MULTILEVEL}.finish.overlaps._shift_nodes", (F32_2D, U32, F32_2D)),
    (f"{_MULTILEVEL}.finish.overlaps._collide", (*RANGE, U32, F32_2D, float64, F32_2D)),
    (f"{_MULTILEVEL}.finish.overlaps._bucketed", (F32_2D, float64)),
    (f"{_MULTILEVEL}.finish.packing._widths", (F64_2D, F64, F64)),
    (f"{_MULTILEVEL}.refine.forces.attract", (*RANGE, *GRAPH, F32_2D, F32_2D)),
    (f"{_MULTILEVEL}.refine.forces.repel", (*RANGE, TREE, F32, float32, F32_2D)),
    (f"{_MULTILEVEL}.refine.kin._keep_best", (*RANGE, ROWS, ROWS, ROWS, F32_2D, boolean)),
    # What other options and commands need, the most likely first.
    (f"{_MULTILEVEL}.finish.node_sizes._place_discs", (F64_2D, F64, I64, int64, float64, int64)),
    ("drawing.figure.edge_raster._draw_rows", (*RANGE, F32_3D, F32_2D, F32, F32_3D, uint8[:, :, ::1])),
    (f"{_MULTILEVEL}.forces.motion._measure_tree", (STATE, int64)),
    (f"{_MULTILEVEL}.forces.motion._sum_forces", (STATE, int64)),
    ("evaluation.go.similarity._combined", (*GENE_PAIRS, F64, int64, int64, F64)),
    ("evaluation.go.similarity_table._keep_largest", (I64, I64, F32_2D, F32_2D)),
    ("evaluation.metrics.uncertainty._resampled_scores", (*RANGE, F64, I64, I64, F64, F64)),
    ("evaluation.metrics.readability._sum_ratios", (*RANGE, I64, *EDGES, F64_2D, F64_2D)),
    (f"{_ALGORITHMS}.distances.hop_totals", (*EDGES, I64)),
    (f"{_ALGORITHMS}.distances.hops_from", (*EDGES, int64)),
    ("layouts.kcore.parts.angles._pack", (F64_2D, F64_2D, float64, F64, F64, F64)),
    (f"{_MULTILEVEL}.finish.rescale._approach_lengths", (*RANGE, *GRAPH, F32, F32_2D, float32, F32_2D, F32_2D)),
    (f"{_MULTILEVEL}.coarsening._match_lightest", (*EDGES, F64, I64)),
    (f"{_MULTILEVEL}.coarsening._match_siblings", (*EDGES, I64, I64)),
    ("evaluation.go.similarity._shared_information", (*GENE_PAIRS, F64)),
    ("evaluation.go.similarity._between_terms", (int32, int32, I64, I32, F64, F64, int64)),
    ("networks.readers.tables.cell_scan._number_cells", (BYTES, int64, I64, I32, uint64[:, ::1])),
    # The default layout's others, which it has compiled by now if that is what the first run drew.
    (f"{_ALGORITHMS}.triangles._sum_at_larger_ends", (*RANGE, int64, *GRAPH, F32)),
    (f"{_ALGORITHMS}.triangles._copy_to_other_ends", GRAPH),
    (f"{_ALGORITHMS}.louvain._move_nodes", (*GRAPH, F64, float64, I32, float64, I32, F64_2D, I32, boolean[::1])),
    (f"{_ALGORITHMS}.louvain._absorb_loners", (*GRAPH, I32, I64)),
    (f"{_ALGORITHMS}.contraction._by_group", (I64, I32, int64)),
    (f"{_ALGORITHMS}.contraction._merge_rows", (*RANGE, *GRAPH, I32, I32, I64, I64, I64, I32, F32)),
    (f"{_ALGORITHMS}.contraction._close_up", (*RANGE, *GRAPH, *GRAPH)),
    (f"{_MULTILEVEL}.coarsening._join_strongest", (*GRAPH, F32, I64, I32)),
    (f"{_MULTILEVEL}.forces.springs._tensions", (*RANGE, *GRAPH, F32_2D, F64)),
    (f"{_MULTILEVEL}.forces.hilbert.bounds", (F32_2D,)),
    (f"{_MULTILEVEL}.forces.hilbert.sort_along_curve", (F32_2D, I32)),
    (f"{_MULTILEVEL}.forces.repulsion.sort_bodies", (TREE, F32_2D)),
    (f"{_MULTILEVEL}.forces.motion._rounds", (STATE, int64, F32)),
)


def listed_kernels() -> Iterator[tuple[Any, tuple[Any, ...]]]:
    for path, argument_types in KERNELS:
        module, _, name = path.rpartition(".")
        yield getattr(import_module(f"cytolayout.{module}"), name), argument_types


if __name__ == "__main__":
    collect_less_often()
    if (folder := folder_for(kernel)) is None:
        sys.exit("No folder for compiled code can be written to. Set NUMBA_CACHE_DIR to one.")
    compile_all(listed_kernels(), folder)
