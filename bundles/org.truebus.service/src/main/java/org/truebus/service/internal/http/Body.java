package org.truebus.service.internal.http;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.truebus.report.table.JsonLines;

/** Bytes that are written once and sent to any number of clients, in pieces of a modest size. */
public final class Body {
  private static final int PIECE = 1 << 16;

  private final List<byte[]> pieces;

  /** Writes the content of a body. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private Body(List<byte[]> pieces) {
    this.pieces = List.copyOf(pieces);
  }

  public static Body of(Content content) throws IOException {
    try (Cutter cutter = new Cutter()) {
      content.writeTo(cutter);
      cutter.pieces.add(Arrays.copyOf(cutter.piece, cutter.filled));
      return new Body(cutter.pieces);
    }
  }

  public static Body text(String text) throws IOException {
    return of(out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
  }

  /** One JSON object, on a line. */
  public static Body json(JsonLines.ItemFields<JsonLines> fields) throws IOException {
    return of(
        out -> {
          JsonLines json = new JsonLines(out);
          json.line(() -> fields.write(json));
        });
  }

  public long size() {
    return (pieces.size() - 1L) * PIECE + pieces.get(pieces.size() - 1).length;
  }

  public void writeTo(OutputStream out) throws IOException {
    for (byte[] piece : pieces) {
      out.write(piece);
    }
  }

  private static final class Cutter extends OutputStream {
    final List<byte[]> pieces = new ArrayList<>();
    byte[] piece = new byte[PIECE];
    int filled;

    @Override
    public void write(int value) {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int start, int length) {
      for (int done = 0; done < length; ) {
        if (filled == PIECE) {
          pieces.add(piece);
          piece = new byte[PIECE];
          filled = 0;
        }
        int part = Math.min(length - done, PIECE - filled);
        System.arraycopy(bytes, start + done, piece, filled, part);
        filled += part;
        done += part;
      }
    }
  }
}
