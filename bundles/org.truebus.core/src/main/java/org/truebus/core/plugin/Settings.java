package org.truebus.core.plugin;

import java.util.Map;

/**
 * The values that a user gave to options, as text by key.
 *
 * @param given an option that is absent here has its default
 */
public record Settings(Map<String, String> given) {

  /** Every option at its default. */
  public static final Settings DEFAULTS = new Settings(Map.of());

  /** Copies the map, so that the settings cannot change. */
  public Settings {
    given = Map.copyOf(given);
  }

  /** Settings with one option given. */
  public static Settings of(String key, String value) {
    return new Settings(Map.of(key, value));
  }

  /**
   * The value of an option.
   *
   * @throws RefusalException if the text given is not an allowed value
   */
  public <T> T get(Option<T> option) {
    return option.parse(given.getOrDefault(option.key(), option.defaultText()));
  }

  /** Whether the user gave this option a value. */
  public boolean has(Option<?> option) {
    return given.containsKey(option.key());
  }
}
