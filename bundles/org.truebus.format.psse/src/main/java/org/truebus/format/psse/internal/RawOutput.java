package org.truebus.format.psse.internal;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Consumer;
import org.truebus.io.NetworkWriter;
import org.truebus.io.SolvedNetwork;
import org.truebus.io.text.BusBranchCase;
import org.truebus.io.text.Losses;
import org.truebus.model.Network;

/** RAW of one version, as a format to be written. */
abstract class RawOutput implements NetworkWriter {
  private final int version;

  RawOutput(int version) {
    this.version = version;
  }

  @Override
  public List<String> writtenExtensions() {
    return List.of("raw");
  }

  @Override
  public void write(Network network, OutputStream out, Consumer<String> warnings)
      throws IOException {
    Losses losses = new Losses(warnings);
    Network plain = MergedNodes.in(BusBranchCase.of(network, losses), losses);
    write(new RawWriter(plain, version, version >= 35, losses), out);
  }

  @Override
  public void writeSolved(SolvedNetwork solved, OutputStream out, Consumer<String> warnings)
      throws IOException {
    Losses losses = new Losses(warnings);
    Network plain = MergedNodes.in(BusBranchCase.of(solved, losses), losses);
    // Some load flows pass over switching devices, and would fall apart at each.
    write(new RawWriter(plain, version, false, losses), out);
  }

  private static void write(RawWriter writer, OutputStream out) throws IOException {
    out.write(writer.text().getBytes(StandardCharsets.UTF_8));
  }
}
