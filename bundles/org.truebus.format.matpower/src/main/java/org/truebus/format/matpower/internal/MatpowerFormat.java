package org.truebus.format.matpower.internal;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.truebus.io.Input;
import org.truebus.io.NetworkReader;
import org.truebus.io.NetworkWriter;
import org.truebus.io.Problem;
import org.truebus.io.SolvedNetwork;
import org.truebus.io.text.Losses;
import org.truebus.model.Network;

/** MATPOWER case files. */
public final class MatpowerFormat implements NetworkReader, NetworkWriter {
  private static final String SIGNATURE =
      "(?m)^[ \\t]*+(?:function\\s++mpc\\b|(?:\\w++\\.)?+(?:baseMVA|bus)[ \\t]*+=)";

  @Override
  public boolean recognizes(Input input) {
    // Nearly every case says so, which spares a cold start the pattern.
    return input.head().startsWith("function mpc")
        || MatFile.recognizes(input)
        || Pattern.compile(SIGNATURE).matcher(input.head()).find();
  }

  @Override
  public List<String> extensions() {
    return List.of("m", "mat");
  }

  @Override
  public List<String> writtenExtensions() {
    return List.of("m");
  }

  @Override
  public Network parse(Input input) throws IOException {
    if (MatFile.recognizes(input)) {
      return new CaseReader("", MatFile.read(input), Problem.WHOLE_FILE, input).read();
    }
    Script script = Script.run(input.text(), input.log());
    return new CaseReader(script.function(), script.fields(), script.lastLine(), input).read();
  }

  @Override
  public void write(Network network, OutputStream out, Consumer<String> warnings)
      throws IOException {
    out.write(
        new CaseWriter(network, new Losses(warnings)).text().getBytes(StandardCharsets.UTF_8));
  }

  @Override
  public void writeSolved(SolvedNetwork solved, OutputStream out, Consumer<String> warnings)
      throws IOException {
    out.write(CaseWriter.solved(solved, new Losses(warnings)).getBytes(StandardCharsets.UTF_8));
  }
}
