package org.truebus.engine;

import java.util.Objects;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.IConfigurationElement;
import org.truebus.core.plugin.PluginException;

/**
 * An installed estimator, bad-data scheme or format. None of its code is loaded until {@link
 * #create} is called.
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
    Object instance;
    try {
      instance = element.createExecutableExtension("class");
    } catch (CoreException e) {
      throw new PluginException(id(), "of " + bundle() + " cannot be loaded", rootCause(e));
    } catch (RuntimeException | LinkageError e) {
      throw new PluginException(id(), "of " + bundle() + " cannot be loaded", e);
    }
    if (!type.isInstance(instance)) {
      throw new PluginException(id(), "of " + bundle() + " does not implement " + type.getName());
    }
    return type.cast(instance);
  }

  private static Throwable rootCause(Throwable failure) {
    return failure.getCause() == null ? failure : rootCause(failure.getCause());
  }

  private String attribute(String key, String byDefault) {
    return Objects.requireNonNullElse(element.getAttribute(key), byDefault);
  }

  @Override
  public String toString() {
    return id();
  }
}
