package org.cytoscape.view.layout;

import java.util.Set;
import org.cytoscape.model.CyNode;
import org.cytoscape.view.model.CyNetworkView;
import org.cytoscape.view.model.View;
import org.cytoscape.work.TaskIterator;

public interface CyLayoutAlgorithm {
    TaskIterator createTaskIterator(CyNetworkView view, Object settings, Set<View<CyNode>> nodes, String column);
    boolean isReady(CyNetworkView view, Object settings, Set<View<CyNode>> nodes, String column);
    Object createLayoutContext();
    Object getDefaultLayoutContext();
    Set<Class<?>> getSupportedNodeAttributeTypes();
    Set<Class<?>> getSupportedEdgeAttributeTypes();
    boolean getSupportsSelectedOnly();
    String getName();
}
