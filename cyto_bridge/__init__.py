"""All that is Cytoscape: the running Desktop, and the files that it opens."""
