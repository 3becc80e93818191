package cytolayout.app;

import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.cytoscape.model.CyNode;
import org.cytoscape.view.layout.CyLayoutAlgorithm;
import org.cytoscape.view.model.CyNetworkView;
import org.cytoscape.view.model.View;
import org.cytoscape.work.TaskIterator;
import org.cytoscape.work.Tunable;

/** One entry of the Layout menu. */
public final class MenuLayout implements CyLayoutAlgorithm {
    /** The form in Layout > Settings. */
    public static final class Settings {
        private static final String HELP = "As on the command line, such as: --seed 3 --node-colour expression";

        @Tunable(description = "Options:", tooltip = HELP, longDescription = HELP)
        public String options = "";
    }

    private final Desktop desktop;
    private final String strategy;
    private final String columnTable;
    private final Settings settings = new Settings();

    MenuLayout(Desktop desktop, String strategy, String columnTable) {
        this.desktop = desktop;
        this.strategy = strategy;
        this.columnTable = columnTable;
    }

    @Override
    public TaskIterator createTaskIterator(CyNetworkView view, Object form, Set<View<CyNode>> nodes, String column) {
        boolean isPart = nodes.size() < view.getNodeViews().size();
        var suids = nodes.stream().map(node -> node.getModel().getSUID().toString());
        Map<String, String> request = Map.of(
                "algorithm", strategy,
                "options", Objects.toString(((Settings) (form == null ? settings : form)).options, ""),
                "column", Objects.toString(column, ""),
                "network", view.getModel().getSUID().toString(),
                "view", view.getSUID().toString(),
                "nodes", isPart ? suids.collect(Collectors.joining(",")) : "");
        return new TaskIterator(new LayoutStep(desktop, toString(), view, request).firstRun());
    }

    @Override
    public boolean isReady(CyNetworkView view, Object form, Set<View<CyNode>> nodes, String column) {
        return view != null && !view.getNodeViews().isEmpty();
    }

    @Override
    public Object createLayoutContext() {
        return new Settings();
    }

    @Override
    public Object getDefaultLayoutContext() {
        return settings;
    }

    @Override
    public Set<Class<?>> getSupportedNodeAttributeTypes() {
        return columnTable.equals("node") ? Set.of(String.class, Integer.class, Double.class) : Set.of();
    }

    @Override
    public Set<Class<?>> getSupportedEdgeAttributeTypes() {
        return columnTable.equals("edge") ? Set.of(Integer.class, Double.class) : Set.of();
    }

    @Override
    public boolean getSupportsSelectedOnly() {
        return true;
    }

    /** Its name in Cytoscape's commands. */
    @Override
    public String getName() {
        return "cytolayout-" + strategy;
    }

    @Override
    public String toString() {
        return "cytolayout: " + strategy;
    }
}
