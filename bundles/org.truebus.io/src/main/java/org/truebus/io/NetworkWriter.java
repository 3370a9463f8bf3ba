package org.truebus.io;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.function.Consumer;
import org.truebus.model.Network;

/** A format in which networks can be written. */
public interface NetworkWriter extends Format {

  /**
   * Writes a network, and leaves the stream open. Use {@link AtomicFile} to write a file.
   *
   * @param warnings told of everything that the format cannot hold
   */
  void write(Network network, OutputStream out, Consumer<String> warnings) throws IOException;

  /** Writes a solved case; unless the format has a better way, as any other network. */
  default void writeSolved(SolvedNetwork solved, OutputStream out, Consumer<String> warnings)
      throws IOException {
    write(solved.network(), out, warnings);
  }

  /**
   * Whether it writes only solved cases, against the {@link SolvedNetwork#sources} in its own
   * format. It then refuses to {@link #write} a network.
   */
  default boolean needsSource() {
    return false;
  }

  /** Those of its {@link #extensions} under which it is written. */
  default List<String> writtenExtensions() {
    return extensions();
  }
}
