package cytolayout.app;

import java.io.File;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.Map;
import org.cytoscape.view.layout.LayoutEdit;
import org.cytoscape.view.model.CyNetworkView;
import org.cytoscape.work.Task;
import org.cytoscape.work.TaskMonitor;
import org.cytoscape.work.undo.AbstractCyEdit;

/** One layout of one view, as a step in Edit > Undo. Python keeps what it replaced in a file of this step's own. */
final class LayoutStep extends AbstractCyEdit {
    // Cytoscape starts a task for each selected view at once, and a user can undo faster than Python starts.
    private static final Object ONE_AT_A_TIME = new Object();

    private final Desktop desktop;
    private final String title;
    private final CyNetworkView view;
    private final Map<String, String> request;
    private File undoFile;
    private volatile LayoutEdit positions;

    LayoutStep(Desktop desktop, String title, CyNetworkView view, Map<String, String> request) {
        super(title);
        this.desktop = desktop;
        this.title = title;
        this.view = view;
        this.request = request;
    }

    Task firstRun() {
        return new Job("layout", true);
    }

    /** Positions go back at once. The rest cannot: Python works through CyREST, which needs this thread. */
    @Override
    public void undo() {
        positions.undo();
        desktop.start(new Job("undo", false));
    }

    /** The same options and seed give the same layout. */
    @Override
    public void redo() {
        desktop.start(new Job("layout", false));
    }

    private final class Job implements Task {
        private final String action;
        private final boolean isNew;
        private final Python python = new Python(desktop);

        Job(String action, boolean isNew) {
            this.action = action;
            this.isNew = isNew;
        }

        @Override
        public void run(TaskMonitor monitor) throws Exception {
            monitor.setTitle(action.equals("undo") ? "Undo " + title : title);
            synchronized (ONE_AT_A_TIME) {
                if (undoFile == null) {
                    undoFile = Files.createTempFile("cytolayout-undo", ".json").toFile();
                    undoFile.deleteOnExit();
                }
                try {
                    work(monitor);
                } finally {
                    if (isNew && hasChanges()) {
                        desktop.addUndoStep(LayoutStep.this);
                    }
                }
            }
        }

        private void work(TaskMonitor monitor) throws Exception {
            if (action.equals("undo")) {
                if (hasChanges()) {
                    python.run(requestFor("undo"), monitor);
                }
                return;
            }
            positions = new LayoutEdit(title, view);
            if (!python.run(requestFor("layout"), monitor) && hasChanges()) {
                new Python(desktop).run(requestFor("undo"), monitor);
                positions.undo();
            }
        }

        /** An undo runs to its end, since half of one would leave neither drawing. */
        @Override
        public void cancel() {
            if (action.equals("layout")) {
                python.stop();
            }
        }
    }

    /** Python fills the file before it changes anything, and removes it after an undo. */
    private boolean hasChanges() {
        return undoFile.length() > 0;
    }

    private Map<String, String> requestFor(String action) {
        Map<String, String> whole = new HashMap<>(request);
        whole.put("action", action);
        whole.put("undo_file", undoFile.getPath());
        return whole;
    }
}
