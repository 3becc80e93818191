package org.cytoscape.view.model;

import java.util.Set;

public interface CyNetworkViewManager {
    Set<CyNetworkView> getNetworkViewSet();
}
