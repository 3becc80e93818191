"""The pieces from which the k-core plots are put together."""
