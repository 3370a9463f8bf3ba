package org.truebus.replay.internal.c37118;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.truebus.core.meter.Indication;
import org.truebus.core.plugin.Option;
import org.truebus.io.MeterRow;
import org.truebus.io.MeterTable;
import org.truebus.io.PointRow;
import org.truebus.replay.internal.outlet.Outlet;
import org.truebus.replay.internal.outlet.Protocol;
import org.truebus.source.c37118.internal.wire.Mode;

/** Plays a phasor data concentrator. */
public final class C37118Protocol implements Protocol {
  private static final int HIGHEST_ID = 65_534;

  static final Option<Integer> ID =
      Option.integer(
          "id", 0, 0, 0xffff, "The stream's IDCODE. By default, the lowest in the addresses.");

  @Override
  public String scheme() {
    return "c37118";
  }

  @Override
  public int defaultPort() {
    return Mode.TCP.usualPort();
  }

  @Override
  public List<Option<?>> options() {
    return List.of(Mode.OPTION, ID);
  }

  @Override
  public boolean isSynchronous() {
    return true;
  }

  /** A PMU at each bus. The first magnitude and the first angle at a place share a phasor. */
  @Override
  public List<String> pointNames(MeterTable table) {
    Map<Object, Integer> counts = new HashMap<>();
    Map<Object, String> phasors = new HashMap<>();
    List<String> names = new ArrayList<>();
    for (MeterRow row : table.rows()) {
      if (row.type().isPower()) {
        names.add(next(row.bus(), "A", counts));
      } else {
        String letter = row.type().isVoltage() ? "V" : "I";
        int nth = counts.merge(List.of(row.type(), row.bus(), row.branch()), 1, Integer::sum);
        names.add(
            phasors.computeIfAbsent(
                List.of(letter, row.bus(), row.branch(), nth),
                place -> next(row.bus(), letter, counts)));
      }
    }
    for (PointRow row : table.points()) {
      int bus = row.branch() == Indication.NONE ? 0 : table.grid().branch(row.branch()).from();
      names.add(next(bus, row.kind() == Indication.Kind.STATUS ? "D" : "A", counts));
    }
    return names;
  }

  private static String next(int bus, String letter, Map<Object, Integer> counts) {
    String prefix = bus % HIGHEST_ID + 1 + "/" + letter;
    return prefix + counts.merge(prefix, 1, Integer::sum);
  }

  @Override
  public Outlet open(Setup setup) throws IOException {
    Concentrator concentrator = new Concentrator(setup);
    return switch (Mode.of(setup.subscription().settings())) {
      case TCP -> new TcpOutlet(setup, concentrator);
      case UDP -> UdpOutlet.commanded(setup, concentrator);
      case UDP_LISTEN -> UdpOutlet.spontaneous(setup, concentrator);
    };
  }
}
