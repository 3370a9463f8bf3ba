package org.truebus.engine.run;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;

/**
 * Shares out the values of {@code --set}. {@code KEY} goes to each plug-in that declares it, and
 * {@code ID.KEY} to that plug-in alone.
 */
public final class PluginSettings {
  private PluginSettings() {}

  /**
   * The values for one plug-in, under its own keys. One that names the plug-in outranks one that
   * does not, and either outranks a default.
   */
  public static Settings of(
      String id, List<Option<?>> declared, Settings defaults, Settings given) {
    Map<String, String> own = new HashMap<>();
    for (Settings layer : List.of(defaults, given)) {
      for (Option<?> option : declared) {
        for (String key : List.of(option.key(), id + "." + option.key())) {
          if (layer.given().containsKey(key)) {
            own.put(option.key(), layer.given().get(key));
          }
        }
      }
    }
    return new Settings(own);
  }

  /** Whether a key, in either form, names one of a plug-in's options. */
  public static boolean reaches(String key, String id, List<Option<?>> declared) {
    return declared.stream()
        .anyMatch(option -> key.equals(option.key()) || key.equals(id + "." + option.key()));
  }
}
