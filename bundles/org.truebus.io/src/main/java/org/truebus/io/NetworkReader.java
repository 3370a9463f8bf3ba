package org.truebus.io;

import java.io.IOException;
import org.truebus.model.Network;

/** A format from which networks can be read. */
public interface NetworkReader extends Format {

  /**
   * Reads a network without validating it, as an editor of unfinished work needs. An implementation
   * reports faults, and everything that it leaves out, to {@link Input#log}, and tells the log the
   * line of each element.
   *
   * @throws InputException if the file cannot be understood
   */
  Network parse(Input input) throws IOException;

  /**
   * Reads a network that can be computed.
   *
   * @throws InputException with all errors of the file and of its network, each with its line
   */
  default Network read(Input input) throws IOException {
    Network network = parse(input);
    input.log().validate(network);
    return network;
  }
}
