package org.truebus.engine;

import java.util.List;
import org.truebus.core.diagnosis.Diagnostic;
import org.truebus.core.plugin.BadDataScheme;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.internal.registry.Extensions;
import org.truebus.io.Format;
import org.truebus.io.feed.Source;

/**
 * The plug-ins that {@code plugin.xml} files declare, in Equinox or on a plain class path. Each
 * list is sorted by id. Immutable.
 */
public final class Plugins {
  private final Extensions extensions;
  private final List<Plugin<Estimator>> estimators;
  private final List<Plugin<BadDataScheme>> schemes;
  private final List<Plugin<Diagnostic>> diagnostics;
  private final List<Plugin<Format>> formats;
  private final List<Plugin<Source>> sources;

  private static final class Installed {
    static final Plugins PLUGINS = new Plugins(Extensions.installed());
  }

  private Plugins(Extensions extensions) {
    this.extensions = extensions;
    estimators = read("estimators", Estimator.class);
    schemes = read("badDataSchemes", BadDataScheme.class);
    diagnostics = read("diagnostics", Diagnostic.class);
    formats = read("formats", Format.class);
    sources = read("sources", Source.class);
  }

  /** The plug-ins of the running product or, outside Equinox, of the class path. */
  public static Plugins installed() {
    return Installed.PLUGINS;
  }

  /** The plug-ins on a class loader's path, which must include this library. */
  public static Plugins of(ClassLoader loader) {
    return new Plugins(Extensions.of(loader));
  }

  private <T> List<Plugin<T>> read(String point, Class<T> type) {
    return extensions.on(point).stream().map(element -> new Plugin<>(element, type)).toList();
  }

  Extensions extensions() {
    return extensions;
  }

  /** The plug-ins of every extension point. */
  public List<Plugin<Object>> all() {
    return extensions.points().stream().flatMap(it -> read(it, Object.class).stream()).toList();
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

  /** The clients of live feeds. An id is a URI scheme. */
  public List<Plugin<Source>> sources() {
    return sources;
  }

  /**
   * The studies. Programs get them from {@code org.truebus.study.Studies}.
   *
   * @param type their interface, which lies in a layer above the engine
   */
  public <T> List<Plugin<T>> studies(Class<T> type) {
    return read("studies", type);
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

  /** The source for a URI scheme, refused like {@link #estimator}. */
  public Plugin<Source> source(String scheme) {
    return find(sources, "source for the URI scheme", scheme);
  }

  /** Why plug-ins were left out: a sentence for each, with its name and the cause. */
  public List<String> problems() {
    return extensions.problems();
  }

  private static <T> Plugin<T> find(List<Plugin<T>> plugins, String kind, String id) {
    for (Plugin<T> plugin : plugins) {
      if (plugin.id().equals(id)) {
        return plugin;
      }
    }
    String known = String.join(", ", plugins.stream().map(Plugin::id).toList());
    throw new RefusalException(
        "there is no " + kind + " '" + id + "'; installed: " + (known.isEmpty() ? "none" : known));
  }
}
