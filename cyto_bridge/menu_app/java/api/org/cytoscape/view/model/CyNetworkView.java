package org.cytoscape.view.model;

import java.util.Collection;
import org.cytoscape.model.CyNetwork;
import org.cytoscape.model.CyNode;

public interface CyNetworkView extends View<CyNetwork> {
    Collection<View<CyNode>> getNodeViews();
    void fitContent();
}
