package org.truebus.replay.internal.mqtt;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.MeterRow;
import org.truebus.io.MeterTable;
import org.truebus.io.PointRow;
import org.truebus.replay.internal.outlet.Outlet;
import org.truebus.replay.internal.outlet.Protocol;
import org.truebus.source.mqtt.internal.wire.Broker;

/** Plays a gateway that publishes to an MQTT broker. The broker is the user's to start. */
public final class MqttProtocol implements Protocol {

  @Override
  public String scheme() {
    return "mqtt";
  }

  @Override
  public int defaultPort() {
    return Broker.PORT;
  }

  @Override
  public List<Option<?>> options() {
    return Broker.OPTIONS;
  }

  @Override
  public List<String> pointNames(MeterTable table) {
    return Stream.concat(
            table.rows().stream().map(MeterRow::id), table.points().stream().map(PointRow::id))
        .map(id -> "truebus/" + id.replace("%", "%25").replace("+", "%2B").replace("#", "%23"))
        .toList();
  }

  @Override
  public Outlet open(Setup setup) throws IOException {
    int port = setup.address().getPort();
    if (port == 0) {
      throw new RefusalException(
          "MQTT needs a broker on this computer: start one, as with 'mosquitto -p 1883', and give its port");
    }
    try {
      return new Publisher(setup.address(), setup.subscription());
    } catch (IOException e) {
      throw new RefusalException(
          "no MQTT broker takes the replay at port %d: %s; start one, as with 'mosquitto -p %d'"
              .formatted(port, e.getMessage(), port),
          e);
    }
  }
}
