package org.truebus.source.c37118.internal.wire;

import java.util.List;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;

/** How the frames travel. */
public enum Mode {
  TCP,
  /** The client sends commands, and the device answers to where they came from. */
  UDP,
  /** The device sends of its own accord, to the URI's address. */
  UDP_LISTEN;

  public static final Option<String> OPTION =
      Option.choice(
          "transport",
          List.of("tcp", "udp", "udp-listen"),
          "With udp-listen the device sends unasked, and HOST:PORT is where it sends to.");

  public static Mode of(Settings settings) {
    return values()[OPTION.choices().indexOf(settings.get(OPTION))];
  }

  public int usualPort() {
    return this == TCP ? 4712 : 4713;
  }
}
