"""Network layouts that mean something: drawn fast, scored by Gene Ontology, sent to Cytoscape.

>>> import cytolayout
>>> result = cytolayout.layout("human-ppi-core", "multilevel", seed=0)
>>> x, y = result["TP53"]
"""

from cytolayout.layouts import Layout
from cytolayout.layouts.strategy import version as _version
from cytolayout.networks import CytolayoutError, Network

from .api import conditions, draw, evaluate, kcore, layout, overview
from .cytoscape import pull, push, undo_push
from .hive_figures import diff, panel
from .notebook import notebook_html as _notebook_html
from .reading import load, read
from .saving import save
from .studies import compare, explain, tune

# Attached here, since layouts/ may not import drawing/.
Layout._repr_html_ = _notebook_html  # type: ignore[attr-defined]

__version__ = _version()
__all__ = [
    "CytolayoutError",
    "Layout",
    "Network",
    "compare",
    "conditions",
    "diff",
    "draw",
    "evaluate",
    "explain",
    "kcore",
    "layout",
    "load",
    "overview",
    "panel",
    "pull",
    "push",
    "read",
    "save",
    "tune",
    "undo_push",
]
