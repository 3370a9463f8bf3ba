package org.truebus.format.meters.internal;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import org.truebus.core.meter.Quality;

/**
 * The values of an export in order of time, however it was sorted. Runs that fit in memory are
 * sorted into a temporary file, and merged from there.
 */
final class SortedSamples implements Samples {
  private static final int RUN_LENGTH = 100_000;
  private static final List<Quality> QUALITIES = List.of(Quality.values());
  private static final Comparator<Sample> ORDER =
      Comparator.<Sample>comparingDouble(sample -> sample.time().seconds())
          .thenComparingInt(Sample::line);

  private final Samples unsorted;
  private final PriorityQueue<Head> heads =
      new PriorityQueue<>(Comparator.comparing(Head::sample, ORDER));
  private final RowValues earliest = new RowValues();
  private Optional<FileChannel> spool = Optional.empty();
  private boolean sorted;

  @FunctionalInterface
  private interface Run {
    Optional<Sample> next() throws IOException;
  }

  private record Sample(Stamp time, int tag, double value, Quality quality, int line) {}

  private record Head(Sample sample, Run rest) {}

  SortedSamples(Samples unsorted) {
    this.unsorted = unsorted;
  }

  @Override
  public RowValues next() throws IOException {
    if (!sorted) {
      sorted = true;
      sortRuns();
    }
    Head head = heads.poll();
    if (head != null) {
      advance(head.rest());
      Sample sample = head.sample();
      earliest.start(sample.time(), sample.line());
      earliest.add(sample.tag(), sample.value(), sample.quality());
    }
    return earliest;
  }

  private void advance(Run run) throws IOException {
    run.next().ifPresent(sample -> heads.add(new Head(sample, run)));
  }

  private void sortRuns() throws IOException {
    List<Sample> run = new ArrayList<>();
    for (RowValues row = unsorted.next(); !row.isEmpty(); row = unsorted.next()) {
      for (; !row.isEmpty(); row.remove()) {
        run.add(new Sample(row.time(), row.tag(), row.value(), row.quality(), row.line()));
        if (run.size() == RUN_LENGTH) {
          run.sort(ORDER);
          advance(spill(run));
          run.clear();
        }
      }
    }
    run.sort(ORDER);
    var last = run.iterator();
    advance(() -> last.hasNext() ? Optional.of(last.next()) : Optional.empty());
  }

  private Run spill(List<Sample> run) throws IOException {
    if (spool.isEmpty()) {
      spool =
          Optional.of(
              FileChannel.open(
                  Files.createTempFile("truebus-", ".sort"),
                  StandardOpenOption.READ,
                  StandardOpenOption.WRITE,
                  StandardOpenOption.DELETE_ON_CLOSE));
    }
    FileChannel file = spool.get();
    var in = new DataInputStream(new BufferedInputStream(new Slice(file, file.position())));
    var out = new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(file)));
    for (Sample sample : run) {
      write(sample, out);
    }
    out.flush();
    int[] left = {run.size()};
    return () -> left[0]-- > 0 ? Optional.of(read(in)) : Optional.empty();
  }

  private static void write(Sample sample, DataOutputStream out) throws IOException {
    out.writeUTF(sample.time().text());
    out.writeDouble(sample.time().seconds());
    out.writeInt(sample.tag());
    out.writeDouble(sample.value());
    out.writeByte(sample.quality().ordinal());
    out.writeInt(sample.line());
  }

  private static Sample read(DataInputStream in) throws IOException {
    Stamp time = new Stamp(in.readUTF(), in.readDouble());
    return new Sample(
        time, in.readInt(), in.readDouble(), QUALITIES.get(in.readByte()), in.readInt());
  }

  @Override
  public void close() throws IOException {
    try (unsorted) {
      if (spool.isPresent()) {
        spool.get().close();
      }
    }
  }

  /** Reads a file from some position on, so that all runs share one open file. */
  private static final class Slice extends InputStream {
    private final FileChannel file;
    private long position;

    Slice(FileChannel file, long position) {
      this.file = file;
      this.position = position;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] buffer, int start, int length) throws IOException {
      int count = file.read(ByteBuffer.wrap(buffer, start, length), position);
      position += Math.max(count, 0);
      return count;
    }
  }
}
