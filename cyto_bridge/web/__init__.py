"""The layout service for Cytoscape Web. See docs/cytoscape.md."""
