package org.cytoscape.view.model;

import org.cytoscape.model.CyIdentifiable;

public interface View<M> extends CyIdentifiable {
    M getModel();
}
