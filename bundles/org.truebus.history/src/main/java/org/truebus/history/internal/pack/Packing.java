package org.truebus.history.internal.pack;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;

/**
 * Packs a sheet into a blob, without loss. Only what differs from a {@link Guesses guess} takes
 * room: a number is stored as the exclusive or of its bits with those of its guess, and like bytes
 * of a column are compressed together.
 */
public final class Packing {
  private static final int ZEROS = 0;
  private static final int PLAIN = 1;
  private static final int DEFLATED = 2;

  /** Bytes are noise, on which deflating is wasted, if fewer pairs of them than this are equal. */
  private static final double NOISE = 1.0 / 64;

  private Packing() {}

  /** Packs a sheet, which is expected to be much like a base. */
  public static byte[] pack(Sheet sheet, Sheet base) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    Guesses guesses = new Guesses(base);
    List<String> names = new ArrayList<>(sheet.numbers.keySet());
    names.sort(Comparator.comparingInt(Guesses::rank));
    out.writeInt(names.size());
    for (String name : names) {
      double[] column = sheet.numbers(name);
      out.writeUTF(name);
      writeNumbers(column, guesses.of(name), out);
      guesses.known.put(name, column);
    }
    out.writeInt(sheet.texts.size());
    for (String name : sheet.texts.keySet()) {
      out.writeUTF(name);
      writeTexts(sheet.texts(name), base.texts(name), out);
    }
    out.writeInt(0);
    byte[] blob = bytes.toByteArray();
    return ByteBuffer.wrap(blob).putInt(blob.length - Integer.BYTES, checksum(blob)).array();
  }

  /** The sheet that was packed with the same base. */
  public static Sheet unpack(byte[] blob, Sheet base) throws IOException {
    if (blob.length < Integer.BYTES
        || ByteBuffer.wrap(blob).getInt(blob.length - Integer.BYTES) != checksum(blob)) {
      throw new IOException("it is damaged: a checksum is wrong");
    }
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(blob));
    Guesses guesses = new Guesses(base);
    for (int left = in.readInt(); left > 0; left--) {
      String name = in.readUTF();
      guesses.known.put(name, readNumbers(guesses.of(name), in));
    }
    for (int left = in.readInt(); left > 0; left--) {
      String name = in.readUTF();
      guesses.known.put(name, readTexts(base.texts(name), in));
    }
    return guesses.known;
  }

  private static int checksum(byte[] blob) {
    CRC32 crc = new CRC32();
    crc.update(blob, 0, blob.length - Integer.BYTES);
    return (int) crc.getValue();
  }

  private static void writeNumbers(double[] column, IntToDoubleFunction guess, DataOutputStream out)
      throws IOException {
    long[] surprises = new long[column.length];
    long any = 0;
    for (int i = 0; i < column.length; i++) {
      surprises[i] =
          Double.doubleToLongBits(column[i]) ^ Double.doubleToLongBits(guess.applyAsDouble(i));
      any |= surprises[i];
    }
    out.writeInt(column.length);
    byte[] plane = new byte[column.length];
    for (int shift = 0; shift < Long.SIZE; shift += Byte.SIZE) {
      if ((byte) (any >>> shift) == 0) {
        out.write(ZEROS);
      } else {
        for (int i = 0; i < plane.length; i++) {
          plane[i] = (byte) (surprises[i] >>> shift);
        }
        writeBytes(plane, out);
      }
    }
  }

  private static double[] readNumbers(IntToDoubleFunction guess, DataInputStream in)
      throws IOException {
    long[] bits = new long[in.readInt()];
    for (int shift = 0; shift < Long.SIZE; shift += Byte.SIZE) {
      byte[] plane = readBytes(bits.length, in);
      for (int i = 0; i < bits.length; i++) {
        bits[i] |= (plane[i] & 0xFFL) << shift;
      }
    }
    double[] column = new double[bits.length];
    Arrays.setAll(
        column,
        i -> Double.longBitsToDouble(bits[i] ^ Double.doubleToLongBits(guess.applyAsDouble(i))));
    return column;
  }

  /** For each text that is not the base's: how many rows were passed over, and the text. */
  private static void writeTexts(List<String> column, List<String> base, DataOutputStream out)
      throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream changes = new DataOutputStream(bytes);
    int next = 0;
    for (int i = 0; i < column.size(); i++) {
      if (i >= base.size() || !column.get(i).equals(base.get(i))) {
        byte[] text = column.get(i).getBytes(UTF_8);
        changes.writeLong((long) (i - next) << Integer.SIZE | text.length);
        changes.write(text);
        next = i + 1;
      }
    }
    out.writeInt(column.size());
    out.writeInt(bytes.size());
    writeBytes(bytes.toByteArray(), out);
  }

  private static List<String> readTexts(List<String> base, DataInputStream in) throws IOException {
    String[] column = Arrays.copyOf(base.toArray(String[]::new), in.readInt());
    ByteBuffer changes = ByteBuffer.wrap(readBytes(in.readInt(), in));
    for (int next = 0; changes.hasRemaining(); next++) {
      next += changes.getInt();
      byte[] text = new byte[changes.getInt()];
      changes.get(text);
      column[next] = new String(text, UTF_8);
    }
    return Arrays.asList(column);
  }

  private static void writeBytes(byte[] bytes, DataOutputStream out) throws IOException {
    if (!isNoise(bytes)) {
      Deflater deflater = new Deflater(Deflater.BEST_SPEED);
      try {
        deflater.setInput(bytes);
        deflater.finish();
        byte[] deflated = new byte[bytes.length];
        int length = 0;
        while (!deflater.finished() && length < deflated.length) {
          length += deflater.deflate(deflated, length, deflated.length - length);
        }
        if (deflater.finished()) {
          out.write(DEFLATED);
          out.writeInt(length);
          out.write(deflated, 0, length);
          return;
        }
      } finally {
        deflater.end();
      }
    }
    out.write(PLAIN);
    out.write(bytes);
  }

  private static boolean isNoise(byte[] bytes) {
    int[] counts = new int[1 << Byte.SIZE];
    for (byte each : bytes) {
      counts[each & 0xFF]++;
    }
    double equalPairs = Arrays.stream(counts).mapToDouble(count -> count * (count - 1.0)).sum();
    return equalPairs <= NOISE * bytes.length * bytes.length;
  }

  private static byte[] readBytes(int length, DataInputStream in) throws IOException {
    byte[] bytes = new byte[length];
    int form = in.readByte();
    if (form == PLAIN) {
      in.readFully(bytes);
    } else if (form == DEFLATED) {
      Inflater inflater = new Inflater();
      try {
        inflater.setInput(in.readNBytes(in.readInt()));
        if (inflater.inflate(bytes) != length) {
          throw new IOException("it is damaged: a column is cut short");
        }
      } catch (DataFormatException e) {
        throw new IOException("it is damaged: " + e.getMessage(), e);
      } finally {
        inflater.end();
      }
    }
    return bytes;
  }
}
