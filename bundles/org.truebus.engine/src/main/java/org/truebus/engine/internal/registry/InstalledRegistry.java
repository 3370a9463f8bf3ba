package org.truebus.engine.internal.registry;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.IConfigurationElement;
import org.eclipse.core.runtime.IExtensionRegistry;
import org.eclipse.core.runtime.RegistryFactory;
import org.truebus.core.diagnosis.Diagnostic;

/** The extension registry of the running product or, outside Equinox, of the class path. */
public final class InstalledRegistry {
  private static final List<String> PROBLEMS = new ArrayList<>();
  private static final IExtensionRegistry REGISTRY =
      Optional.ofNullable(RegistryFactory.getRegistry())
          .orElseGet(
              () ->
                  ClassPathRegistry.read(InstalledRegistry.class.getClassLoader(), PROBLEMS::add));

  private InstalledRegistry() {}

  public static IExtensionRegistry get() {
    return REGISTRY;
  }

  /** What went wrong in reading the class path. */
  public static List<String> problems() {
    return List.copyOf(PROBLEMS);
  }

  /** The diagnostics by id, for a pipeline or a check that is given none. */
  public static Map<String, Diagnostic> diagnostics() {
    Map<String, Diagnostic> byId = new TreeMap<>();
    for (IConfigurationElement element :
        REGISTRY.getConfigurationElementsFor("org.truebus.engine", "diagnostics")) {
      load(element)
          .ifPresent(
              diagnostic ->
                  byId.putIfAbsent(String.valueOf(element.getAttribute("id")), diagnostic));
    }
    return byId;
  }

  /**
   * No user chose it, so one that cannot be loaded must not stop the run. The list of plug-ins
   * reports it.
   */
  private static Optional<Diagnostic> load(IConfigurationElement element) {
    try {
      return Optional.of(element.createExecutableExtension("class"))
          .filter(Diagnostic.class::isInstance)
          .map(Diagnostic.class::cast);
    } catch (CoreException | RuntimeException | LinkageError e) {
      return Optional.empty();
    }
  }
}
