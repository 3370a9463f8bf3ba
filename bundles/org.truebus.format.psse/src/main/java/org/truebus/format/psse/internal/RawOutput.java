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
    writePlain(BusBranchCase.of(network, losses), out, losses);
  }

  @Override
  public void writeSolved(SolvedNetwork solved, OutputStream out, Consumer<String> warnings)
      throws IOException {
    Losses losses = new Losses(warnings);
    writePlain(BusBranchCase.of(solved, losses), out, losses);
  }

  private void writePlain(Network plain, OutputStream out, Losses losses) throws IOException {
    out.write(new RawWriter(plain, version, losses).text().getBytes(StandardCharsets.UTF_8));
  }
}
