"""Network layouts that mean something: drawn fast, scored by Gene Ontology, sent to Cytoscape.

>>> import cytolayout
>>> result = cytolayout.layout("human-ppi-core", "multilevel", seed=0)
>>> x, y = result["TP53"]
"""

from cytolayout.layouts import Layout
from cytolayout.layouts.strategy import version as _version
from cytolayout.networks import Network
from cytolayout.runtime.errors import CytolayoutError
from cytolayout.runtime.notebook import show_notices_in_notebook as _show_notices

from .api.atlas import atlas
from .api.cytoscape import pull, push, undo_push
from .api.hive_figures import diff, panel
from .api.layout import conditions, draw, kcore, layout, overview
from .api.reading import load, read
from .api.saving import save
from .api.scoring import evaluate, explain
from .api.studies import compare, tune
from .moved_modules import keep_old_paths

keep_old_paths()
_show_notices()

__version__ = _version()
__all__ = [
    "CytolayoutError",
    "Layout",
    "Network",
    "atlas",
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
