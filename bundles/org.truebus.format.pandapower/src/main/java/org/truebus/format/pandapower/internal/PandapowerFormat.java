package org.truebus.format.pandapower.internal;

import java.io.IOException;
import java.util.List;
import org.truebus.io.Input;
import org.truebus.io.NetworkReader;
import org.truebus.model.Network;

/** The JSON files of pandapower 2 and 3. */
public final class PandapowerFormat implements NetworkReader {
  @Override
  public boolean recognizes(Input input) {
    String head = input.head();
    return head.stripLeading().startsWith("{")
        && (head.contains("pandapowerNet") || head.contains("DataFrame"));
  }

  @Override
  public List<String> extensions() {
    return List.of("json");
  }

  @Override
  public Network parse(Input input) throws IOException {
    return new NetReader(Net.read(input), input).read();
  }
}
