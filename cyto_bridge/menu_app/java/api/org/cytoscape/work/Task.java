package org.cytoscape.work;

public interface Task {
    void run(TaskMonitor monitor) throws Exception;
    void cancel();
}
