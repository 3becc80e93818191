package cytolayout.app;

import java.io.IOException;
import java.util.List;
import java.util.Properties;
import org.cytoscape.application.CyApplicationConfiguration;
import org.cytoscape.property.CyProperty;
import org.cytoscape.view.model.CyNetworkView;
import org.cytoscape.view.model.CyNetworkViewManager;
import org.cytoscape.work.Task;
import org.cytoscape.work.TaskIterator;
import org.cytoscape.work.swing.DialogTaskManager;
import org.cytoscape.work.undo.AbstractCyEdit;
import org.cytoscape.work.undo.UndoSupport;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;

/** What we need of the running Cytoscape. */
final class Desktop {
    private final BundleContext context;

    Desktop(BundleContext context) {
        this.context = context;
    }

    /** It is read for each job, so that installing from another Python takes effect at once. */
    Installation installation() throws IOException {
        var folder = service(CyApplicationConfiguration.class).getConfigurationDirectoryLocation();
        return new Installation(folder.toPath().resolve("cytolayout-app.properties"));
    }

    /** CyREST's address. A port on Cytoscape's command line wins over the one in its preferences. */
    String url() throws Exception {
        for (String name : List.of("commandline.props", "cytoscape3.props")) {
            String filter = "(cyPropertyName=" + name + ")";
            ServiceReference<?>[] found = context.getServiceReferences(CyProperty.class.getName(), filter);
            if (found != null) {
                var properties = (Properties) ((CyProperty<?>) context.getService(found[0])).getProperties();
                if (properties.getProperty("rest.port") != null) {
                    return "http://127.0.0.1:" + properties.getProperty("rest.port").trim() + "/v1";
                }
            }
        }
        throw new IOException("cytolayout needs the app CyREST, which comes with Cytoscape. Enable it, and restart.");
    }

    void addUndoStep(AbstractCyEdit step) {
        service(UndoSupport.class).postEdit(step);
    }

    /** Python cannot do this, since a fit through CyREST becomes an undo step of its own. */
    void fit(long suid) {
        for (CyNetworkView view : service(CyNetworkViewManager.class).getNetworkViewSet()) {
            if (view.getSUID() == suid) {
                view.fitContent();
            }
        }
    }

    void start(Task task) {
        service(DialogTaskManager.class).execute(new TaskIterator(task));
    }

    private <S> S service(Class<S> type) {
        return context.getService(context.getServiceReference(type));
    }
}
