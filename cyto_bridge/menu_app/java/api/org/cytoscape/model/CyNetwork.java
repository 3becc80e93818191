package org.cytoscape.model;

public interface CyNetwork extends CyIdentifiable {}
