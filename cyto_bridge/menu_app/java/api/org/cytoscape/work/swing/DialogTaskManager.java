package org.cytoscape.work.swing;

import org.cytoscape.work.TaskIterator;

public interface DialogTaskManager {
    void execute(TaskIterator tasks);
}
