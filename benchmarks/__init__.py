"""Quality and speed, measured beside the peers in one run. See docs/benchmarks.md."""
