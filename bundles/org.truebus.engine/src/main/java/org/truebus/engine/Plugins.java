package org.truebus.engine;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import org.eclipse.core.runtime.IConfigurationElement;
import org.eclipse.core.runtime.IExtensionRegistry;
import org.eclipse.core.runtime.spi.RegistryContributor;
import org.truebus.core.diagnosis.Diagnostic;
import org.truebus.core.plugin.BadDataScheme;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.internal.registry.ClassPathRegistry;
import org.truebus.engine.internal.registry.InstalledRegistry;
import org.truebus.io.Format;

/**
 * The estimators, bad-data schemes, diagnostics and formats that {@code plugin.xml} files declare,
 * in Equinox or on a plain class path. Each list is sorted by id. Immutable.
 */
public final class Plugins {
  /** The launcher reports each jar that did not load in a system property with this prefix. */
  private static final String LAUNCHER_PROBLEM = "truebus.problem.";

  private final List<String> problems;
  private final List<Plugin<Estimator>> estimators;
  private final List<Plugin<BadDataScheme>> schemes;
  private final List<Plugin<Diagnostic>> diagnostics;
  private final List<Plugin<Format>> formats;
  private final List<Plugin<Object>> studies;

  private static final class Installed {
    static final Plugins PLUGINS = discover();
  }

  private Plugins(IExtensionRegistry registry, List<String> loadingProblems) {
    problems = new ArrayList<>(loadingProblems);
    estimators = read(registry, "estimators", Estimator.class);
    schemes = read(registry, "badDataSchemes", BadDataScheme.class);
    diagnostics = read(registry, "diagnostics", Diagnostic.class);
    formats = read(registry, "formats", Format.class);
    studies = read(registry, "studies", Object.class);
  }

  /** The plug-ins of the running product or, outside Equinox, of the class path. */
  public static Plugins installed() {
    return Installed.PLUGINS;
  }

  /** The plug-ins on a class loader's path, which must include this library. */
  public static Plugins of(ClassLoader loader) {
    List<String> problems = new ArrayList<>();
    IExtensionRegistry registry = ClassPathRegistry.read(loader, problems::add);
    return new Plugins(registry, problems);
  }

  private static Plugins discover() {
    IExtensionRegistry registry = InstalledRegistry.get();
    List<String> problems = new ArrayList<>(InstalledRegistry.problems());
    for (String key : new TreeSet<>(System.getProperties().stringPropertyNames())) {
      if (key.startsWith(LAUNCHER_PROBLEM)) {
        String jar = key.substring(LAUNCHER_PROBLEM.length());
        problems.add(jar + " is not loaded: " + System.getProperty(key));
      }
    }
    return new Plugins(registry, problems);
  }

  private <T> List<Plugin<T>> read(IExtensionRegistry registry, String point, Class<T> type) {
    List<IConfigurationElement> elements =
        new ArrayList<>(List.of(registry.getConfigurationElementsFor("org.truebus.engine", point)));
    // Of two with one id the first installed wins, so that a new jar cannot change old results.
    elements.sort(Comparator.comparingLong(Plugins::installationOrder));
    Map<String, Plugin<T>> byId = new TreeMap<>();
    for (IConfigurationElement element : elements) {
      Plugin<T> plugin = new Plugin<>(element, type);
      if (plugin.id().isBlank() || element.getAttribute("class") == null) {
        problems.add(
            plugin.bundle() + ": a <" + element.getName() + "> lacks its id or class; ignored");
        continue;
      }
      Plugin<T> first = byId.putIfAbsent(plugin.id(), plugin);
      if (first != null) {
        problems.add(
            "plug-in '%s' of %s is ignored: %s already has that id"
                .formatted(plugin.id(), plugin.bundle(), first.bundle()));
      }
    }
    return List.copyOf(byId.values());
  }

  private static long installationOrder(IConfigurationElement element) {
    return element.getContributor() instanceof RegistryContributor contributor
        ? Long.parseLong(contributor.getActualId())
        : Long.MAX_VALUE;
  }

  public List<Plugin<Estimator>> estimators() {
    return estimators;
  }

  public List<Plugin<BadDataScheme>> badDataSchemes() {
    return schemes;
  }

  public List<Plugin<Diagnostic>> diagnostics() {
    return diagnostics;
  }

  public List<Plugin<Format>> formats() {
    return formats;
  }

  /**
   * The studies. Programs get them from {@code org.truebus.study.Studies}.
   *
   * @param type their interface, which lies in a layer above the engine
   */
  public <T> List<Plugin<T>> studies(Class<T> type) {
    return studies.stream().map(plugin -> plugin.as(type)).toList();
  }

  /**
   * The estimator with this id.
   *
   * @throws RefusalException if there is none; the message lists those that there are
   */
  public Plugin<Estimator> estimator(String id) {
    return find(estimators, "estimator", id);
  }

  /** The bad-data scheme with this id, refused like {@link #estimator}. */
  public Plugin<BadDataScheme> badDataScheme(String id) {
    return find(schemes, "bad-data scheme", id);
  }

  /** The format with this id, refused like {@link #estimator}. */
  public Plugin<Format> format(String id) {
    return find(formats, "format", id);
  }

  /** Why plug-ins were left out: a sentence for each, with its name and the cause. */
  public List<String> problems() {
    return List.copyOf(problems);
  }

  private static <T> Plugin<T> find(List<Plugin<T>> plugins, String kind, String id) {
    for (Plugin<T> plugin : plugins) {
      if (plugin.id().equals(id)) {
        return plugin;
      }
    }
    String known = String.join(", ", plugins.stream().map(Plugin::id).toList());
    throw new RefusalException("there is no " + kind + " '" + id + "'; installed: " + known);
  }
}
