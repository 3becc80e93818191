"""The running Cytoscape Desktop: push, pull and undo."""
