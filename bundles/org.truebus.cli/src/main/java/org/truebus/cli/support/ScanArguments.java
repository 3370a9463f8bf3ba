package org.truebus.cli.support;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.truebus.io.ScanSource;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that name a network and its readings. */
public final class ScanArguments {
  @Parameters(index = "0", paramLabel = "NETWORK", description = "The network, in any format.")
  Path network;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "METERS",
      description =
          "The meter file, or - for standard input. By default, the network's own meters.")
  Optional<Path> meters = Optional.empty();

  @Option(
      names = "--readings",
      order = 1,
      paramLabel = "FILE",
      description = "A historian's export, or -: a time column, then a column for each meter id.")
  Optional<Path> readings = Optional.empty();

  public Inputs.Case open(Inputs inputs) throws IOException {
    return inputs.open(network);
  }

  public ScanSource scans(Inputs inputs, Inputs.Case given) throws IOException {
    return inputs.scans(given, meters, readings);
  }
}
