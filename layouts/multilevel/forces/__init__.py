"""The forces between nodes, and moving nodes under them."""
