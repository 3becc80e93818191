"""A study's report page and the charts."""
