package org.truebus.cli.command;

import static org.truebus.report.table.Numbers.count;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.truebus.cli.support.Console;
import org.truebus.cli.support.ExitCode;
import org.truebus.cli.support.FileOptions;
import org.truebus.cli.support.Inputs;
import org.truebus.cli.support.Subcommand;
import org.truebus.io.MeterMapping;
import org.truebus.report.table.JsonLines;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "convert",
    description = {
      "Write a network in another format.",
      "The native .truebus holds everything; other formats say what they leave out."
    },
    footer = {
      "",
      "Example:",
      "  truebus convert examples/ipalco58.m examples/ipalco58-meters.csv --to ipalco58.truebus"
    })
final class ConvertCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "NETWORK", description = "The network, in any format.")
  Path network;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "METERS",
      description = "A meter file whose first scan replaces the network's own meters.")
  Optional<Path> meters = Optional.empty();

  @Option(
      names = "--to",
      order = 1,
      required = true,
      paramLabel = "FILE",
      description = "The file to write. Its ending chooses the format.")
  Path target;

  @Option(
      names = "--to-format",
      order = 2,
      paramLabel = "ID",
      description = "The format to write, whatever the ending; 'truebus plugins' lists them.")
  Optional<String> format = Optional.empty();

  @Option(names = "--json", order = 3, description = "Say in JSON what was written.")
  boolean json;

  @Mixin FileOptions files = new FileOptions();

  @Override
  public int run(Console console) throws IOException {
    Inputs inputs = files.inputs(console);
    Inputs.Case given = inputs.open(network);
    if (meters.isPresent()) {
      MeterMapping.setMeters(given.network(), inputs.meters(given, meters));
    }
    // Only the native format can take a file's place without loss.
    if (format.isPresent() || !target.toString().endsWith(".truebus")) {
      inputs.protect(target);
    }
    if (format.isPresent()) {
      inputs.truebus().write(given.network(), target, format.get());
    } else {
      inputs.truebus().write(given.network(), target);
    }
    int buses = given.grid().busCount();
    int branches = given.grid().branchCount();
    if (json) {
      JsonLines out = new JsonLines(console.out());
      out.line(
          () -> {
            out.text("file", target.toString());
            out.number("buses", buses);
            out.number("branches", branches);
          });
    } else {
      console.say(
          "Wrote " + target + ": " + count(buses, "bus") + ", " + count(branches, "branch") + ".");
    }
    return ExitCode.DONE;
  }
}
