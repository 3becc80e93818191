package cytolayout.app;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;

/** What "cytolayout install-app" recorded: how to start Python, and which layouts to list. */
final class Installation {
    static final String VERSION = "1";
    static final String ADVICE = "Run \"cytolayout install-app\" again.";

    private final Properties values = new Properties();

    Installation(Path file) throws IOException {
        try (Reader reader = Files.newBufferedReader(file)) {
            values.load(reader);
        } catch (NoSuchFileException missing) {
            throw new IOException("The file " + file + " is missing. " + ADVICE);
        }
        if (!VERSION.equals(values.getProperty("version"))) {
            throw new IOException("Another version of cytolayout wrote " + file + ". " + ADVICE);
        }
    }

    /** The values of key.0, key.1 and so on. */
    List<String> list(String key) {
        List<String> found = new ArrayList<>();
        while (values.containsKey(key + "." + found.size())) {
            found.add(values.getProperty(key + "." + found.size()));
        }
        return found;
    }

    /** "node" or "edge" if a layout's menu entry offers that table's columns. */
    String columnTable(int layout) {
        return values.getProperty("columns." + layout, "");
    }

    ProcessBuilder python() {
        ProcessBuilder builder = new ProcessBuilder(list("command"));
        for (String variable : list("variable")) {
            String[] nameAndValue = variable.split("=", 2);
            builder.environment().put(nameAndValue[0], nameAndValue[1]);
        }
        return builder.directory(Path.of(System.getProperty("user.home")).toFile()).redirectErrorStream(true);
    }
}
