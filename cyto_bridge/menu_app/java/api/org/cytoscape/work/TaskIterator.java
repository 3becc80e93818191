package org.cytoscape.work;

import java.util.Iterator;
import java.util.List;

public final class TaskIterator {
    private final Iterator<Task> tasks;
    public TaskIterator(Task... tasks) { this.tasks = List.of(tasks).iterator(); }
    public Task next() { return tasks.next(); }
}
