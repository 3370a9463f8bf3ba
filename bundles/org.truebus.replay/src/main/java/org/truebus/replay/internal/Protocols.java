package org.truebus.replay.internal;

import java.util.List;
import org.truebus.core.plugin.RefusalException;
import org.truebus.replay.internal.outlet.Protocol;

/** The protocols that a replay speaks. */
public final class Protocols {
  private static final List<Protocol> ALL = List.of();

  private Protocols() {}

  public static Protocol named(String scheme) {
    for (Protocol protocol : ALL) {
      if (protocol.scheme().equalsIgnoreCase(scheme)) {
        return protocol;
      }
    }
    String known = String.join(", ", ALL.stream().map(Protocol::scheme).toList());
    throw new RefusalException("replay has no protocol '" + scheme + "'; it has " + known);
  }
}
