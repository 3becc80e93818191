package cytolayout.app;

import java.util.Hashtable;
import java.util.List;
import java.util.Map;
import org.cytoscape.view.layout.CyLayoutAlgorithm;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;

/** Puts the layouts that "cytolayout install-app" recorded into the Layout menu. */
public final class Activator implements BundleActivator {
    // Cytoscape's own layouts have gravities from 10 to 10.99, and a greater one goes below.
    private static final double FIRST_GRAVITY = 10.995;

    @Override
    public void start(BundleContext context) throws Exception {
        Desktop desktop = new Desktop(context);
        Installation installation = desktop.installation();
        List<String> names = installation.list("layout");
        for (int place = 0; place < names.size(); place++) {
            String name = names.get(place);
            MenuLayout layout = new MenuLayout(desktop, name, installation.columnTable(place));
            Map<String, String> properties = Map.of(
                    "preferredTaskManager", "menu",
                    "title", layout.toString(),
                    "menuGravity", String.valueOf(FIRST_GRAVITY + place / 10000.0));
            context.registerService(CyLayoutAlgorithm.class, layout, new Hashtable<>(properties));
        }
    }

    /** The framework withdraws a stopped bundle's services. */
    @Override
    public void stop(BundleContext context) {}
}
