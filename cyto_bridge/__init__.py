"""All that is Cytoscape: its files, the running Desktop, and the service for Cytoscape Web."""
