package org.truebus.engine;

import java.util.Collection;
import java.util.Objects;
import org.eclipse.core.runtime.IConfigurationElement;
import org.truebus.core.plugin.BadDataScheme;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.PluginException;
import org.truebus.engine.internal.registry.Extensions;
import org.truebus.io.Format;
import org.truebus.io.feed.Source;

/**
 * An installed plug-in. None of its code is loaded until {@link #create} is called.
 *
 * @param <T> the interface of its extension point
 */
public final class Plugin<T> {
  private final IConfigurationElement element;
  private final Class<T> type;

  Plugin(IConfigurationElement element, Class<T> type) {
    this.element = element;
    this.type = type;
  }

  /** The name by which users choose it. */
  public String id() {
    return attribute("id", "");
  }

  /** A few words for menus and reports. */
  public String name() {
    return attribute("name", id());
  }

  /** A sentence that helps a user to choose; may be empty. */
  public String description() {
    return attribute("description", "");
  }

  /** The symbolic name of the bundle that holds it. */
  public String bundle() {
    return element.getContributor().getName();
  }

  /**
   * A new instance.
   *
   * @throws PluginException if its class is missing, is of the wrong type, or fails to start
   */
  public T create() {
    T instance = Extensions.create(element, type);
    try {
      tryDeclarations(instance);
    } catch (RuntimeException | LinkageError e) {
      throw new PluginException(id(), "of " + bundle() + " cannot describe itself", e);
    }
    return instance;
  }

  /** Many callers ask what a plug-in declares, and none should have to guard the question. */
  private static void tryDeclarations(Object instance) {
    if (instance instanceof Estimator estimator) {
      requireItems(estimator.options(), "options");
      requireItems(estimator.meterTypes(), "meterTypes");
      Objects.requireNonNull(estimator.defaultScheme(), "defaultScheme() is null");
    } else if (instance instanceof BadDataScheme scheme) {
      requireItems(scheme.options(), "options");
      requireItems(scheme.meterTypes(), "meterTypes");
    } else if (instance instanceof Format format) {
      requireItems(format.options(), "options");
      requireItems(format.extensions(), "extensions");
    } else if (instance instanceof Source source) {
      requireItems(source.options(), "options");
    }
  }

  private static void requireItems(Collection<?> items, String method) {
    for (Object item : Objects.requireNonNull(items, method + "() is null")) {
      Objects.requireNonNull(item, method + "() holds null");
    }
  }

  private String attribute(String key, String byDefault) {
    return Objects.requireNonNullElse(element.getAttribute(key), byDefault);
  }

  @Override
  public String toString() {
    return id();
  }
}
