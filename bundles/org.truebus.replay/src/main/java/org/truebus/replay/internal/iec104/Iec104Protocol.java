package org.truebus.replay.internal.iec104;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;
import org.truebus.io.MeterTable;
import org.truebus.replay.internal.outlet.Outlet;
import org.truebus.replay.internal.outlet.Protocol;
import org.truebus.source.iec104.internal.wire.Parameters;
import org.truebus.source.iec104.internal.wire.TimeTag;

/** Plays the controlled station of IEC 60870-5-104: an RTU, or a gateway with several. */
public final class Iec104Protocol implements Protocol {
  /** The receiver of a recording stops reading while it estimates, however long that takes. */
  private static final long RECORDING_T1 = Parameters.nanos(86_400);

  @Override
  public String scheme() {
    return "iec104";
  }

  @Override
  public int defaultPort() {
    return Parameters.DEFAULT_PORT;
  }

  @Override
  public List<Option<?>> options() {
    return Stream.concat(Stream.of(TimeTag.ZONE), Parameters.OPTIONS.stream()).toList();
  }

  @Override
  public List<String> pointNames(MeterTable table) {
    int count = table.rows().size() + table.points().size();
    return IntStream.rangeClosed(1, count).mapToObj(object -> "1/" + object).toList();
  }

  @Override
  public Outlet open(Setup setup) throws IOException {
    Settings settings = setup.subscription().settings();
    Encoder encoder = new Encoder(setup.subscription().points(), settings.get(TimeTag.ZONE));
    Parameters given = Parameters.of(settings);
    boolean patient = setup.historic() && !settings.given().containsKey("t1");
    return new Server(
        setup.address(), patient ? given.withT1(RECORDING_T1) : given, encoder, setup.notes());
  }
}
