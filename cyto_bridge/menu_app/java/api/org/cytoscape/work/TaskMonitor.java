package org.cytoscape.work;

public interface TaskMonitor {
    enum Level { INFO, WARN, ERROR }
    void setTitle(String title);
    void setProgress(double share);
    void setStatusMessage(String text);
    void showMessage(Level level, String text);
}
