"""Compiled kernels, and the threads and processes that share work."""
