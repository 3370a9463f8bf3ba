package org.truebus.format.truebus.internal;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Consumer;
import org.truebus.io.Input;
import org.truebus.io.NetworkReader;
import org.truebus.io.NetworkWriter;
import org.truebus.model.Network;

/**
 * The native format: the model as XMI, which any EMF tool can load with the metamodel.
 *
 * <p>It is not read through EMF's own loader, which follows namespaces and references to other
 * documents, over the network too, and forgets the line that each element came from.
 */
public final class TrueBusFormat implements NetworkReader, NetworkWriter {
  /** The namespace is this, followed by the version of the format. */
  static final String NAMESPACE_STEM = "urn:truebus:network:";

  static final String XMI = "http://www.omg.org/XMI";
  static final String XSI = "http://www.w3.org/2001/XMLSchema-instance";

  @Override
  public boolean recognizes(Input input) {
    return input.head().stripLeading().startsWith("<") && input.head().contains(NAMESPACE_STEM);
  }

  @Override
  public List<String> extensions() {
    return List.of("truebus");
  }

  @Override
  public Network parse(Input input) throws IOException {
    return XmiReader.read(input);
  }

  @Override
  public void write(Network network, OutputStream out, Consumer<String> warnings)
      throws IOException {
    Writer text = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
    new XmiWriter(network, text, warnings).write();
    text.flush();
  }
}
