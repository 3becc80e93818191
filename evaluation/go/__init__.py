"""The Gene Ontology: reading it, the similarity of genes, and enrichment."""
