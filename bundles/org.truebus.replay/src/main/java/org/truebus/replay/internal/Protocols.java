package org.truebus.replay.internal;

import java.util.List;
import java.util.Optional;
import org.truebus.core.plugin.RefusalException;
import org.truebus.replay.internal.c37118.C37118Protocol;
import org.truebus.replay.internal.iec104.Iec104Protocol;
import org.truebus.replay.internal.mqtt.MqttProtocol;
import org.truebus.replay.internal.outlet.Protocol;

/** The protocols that a replay speaks. */
public final class Protocols {
  private static final List<Protocol> ALL =
      List.of(new Iec104Protocol(), new C37118Protocol(), new MqttProtocol());

  private Protocols() {}

  static Optional<Protocol> find(String scheme) {
    return ALL.stream().filter(protocol -> protocol.scheme().equalsIgnoreCase(scheme)).findFirst();
  }

  public static Protocol named(String scheme) {
    String known = String.join(", ", ALL.stream().map(Protocol::scheme).toList());
    return find(scheme)
        .orElseThrow(
            () -> new RefusalException("replay has no protocol '" + scheme + "'; it has " + known));
  }
}
