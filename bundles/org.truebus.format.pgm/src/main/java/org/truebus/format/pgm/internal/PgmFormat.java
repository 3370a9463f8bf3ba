package org.truebus.format.pgm.internal;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.function.Consumer;
import org.truebus.core.plugin.Option;
import org.truebus.io.Input;
import org.truebus.io.NetworkReader;
import org.truebus.io.NetworkWriter;
import org.truebus.io.ReadOptions;
import org.truebus.model.Network;

/** The JSON input data of power-grid-model. */
public final class PgmFormat implements NetworkReader, NetworkWriter {
  static final Option<Double> FREQUENCY =
      Option.number(
          "frequency", 50, 1, 1000, "System frequency in Hz, which a power-grid-model file lacks.");

  @Override
  public boolean recognizes(Input input) {
    String head = input.head();
    return head.stripLeading().startsWith("{")
        && (head.contains("\"is_batch\"")
            || head.contains("\"u_rated\"")
            || head.contains("\"from_node\""));
  }

  @Override
  public List<String> extensions() {
    return List.of("json");
  }

  @Override
  public List<Option<?>> options() {
    return List.of(ReadOptions.ENCODING, FREQUENCY);
  }

  @Override
  public Network parse(Input input) throws IOException {
    return new ComponentReader(Dataset.read(input), input).read();
  }

  @Override
  public void write(Network network, OutputStream out, Consumer<String> warnings)
      throws IOException {
    new ComponentWriter(network, warnings).write(out);
  }
}
