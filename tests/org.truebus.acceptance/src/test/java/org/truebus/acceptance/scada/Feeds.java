package org.truebus.acceptance.scada;

import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.truebus.engine.TrueBus;
import org.truebus.io.feed.Point;
import org.truebus.io.feed.Reading;
import org.truebus.io.feed.Source;
import org.truebus.io.feed.Subscription;

/** Connects the IEC 104 source to a port of this computer. */
final class Feeds {
  private Feeds() {}

  static Source source() {
    return new TrueBus().plugins().source("iec104").create();
  }

  static Source.Connection connect(int port, String query, Stream<String> points)
      throws IOException {
    URI uri = URI.create("iec104://127.0.0.1:" + port + "?" + query);
    return source()
        .connect(new Subscription(uri, points.map(name -> new Point(name, "p", "MW")).toList()));
  }

  /** The readings until one passes a test. */
  static List<Reading> readUntil(Source.Connection connection, Predicate<Reading> last)
      throws IOException {
    List<Reading> all = new ArrayList<>();
    for (boolean found = false; !found; ) {
      List<Reading> message = connection.read();
      all.addAll(message);
      found = message.stream().anyMatch(last);
    }
    return all;
  }

  static String brief(Reading reading) {
    return reading.point().name()
        + " "
        + reading.value()
        + " "
        + reading.quality().code()
        + (reading.stamped() ? " " + reading.time() : "");
  }
}
