import java.io.File;
import java.lang.reflect.Proxy;
import java.util.*;
import java.util.function.BiFunction;
import org.cytoscape.application.CyApplicationConfiguration;
import org.cytoscape.model.*;
import org.cytoscape.property.CyProperty;
import org.cytoscape.view.layout.CyLayoutAlgorithm;
import org.cytoscape.view.model.*;
import org.cytoscape.work.*;
import org.cytoscape.work.swing.DialogTaskManager;
import org.cytoscape.work.undo.*;
import org.osgi.framework.*;

/**
 * Starts the installed app in Felix, with stand-ins for Cytoscape's services, and does what standard input says: "undo",
 * or a layout's name and its options. Arguments: the configuration folder, CyREST's port, a network and its view.
 */
public class FelixHost {
    static final Map<String, CyLayoutAlgorithm> menu = new TreeMap<>();
    static final Deque<AbstractCyEdit> history = new ArrayDeque<>();
    static boolean cancels;

    public static void main(String[] arguments) throws Exception {
        StringJoiner exported = new StringJoiner(",");
        for (String name : "application model property view.layout view.model work work.swing work.undo".split(" ")) {
            exported.add("org.cytoscape." + name + ";version=3.10.3");
        }
        var felix = new org.apache.felix.framework.FrameworkFactory().newFramework(Map.of(
                "org.osgi.framework.system.packages.extra", exported.toString(), "felix.service.urlhandlers", "false"));
        felix.start();
        BundleContext context = felix.getBundleContext();
        CyNetworkView view = standIn(CyNetworkView.class, (method, given) -> switch (method) {
            case "getSUID" -> Long.valueOf(arguments[3]);
            case "getModel" -> (CyNetwork) () -> Long.valueOf(arguments[2]);
            case "getNodeViews" -> List.of("a node");
            default -> say(method);
        });
        Properties preferences = new Properties();
        preferences.put("rest.port", arguments[1]);
        CyProperty<Properties> property = () -> preferences;
        context.registerService(CyProperty.class, property, new Hashtable<>(Map.of("cyPropertyName", "cytoscape3.props")));
        context.registerService(CyApplicationConfiguration.class, () -> new File(arguments[0]), null);
        context.registerService(CyNetworkViewManager.class, () -> Set.of(view), null);
        context.registerService(UndoSupport.class, (UndoSupport) history::push, null);
        context.registerService(DialogTaskManager.class, (DialogTaskManager) FelixHost::run, null);
        context.installBundle(new File(arguments[0], "3/apps/installed/cytolayout.jar").toURI().toString()).start();
        for (var reference : context.getServiceReferences(CyLayoutAlgorithm.class, "(preferredTaskManager=menu)")) {
            menu.put(context.getService(reference).getName(), context.getService(reference));
        }
        say(menu.values());
        for (Scanner input = new Scanner(System.in, "UTF-8"); input.hasNextLine(); say("steps " + history.size())) {
            String[] words = input.nextLine().split(" ", 2);
            if (words[0].equals("undo")) {
                history.pop().undo();
                continue;
            }
            CyLayoutAlgorithm layout = menu.get(words[0]);
            Object form = layout.createLayoutContext();
            form.getClass().getField("options").set(form, words[1]);
            cancels = words[1].contains("seconds");
            run(layout.createTaskIterator(view, form, Set.of(), null));
        }
        System.exit(0);
    }

    static void run(TaskIterator tasks) {
        Task task = tasks.next();
        try {
            task.run(standIn(TaskMonitor.class, (method, given) -> {
                if (cancels && given[0].equals("Reading the network.")) {
                    task.cancel();
                }
                return null;
            }));
        } catch (Exception error) {
            say("dialog " + error.getMessage());
        }
    }

    static <T> T standIn(Class<T> type, BiFunction<String, Object[], Object> answer) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (self, method, given) -> answer.apply(method.getName(), given)));
    }

    static Object say(Object text) {
        System.out.println("> " + text);
        return null;
    }
}
