package org.truebus.audit.internal.series;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.truebus.core.meter.Indication;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Quality;
import org.truebus.core.meter.Scan;
import org.truebus.io.ScanSource;
import org.truebus.study.Progress;

/**
 * The scans of a source, kept in a temporary file so that they can be gone through many times in
 * constant memory. Every scan comes back with all the meters that the series ever had.
 */
public final class Recording implements Closeable {
  private static final int BYTES_A_READING = Integer.BYTES + 2 * Double.BYTES + 1;

  private final FileChannel file;
  private final Map<Meter, Integer> indices = new LinkedHashMap<>();
  private final Map<Indication, Integer> points = new LinkedHashMap<>();
  private List<Meter> meters = List.of();
  private int size;

  /** Takes the scans of a pass, which are numbered from 0. */
  @FunctionalInterface
  public interface Visitor {
    void visit(int number, Scan scan);
  }

  /** An empty recording. Its file goes when it is closed, or when the program ends. */
  public Recording() throws IOException {
    file =
        FileChannel.open(
            Files.createTempFile("truebus-audit", ".scans"),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
  }

  /** Reads a source to its end. */
  public void record(ScanSource source, Progress progress) throws IOException {
    DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(file)));
    List<Meter> known = List.of();
    int[] places = {};
    for (Optional<Scan> next = source.next(); next.isPresent(); next = source.next()) {
      progress.check();
      Scan scan = next.get();
      if (scan.meters() != known) {
        known = scan.meters();
        places = known.stream().mapToInt(meter -> indexIn(indices, meter)).toArray();
      }
      write(scan, places, out);
      progress.report(Double.NaN, "Reading scan " + ++size);
    }
    out.flush();
    meters = List.copyOf(indices.keySet());
  }

  private static <T> int indexIn(Map<T, Integer> catalogue, T item) {
    return catalogue.computeIfAbsent(item, added -> catalogue.size());
  }

  private void write(Scan scan, int[] places, DataOutputStream out) throws IOException {
    out.writeUTF(scan.time());
    ByteBuffer readings = ByteBuffer.allocate(BYTES_A_READING * places.length);
    for (int i = 0; i < places.length; i++) {
      Quality quality = scan.quality(i);
      double widening = quality == Quality.SUSPECT ? Quality.SUSPECT_WIDENING : 1;
      readings.putInt(places[i]).putDouble(scan.asRead(i)).putDouble(scan.sigma(i) / widening);
      readings.put((byte) quality.ordinal());
    }
    out.writeInt(places.length);
    out.write(readings.array());
    out.writeInt(scan.indications().size());
    for (Indication indication : scan.indications()) {
      out.writeInt(indexIn(points, indication.withValue(0)));
      out.writeDouble(indication.value());
    }
  }

  /** The number of scans. */
  public int size() {
    return size;
  }

  public List<Meter> meters() {
    return meters;
  }

  /** Goes through all the scans, and shows its progress under a label. */
  public void replay(String label, Progress progress, Visitor visitor) throws IOException {
    DataInputStream in =
        new DataInputStream(new BufferedInputStream(Channels.newInputStream(file.position(0))));
    List<Indication> catalogue = List.copyOf(points.keySet());
    for (int number = 0; number < size; number++) {
      progress.check();
      Scan scan = readings(in.readUTF(), in);
      List<Indication> indications = new ArrayList<>();
      for (int k = in.readInt(); k > 0; k--) {
        indications.add(catalogue.get(in.readInt()).withValue(in.readDouble()));
      }
      visitor.visit(number, scan.withIndications(indications));
      progress.report((number + 1.0) / size, label);
    }
  }

  private Scan readings(String time, DataInputStream in) throws IOException {
    double[] values = new double[meters.size()];
    double[] sigmas = new double[meters.size()];
    byte[] qualities = new byte[meters.size()];
    Arrays.fill(values, Double.NaN);
    Arrays.fill(sigmas, Double.NaN);
    ByteBuffer readings = ByteBuffer.wrap(in.readNBytes(BYTES_A_READING * in.readInt()));
    while (readings.hasRemaining()) {
      int i = readings.getInt();
      values[i] = readings.getDouble();
      sigmas[i] = readings.getDouble();
      qualities[i] = readings.get();
    }
    Quality[] all = Quality.values();
    return new Scan(time, meters, values, sigmas).withQualities(i -> all[qualities[i]]);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
