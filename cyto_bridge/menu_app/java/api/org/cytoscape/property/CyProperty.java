package org.cytoscape.property;

public interface CyProperty<P> {
    P getProperties();
}
