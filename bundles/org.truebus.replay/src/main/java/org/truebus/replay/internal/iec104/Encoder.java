package org.truebus.replay.internal.iec104;

import java.nio.ByteBuffer;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.feed.Point;
import org.truebus.replay.internal.outlet.Frame;
import org.truebus.source.iec104.internal.wire.Address;
import org.truebus.source.iec104.internal.wire.Asdu;
import org.truebus.source.iec104.internal.wire.Element;
import org.truebus.source.iec104.internal.wire.Element.Layout;
import org.truebus.source.iec104.internal.wire.TimeTag;

/** Packs frames into ASDUs: statuses as double points, positions as steps, the rest as floats. */
final class Encoder {
  private final List<Item> measurements = new ArrayList<>();
  private final List<Item> indications = new ArrayList<>();
  private final Map<Integer, List<Item>> byStation = new TreeMap<>();
  private final ZoneId zone;

  /** A point, and where a frame has its value. */
  private record Item(Address address, Element usual, int index) {
    Element element(Frame frame) {
      return usual.holds(frame.values()[index]) ? usual : Element.FLOAT;
    }
  }

  Encoder(List<Point> points, ZoneId zone) {
    this.zone = zone;
    Set<Address> taken = new HashSet<>();
    for (int index = 0; index < points.size(); index++) {
      Point point = points.get(index);
      Item item = new Item(Address.of(point.name()), element(point), index);
      if (!taken.add(item.address())) {
        throw new RefusalException(
            "meters of different types or units have the point " + point.name());
      }
      (item.usual() != Element.FLOAT || point.type().equals("tap") ? indications : measurements)
          .add(item);
    }
    Comparator<Item> order =
        Comparator.<Item>comparingInt(item -> item.address().station()).thenComparing(Item::usual);
    for (List<Item> items : List.of(measurements, indications)) {
      items.sort(order);
      items.forEach(
          item ->
              byStation
                  .computeIfAbsent(item.address().station(), it -> new ArrayList<>())
                  .add(item));
    }
  }

  private static Element element(Point point) {
    return switch (point.type()) {
      case "status" -> Element.DOUBLE;
      case "tap", "sections" -> point.unit().isEmpty() ? Element.STEP : Element.FLOAT;
      default -> Element.FLOAT;
    };
  }

  /** The common addresses. */
  Set<Integer> stations() {
    return byStation.keySet();
  }

  /** Every measurement, with the frame's time. */
  List<byte[]> measurements(Frame frame) {
    return pack(measurements, frame, TimeTag.CP56, Asdu.SPONTANEOUS, 0);
  }

  /** The statuses, taps and section counts that differ from those of an earlier frame, or all. */
  List<byte[]> changes(Frame frame, Optional<Frame> before) {
    List<Item> changed =
        indications.stream()
            .filter(
                item ->
                    before.isEmpty()
                        || Double.compare(
                                before.get().values()[item.index()], frame.values()[item.index()])
                            != 0)
            .toList();
    return pack(changed, frame, TimeTag.CP56, Asdu.SPONTANEOUS, 0);
  }

  /** All the points of a station, as the answer to an interrogation. */
  List<byte[]> interrogated(int station, Frame frame, int originator) {
    return pack(byStation.get(station), frame, TimeTag.NONE, Asdu.INTERROGATED, originator);
  }

  private List<byte[]> pack(List<Item> items, Frame frame, TimeTag tag, int cause, int originator) {
    byte[] time = Arrays.copyOf(TimeTag.write(frame.time(), zone), tag.bytes);
    List<byte[]> asdus = new ArrayList<>();
    for (int from = 0, to; from < items.size(); from = to) {
      int station = items.get(from).address().station();
      Layout layout = new Layout(items.get(from).element(frame), tag);
      int size = Asdu.ADDRESS_BYTES + layout.bytes();
      int end = Math.min(items.size(), from + (Asdu.LONGEST - Asdu.HEADER_BYTES) / size);
      to = from + 1;
      while (to < end
          && items.get(to).address().station() == station
          && items.get(to).element(frame) == layout.element()) {
        to++;
      }
      ByteBuffer asdu =
          Asdu.start(layout.type(), to - from, cause, originator, station, (to - from) * size);
      for (Item item : items.subList(from, to)) {
        Asdu.putAddress(asdu, item.address().object());
        layout.element().write(asdu, frame.values()[item.index()], frame.qualities()[item.index()]);
        asdu.put(time);
      }
      asdus.add(asdu.array());
    }
    return asdus;
  }
}
