"""The app in Cytoscape Desktop's Layout menu: its jar, installing it, and the requests that it sends."""
