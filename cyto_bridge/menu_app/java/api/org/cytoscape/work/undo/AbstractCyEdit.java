package org.cytoscape.work.undo;

public abstract class AbstractCyEdit {
    public AbstractCyEdit(String name) {}
    public abstract void undo();
    public abstract void redo();
}
