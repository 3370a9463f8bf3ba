package org.truebus.format.psse.internal;

import java.io.IOException;
import java.util.List;
import org.truebus.io.Input;
import org.truebus.io.NetworkReader;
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
      return input.head().contains("\"caseid\"");
    }
    String first =
        input.head().lines().filter(line -> !RawText.isRemark(line)).findFirst().orElse("");
    List<Object> header = RawText.split(first);
    return header.size() >= 3
        && header.get(0) instanceof Double change
        && (change == 0 || change == 1)
        && header.get(2) instanceof Double version
        && version >= 23
        && version < 50;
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
