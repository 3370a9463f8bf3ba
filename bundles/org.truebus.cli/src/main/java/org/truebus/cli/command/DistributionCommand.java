package org.truebus.cli.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.truebus.cli.packaging.Distribution;
import org.truebus.cli.packaging.Installation;
import org.truebus.cli.support.Console;
import org.truebus.cli.support.ExitCode;
import org.truebus.cli.support.Subcommand;
import org.truebus.engine.TrueBus;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "distribution",
    description = {
      "Build a custom distribution from a short file.",
      "The file has lines of KEY = VALUE: name, icon, about, features, plugins, examples, and default.OPTION."
    },
    footer = {"", "Example:", "  truebus distribution examples/distributions/control-room.txt"})
final class DistributionCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", description = "The description of the distribution.")
  Path file;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description =
          "A new folder, or a new .zip file. Default: a folder with the distribution's name.")
  Optional<Path> out = Optional.empty();

  @Override
  public int run(Console console) throws IOException {
    TrueBus truebus = new TrueBus().withWarnings(console::warn);
    Distribution distribution =
        new Distribution(Installation.running(), truebus, file, Commands::faultOfDefault);
    Path target = out.orElse(Path.of(distribution.folderName()));
    List<String> ids = distribution.build(target);
    console.say("Wrote " + target + ", with: " + String.join(", ", ids));
    return ExitCode.DONE;
  }
}
