package org.cytoscape.view.layout;

import org.cytoscape.view.model.CyNetworkView;
import org.cytoscape.work.undo.AbstractCyEdit;

public final class LayoutEdit extends AbstractCyEdit {
    public LayoutEdit(String name, CyNetworkView view) { super(name); }
    public void undo() {}
    public void redo() {}
}
