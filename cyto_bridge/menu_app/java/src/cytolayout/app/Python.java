package cytolayout.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.util.Map;
import org.cytoscape.work.TaskMonitor;

/** One run of the Python package. Both sides write lines of a key, a tab and a value. */
final class Python {
    private final Desktop desktop;
    private Process process;
    private boolean isStopped;

    Python(Desktop desktop) {
        this.desktop = desktop;
    }

    /** Returns false if it was stopped. A failure is thrown with Python's message, which Cytoscape shows. */
    boolean run(Map<String, String> request, TaskMonitor monitor) throws Exception {
        monitor.setProgress(-1);
        monitor.setStatusMessage("Starting Python.");
        StringBuilder text = new StringBuilder(line("version", Installation.VERSION) + line("url", desktop.url()));
        request.forEach((key, value) -> text.append(line(key, value)));
        if (!start()) {
            return false;
        }
        try (OutputStream input = process.getOutputStream()) {
            input.write(text.toString().getBytes(UTF_8));
        } catch (IOException ended) {
            // Its output says why it did not read the request.
        }
        String failure = follow(monitor);
        boolean hasFailed = process.waitFor() != 0;
        if (isStopped()) {
            return false;
        }
        if (hasFailed) {
            throw new IOException(failure);
        }
        return true;
    }

    synchronized void stop() {
        isStopped = true;
        if (process != null) {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.toHandle().destroyForcibly();
        }
    }

    private synchronized boolean isStopped() {
        return isStopped;
    }

    private synchronized boolean start() throws IOException {
        ProcessBuilder builder = desktop.installation().python();
        try {
            process = isStopped ? null : builder.start();
        } catch (IOException error) {
            throw new IOException("There is no Python at " + builder.command().get(0) + ". " + Installation.ADVICE);
        }
        return !isStopped;
    }

    /** Passes progress and notices on, and returns what to say if Python fails. */
    private String follow(TaskMonitor monitor) throws IOException {
        String error = null;
        String lastWords = "it gave no reason";
        try (var output = new BufferedReader(new InputStreamReader(process.getInputStream(), UTF_8))) {
            for (String line = output.readLine(); line != null; line = output.readLine()) {
                String[] parts = line.split("\t", 2);
                switch (parts.length == 2 ? parts[0] : "") {
                    case "progress":
                        monitor.setProgress(Double.parseDouble(parts[1]));
                        break;
                    case "status":
                        monitor.setStatusMessage(parts[1]);
                        break;
                    case "warning":
                        monitor.showMessage(TaskMonitor.Level.WARN, parts[1]);
                        break;
                    case "fit":
                        desktop.fit(Long.parseLong(parts[1]));
                        break;
                    case "error":
                        error = parts[1];
                        break;
                    default:
                        lastWords = line.isBlank() ? lastWords : line.strip();
                }
            }
        }
        return error != null ? error : "Python stopped: " + lastWords + ". " + Installation.ADVICE;
    }

    private static String line(String key, String value) {
        return key + "\t" + value.replaceAll("[\r\n]", " ") + "\n";
    }
}
