package org.truebus.workbench.internal.service;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Reads a stream of server-sent events, with a limit on the size of each. */
final class Events {
  private final InputStream in;
  private final long limit;
  private final byte[] buffer = new byte[1 << 16];
  private int start;
  private int end;

  /** An event. A comment, with which a server shows that it is alive, is one without data. */
  record Event(String id, String name, byte[] data) {}

  Events(InputStream in, long limit) {
    this.in = in;
    this.limit = limit;
  }

  /** Waits for the next event. The end of the stream is a failure, because it should have none. */
  Event next() throws IOException {
    String id = "";
    String name = "";
    ByteArrayOutputStream data = new ByteArrayOutputStream();
    for (byte[] line = line(limit); line.length > 0; line = line(limit - data.size())) {
      String head = new String(line, 0, Math.min(line.length, 80), StandardCharsets.UTF_8);
      if (head.startsWith("data:")) {
        data.write(line, "data:".length(), line.length - "data:".length());
        data.write('\n');
      } else if (head.startsWith("id:")) {
        id = head.substring("id:".length()).strip();
      } else if (head.startsWith("event:")) {
        name = head.substring("event:".length()).strip();
      }
    }
    return new Event(id, name, data.toByteArray());
  }

  private byte[] line(long room) throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    boolean ended = false;
    while (!ended) {
      if (start == end) {
        start = 0;
        end = in.read(buffer);
        if (end < 0) {
          throw new EOFException("it closed the connection");
        }
      }
      int stop = start;
      while (stop < end && buffer[stop] != '\n') {
        stop++;
      }
      ended = stop < end;
      line.write(buffer, start, stop - start);
      start = ended ? stop + 1 : stop;
      if (line.size() > room) {
        throw Endpoint.tooLarge(limit);
      }
    }
    byte[] bytes = line.toByteArray();
    boolean carriageReturn = bytes.length > 0 && bytes[bytes.length - 1] == '\r';
    return carriageReturn ? Arrays.copyOf(bytes, bytes.length - 1) : bytes;
  }
}
