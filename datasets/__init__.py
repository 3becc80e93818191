"""The catalogue of example data."""

from .catalogue import CATALOGUE, DEMO_ANNOTATIONS, DEMO_ONTOLOGY, Dataset, suite_members

__all__ = ["CATALOGUE", "DEMO_ANNOTATIONS", "DEMO_ONTOLOGY", "Dataset", "suite_members"]
