"""The workbench: a page at ``/`` of ``cytolayout serve`` for those who do not write code. See docs/workbench.md."""
