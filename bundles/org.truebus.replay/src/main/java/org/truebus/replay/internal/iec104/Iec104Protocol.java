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

  /**
   * A large feed has a place in its window for so many points, so that a scan waits for only ten
   * acknowledgements. On a busy computer each of them takes milliseconds.
   */
  private static final int POINTS_A_PLACE = 160;

  private static final int WIDEST_WINDOW = 10_000;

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
    return new Server(setup.address(), parameters(setup), encoder, setup.notes());
  }

  private static Parameters parameters(Setup setup) {
    Settings settings = setup.subscription().settings();
    Parameters usual = Parameters.of(settings);
    int wide = Math.min(WIDEST_WINDOW, setup.subscription().points().size() / POINTS_A_PLACE);
    return new Parameters(
        settings.given().containsKey("k") ? usual.k() : Math.max(usual.k(), wide),
        usual.w(),
        usual.t0(),
        settings.given().containsKey("t1") || !setup.historic() ? usual.t1() : RECORDING_T1,
        usual.t2(),
        usual.t3());
  }
}
