"""The public functions. Each imports its heavy libraries when called, so that starting up stays quick."""
