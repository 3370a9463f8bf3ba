package org.truebus.format.psse.internal;

import java.io.IOException;
import java.util.List;
import org.truebus.core.plugin.Option;
import org.truebus.io.Input;
import org.truebus.io.NetworkReader;
import org.truebus.io.ReadOptions;
import org.truebus.io.importer.Budget;
import org.truebus.model.Network;

/**
 * PSS/E power-flow data: RAW, and RAWX, which holds the same records as JSON. It writes version 33,
 * which most programs read.
 */
public final class PsseFormat extends RawOutput implements NetworkReader {
  public PsseFormat() {
    super(33);
  }

  @Override
  public boolean recognizes(Input input) {
    if (isJson(input)) {
      return input.head().contains("\"caseid\"")
          || input.head().contains("\"network\"") && input.head().contains("\"ibus\"");
    }
    String first =
        input.head().lines().filter(line -> !RawText.isRemark(line)).findFirst().orElse("");
    List<Object> header = RawText.split(first);
    if (header.size() < 2
        || !(header.get(0) instanceof Double change && (change == 0 || change == 1))) {
      return false;
    }
    if (header.size() >= 3 && header.get(2) instanceof Double version && version != 0) {
      return version >= 23 && version < 50;
    }
    return Versions.inComment(first) > 0
        || input
            .head()
            .lines()
            .skip(3)
            .limit(1)
            .anyMatch(bus -> Versions.ofBus(RawText.split(bus)) > 0);
  }

  @Override
  public List<Option<?>> options() {
    return List.of(ReadOptions.ENCODING, Nodes.DETAIL);
  }

  private static boolean isJson(Input input) {
    return input.head().stripLeading().startsWith("{");
  }

  @Override
  public List<String> extensions() {
    return List.of("raw", "rawx");
  }

  @Override
  public Network parse(Input input) throws IOException {
    Sections sections = new Sections(new Budget(input.log()));
    if (isJson(input)) {
      sections.readJson(input);
    } else {
      new RawText(input, sections).read();
    }
    return new RawReader(sections, input).read();
  }
}
