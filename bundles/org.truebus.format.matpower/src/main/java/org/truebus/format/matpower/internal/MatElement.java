package org.truebus.format.matpower.internal;

import java.io.EOFException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** A tagged run of bytes in a MAT-file: numbers of one type, text, or more elements. */
record MatElement(int type, ByteBuffer data) {
  static final int TAG_BYTES = 8;

  private static final int INT8 = 1;
  private static final int UINT8 = 2;
  private static final int INT16 = 3;
  private static final int UINT16 = 4;
  private static final int INT32 = 5;
  private static final int UINT32 = 6;
  private static final int SINGLE = 7;
  private static final int DOUBLE = 9;
  private static final int INT64 = 12;
  private static final int UINT64 = 13;
  private static final int MATRIX = 14;
  private static final int COMPRESSED = 15;
  private static final int UTF16 = 17;
  private static final int UTF32 = 18;

  static void require(boolean sound) throws EOFException {
    if (!sound) {
      throw new EOFException();
    }
  }

  /** Reads the next element. One of up to four bytes shares its first word with its size. */
  static MatElement next(ByteBuffer bytes) throws EOFException {
    require(bytes.remaining() >= TAG_BYTES);
    int start = bytes.position();
    int word = bytes.getInt();
    int size = word >>> 16 == 0 ? bytes.getInt() : word >>> 16;
    require(size >= 0 && size <= bytes.remaining());
    MatElement element =
        new MatElement(word & 0xFFFF, bytes.slice(bytes.position(), size).order(bytes.order()));
    int length = bytes.position() + size - start;
    int padding = element.isCompressed() ? 0 : Math.floorMod(-length, TAG_BYTES);
    bytes.position(Math.min(bytes.limit(), start + length + padding));
    return element;
  }

  boolean isCompressed() {
    return type == COMPRESSED;
  }

  boolean isArray() {
    return type == MATRIX;
  }

  /** How many numbers it holds. */
  int count() {
    return switch (type) {
      case INT8, UINT8 -> data.limit();
      case INT16, UINT16 -> data.limit() / Short.BYTES;
      case INT32, UINT32, SINGLE -> data.limit() / Integer.BYTES;
      case DOUBLE, INT64, UINT64 -> data.limit() / Long.BYTES;
      default -> 0;
    };
  }

  /** MATLAB stores a matrix of doubles in the smallest type that holds its values. */
  double number(int index) {
    return switch (type) {
      case INT8 -> data.get(index);
      case UINT8 -> Byte.toUnsignedInt(data.get(index));
      case INT16 -> data.getShort(index * Short.BYTES);
      case UINT16 -> data.getChar(index * Short.BYTES);
      case INT32 -> data.getInt(index * Integer.BYTES);
      case UINT32 -> Integer.toUnsignedLong(data.getInt(index * Integer.BYTES));
      case SINGLE -> data.getFloat(index * Integer.BYTES);
      case DOUBLE -> data.getDouble(index * Long.BYTES);
      default -> data.getLong(index * Long.BYTES);
    };
  }

  String text() {
    String order = data.order() == ByteOrder.BIG_ENDIAN ? "BE" : "LE";
    Charset charset =
        switch (type) {
          case UINT16, UTF16 -> Charset.forName("UTF-16" + order);
          case UTF32 -> Charset.forName("UTF-32" + order);
          default -> StandardCharsets.UTF_8;
        };
    return charset.decode(data.duplicate()).toString();
  }
}
