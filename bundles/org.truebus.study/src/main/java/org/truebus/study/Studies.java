package org.truebus.study;

import java.util.ArrayList;
import java.util.List;
import org.truebus.core.plugin.PluginException;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.Plugin;
import org.truebus.engine.Plugins;

/** The installed studies. */
public final class Studies {
  private Studies() {}

  /** Their plug-ins, sorted by id and not yet loaded. */
  public static List<Plugin<Study>> plugins() {
    return Plugins.installed().studies(Study.class);
  }

  /** Those that can be loaded, sorted by id. */
  public static List<InstalledStudy> all() {
    List<InstalledStudy> all = new ArrayList<>();
    for (Plugin<Study> plugin : plugins()) {
      try {
        all.add(InstalledStudy.of(plugin));
      } catch (PluginException e) {
        // The list of plug-ins reports it, and so does its command.
      }
    }
    return all;
  }

  /**
   * The study with this id.
   *
   * @throws RefusalException if there is none; the message lists those that there are
   * @throws PluginException if it is broken
   */
  public static InstalledStudy named(String id) {
    for (Plugin<Study> plugin : plugins()) {
      if (plugin.id().equals(id)) {
        return InstalledStudy.of(plugin);
      }
    }
    String known = String.join(", ", plugins().stream().map(Plugin::id).toList());
    throw new RefusalException("there is no study '" + id + "'; installed: " + known);
  }
}
