package org.truebus.format.cdf.internal;

import java.io.IOException;
import java.util.List;
import org.truebus.io.Input;
import org.truebus.io.NetworkReader;
import org.truebus.model.Network;

/** The IEEE Common Data Format for solved load flows. */
public final class CdfFormat implements NetworkReader {
  @Override
  public boolean recognizes(Input input) {
    return input
        .head()
        .lines()
        .limit(Cards.MAX_TITLE_LINES)
        .anyMatch(line -> Cards.opens(line, "BUS"));
  }

  @Override
  public List<String> extensions() {
    return List.of("cdf", "cf");
  }

  @Override
  public Network parse(Input input) throws IOException {
    return new CdfReader(new Cards(input), input).read();
  }
}
