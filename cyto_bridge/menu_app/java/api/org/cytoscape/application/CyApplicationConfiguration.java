package org.cytoscape.application;

import java.io.File;

public interface CyApplicationConfiguration {
    File getConfigurationDirectoryLocation();
}
