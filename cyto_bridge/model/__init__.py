"""A layout in Cytoscape's terms, which its files, Desktop and Web all take."""
