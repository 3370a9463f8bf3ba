package org.truebus.engine.internal.registry;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.IConfigurationElement;
import org.eclipse.core.runtime.IContributor;
import org.eclipse.core.runtime.IExtension;
import org.eclipse.core.runtime.IExtensionPoint;
import org.eclipse.core.runtime.IExtensionRegistry;
import org.eclipse.core.runtime.RegistryFactory;
import org.eclipse.core.runtime.spi.IDynamicExtensionRegistry;
import org.eclipse.core.runtime.spi.RegistryContributor;
import org.truebus.core.diagnosis.Diagnostic;
import org.truebus.core.plugin.PluginException;

/** The valid entries on TrueBus's extension points, and why any others are left out. Immutable. */
public final class Extensions {
  private static final String ENGINE = "org.truebus.engine";

  /** The launcher reports each jar that did not load in a system property with this prefix. */
  private static final String LAUNCHER_PROBLEM = "truebus.problem.";

  private final Map<String, List<IConfigurationElement>> byPoint = new TreeMap<>();
  private final List<String> problems;
  private final List<IConfigurationElement> commands;

  private static final class Installed {
    static final Extensions EXTENSIONS = discover();
  }

  private Extensions(IExtensionRegistry registry, List<String> loadingProblems) {
    problems = new ArrayList<>(loadingProblems);
    for (IExtensionPoint point : registry.getExtensionPoints(ENGINE)) {
      byPoint.put(point.getSimpleIdentifier(), valid(point));
    }
    IExtensionPoint commandPoint = registry.getExtensionPoint("org.truebus.cli.commands");
    commands = commandPoint == null ? List.of() : valid(commandPoint);
    // Only a contributor's own list has the extensions whose point does not exist.
    if (registry instanceof IDynamicExtensionRegistry dynamic) {
      Stream.of(dynamic.getAllContributors())
          .filter(bundle -> !bundle.getName().startsWith("org.eclipse."))
          .sorted(Comparator.comparing(IContributor::getName))
          .flatMap(bundle -> Stream.of(registry.getExtensions(bundle)))
          .forEach(extension -> checkPoint(extension, registry));
    }
  }

  /** Those of the running product or, outside Equinox, of the class path. */
  public static Extensions installed() {
    return Installed.EXTENSIONS;
  }

  /** Those on a class loader's path. */
  public static Extensions of(ClassLoader loader) {
    List<String> problems = new ArrayList<>();
    return new Extensions(ClassPathRegistry.read(loader, problems::add), problems);
  }

  private static Extensions discover() {
    List<String> problems = new ArrayList<>();
    IExtensionRegistry registry =
        Optional.ofNullable(RegistryFactory.getRegistry())
            .orElseGet(
                () -> ClassPathRegistry.read(Extensions.class.getClassLoader(), problems::add));
    for (String key : new TreeSet<>(System.getProperties().stringPropertyNames())) {
      if (key.startsWith(LAUNCHER_PROBLEM)) {
        String jar = key.substring(LAUNCHER_PROBLEM.length());
        problems.add(jar + " is not loaded: " + System.getProperty(key));
      }
    }
    return new Extensions(registry, problems);
  }

  private List<IConfigurationElement> valid(IExtensionPoint point) {
    List<IConfigurationElement> elements =
        new ArrayList<>(List.of(point.getConfigurationElements()));
    // Of two with one id the first installed wins, so that a new jar cannot change old results.
    elements.sort(Comparator.comparingLong(Extensions::installationOrder));
    Map<String, IConfigurationElement> byId = new TreeMap<>();
    for (IConfigurationElement element : elements) {
      String id = element.getAttribute("id");
      if (id == null || id.isBlank() || element.getAttribute("class") == null) {
        problems.add(
            bundle(element) + ": a <" + element.getName() + "> lacks its id or class; ignored");
        continue;
      }
      IConfigurationElement first = byId.putIfAbsent(id, element);
      if (first != null) {
        problems.add(
            "plug-in '%s' of %s is ignored: %s already has that id"
                .formatted(id, bundle(element), bundle(first)));
      }
    }
    return List.copyOf(byId.values());
  }

  private static long installationOrder(IConfigurationElement element) {
    return element.getContributor() instanceof RegistryContributor contributor
        ? Long.parseLong(contributor.getActualId())
        : Long.MAX_VALUE;
  }

  /** The registry passes over a misspelt point. Those of the user interface may well be absent. */
  private void checkPoint(IExtension extension, IExtensionRegistry registry) {
    String point = extension.getExtensionPointUniqueIdentifier();
    if (!point.startsWith("org.eclipse.")
        && !point.startsWith("org.truebus.workbench.")
        && registry.getExtensionPoint(point) == null) {
      problems.add(
          "%s: there is no extension point '%s'; TrueBus has %s.%s"
              .formatted(
                  extension.getContributor().getName(),
                  point,
                  ENGINE,
                  String.join(", .", points())));
    }
  }

  /** The names of the engine's extension points, such as {@code estimators}. */
  public Set<String> points() {
    return new TreeSet<>(byPoint.keySet());
  }

  /** The entries on one of the engine's extension points, sorted by id. */
  public List<IConfigurationElement> on(String point) {
    return byPoint.getOrDefault(point, List.of());
  }

  /** The commands that TrueBus's optional features add to the command line, sorted by id. */
  public List<IConfigurationElement> commands() {
    return commands.stream().filter(it -> bundle(it).startsWith("org.truebus.")).toList();
  }

  public List<String> problems() {
    return List.copyOf(problems);
  }

  /** New diagnostics by id. No user chose them, so one that is broken is only warned of. */
  public Map<String, Diagnostic> diagnostics(Consumer<String> warnings) {
    Map<String, Diagnostic> byId = new HashMap<>();
    for (IConfigurationElement element : on("diagnostics")) {
      try {
        byId.put(element.getAttribute("id"), create(element, Diagnostic.class));
      } catch (PluginException e) {
        warnings.accept(e.getMessage());
      }
    }
    return byId;
  }

  /**
   * A new instance of an entry's class.
   *
   * @throws PluginException if it is missing, is of the wrong type, or fails to start
   */
  public static <T> T create(IConfigurationElement element, Class<T> type) {
    String id = element.getAttribute("id");
    String origin = "of " + bundle(element);
    Object instance;
    try {
      instance = element.createExecutableExtension("class");
    } catch (CoreException e) {
      throw new PluginException(id, origin + " cannot be loaded", rootCause(e));
    } catch (RuntimeException | LinkageError e) {
      throw new PluginException(id, origin + " cannot be loaded", e);
    }
    if (!type.isInstance(instance)) {
      throw new PluginException(id, origin + " does not implement " + type.getName());
    }
    return type.cast(instance);
  }

  private static Throwable rootCause(Throwable failure) {
    return failure.getCause() == null ? failure : rootCause(failure.getCause());
  }

  private static String bundle(IConfigurationElement element) {
    return element.getContributor().getName();
  }
}
