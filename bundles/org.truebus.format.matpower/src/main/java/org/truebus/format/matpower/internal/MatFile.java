package org.truebus.format.matpower.internal;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;
import org.truebus.io.Input;
import org.truebus.io.InputException;
import org.truebus.io.Problem;
import org.truebus.io.ProblemLog;
import org.truebus.io.importer.Budget;

/** Finds the case in a MAT-file of level 5, which MATLAB's -v6 and -v7, Octave and SciPy write. */
final class MatFile {
  private static final int HEADER_BYTES = 128;
  private static final int HDF5_VERSION = 0x200;
  private static final int SIZE_LIMITS = 2;

  private final ProblemLog log;
  private final Budget budget;
  private final Map<String, MatArray> variables = new LinkedHashMap<>();
  private long bytesLeft = SIZE_LIMITS * Input.sizeLimit();

  private MatFile(ProblemLog log) {
    this.log = log;
    this.budget = new Budget(log);
  }

  static boolean recognizes(Input input) {
    return input.head().startsWith("MATLAB ") && input.head().startsWith(" MAT-file", 10);
  }

  /** The fields of the case: those of a struct, or in version 1 the variables themselves. */
  static Map<String, Value> read(Input input) throws IOException {
    MatFile file = new MatFile(input.log());
    try {
      file.readVariables(ByteBuffer.wrap(input.bytes()));
      Map<String, Value> fields = new LinkedHashMap<>();
      for (Map.Entry<String, MatArray> field : file.findCase().entrySet()) {
        fields.put(field.getKey(), field.getValue().value());
      }
      return fields;
    } catch (EOFException | ZipException e) {
      throw input.log().fatal(Problem.WHOLE_FILE, "the MAT-file is damaged or truncated", e);
    }
  }

  private InputException error(String cause) {
    return log.fatal(Problem.WHOLE_FILE, cause);
  }

  private void readVariables(ByteBuffer bytes) throws IOException {
    MatElement.require(bytes.limit() >= HEADER_BYTES);
    bytes.order(
        bytes.get(HEADER_BYTES - 2) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    if (bytes.getShort(HEADER_BYTES - 4) == HDF5_VERSION) {
      throw error("this is a MAT-file of version 7.3; save it with -v7, or by savecase as .m");
    }
    bytes.position(HEADER_BYTES);
    while (bytes.hasRemaining()) {
      MatElement element = MatElement.next(bytes);
      MatArray array =
          new MatArray(element.isCompressed() ? inflate(element.data()) : element, budget);
      variables.put(array.name(), array);
    }
  }

  /** What is packed starts with its own size, so that too much is refused before it is unpacked. */
  private MatElement inflate(ByteBuffer packed) throws IOException {
    try (InputStream in =
        new InflaterInputStream(
            new ByteArrayInputStream(packed.array(), packed.arrayOffset(), packed.limit()))) {
      ByteBuffer tag = ByteBuffer.wrap(in.readNBytes(MatElement.TAG_BYTES)).order(packed.order());
      MatElement.require(tag.limit() == MatElement.TAG_BYTES);
      int type = tag.getInt();
      int size = tag.getInt();
      bytesLeft -= Integer.toUnsignedLong(size);
      if (bytesLeft < 0) {
        throw error(
            "too large: a MAT-file may unpack to "
                + (SIZE_LIMITS * Input.sizeLimit() >> 20)
                + " MB");
      }
      byte[] content = in.readNBytes(size);
      // Reading on to the end tests the checksum.
      MatElement.require(
          content.length == size
              && in.readNBytes(MatElement.TAG_BYTES).length < MatElement.TAG_BYTES);
      return new MatElement(type, ByteBuffer.wrap(content).order(packed.order()));
    }
  }

  private Map<String, MatArray> findCase() throws IOException {
    Map<String, Map<String, MatArray>> cases = new LinkedHashMap<>();
    for (MatArray variable : variables.values()) {
      Map<String, MatArray> fields = variable.fields();
      if (fields.containsKey("bus")) {
        cases.put(variable.name(), fields);
      }
    }
    if (cases.size() > 1 && !cases.containsKey("mpc")) {
      throw error(
          "there are several cases: "
              + ProblemLog.some(cases.keySet())
              + "; name the one to be read mpc");
    }
    Map<String, MatArray> found =
        cases.getOrDefault("mpc", cases.values().stream().findFirst().orElse(variables));
    for (String name : List.of("bus", "baseMVA", "branch", "gen")) {
      if (!found.containsKey(name)) {
        throw error("this MAT-file holds no MATPOWER case: it has no mpc." + name);
      }
    }
    return found;
  }
}
