"""Writing the files that Cytoscape opens: CX2, XGMML and Cytoscape.js JSON."""
