package org.truebus.cli.command;

import java.io.IOException;
import java.util.Set;
import org.truebus.cli.support.Console;
import org.truebus.cli.support.ExitCode;
import org.truebus.cli.support.FileOptions;
import org.truebus.cli.support.Inputs;
import org.truebus.cli.support.ScanArguments;
import org.truebus.cli.support.Subcommand;
import org.truebus.core.meter.Scan;
import org.truebus.engine.result.CheckResult;
import org.truebus.io.ScanSource;
import org.truebus.report.JsonReport;
import org.truebus.report.TextReport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "check",
    description = {
      "Say what the meters can see, which are critical, what to add and what is implausible.",
      "Nothing is solved. Of a series, the first scan is checked."
    },
    footer = {"", "Example:", "  truebus check examples/ipalco58.m examples/ipalco58-meters.csv"})
final class CheckCommand extends Subcommand {
  @Mixin ScanArguments arguments = new ScanArguments();

  @Option(
      names = "--zero-injection",
      order = 2,
      description = "Treat each bus with no load and no generator as an exact zero injection.")
  boolean zeroInjection;

  @Option(names = "--json", order = 3, description = "Write JSON.")
  boolean json;

  @Mixin FileOptions files = new FileOptions();

  @Override
  public int run(Console console) throws IOException {
    Inputs inputs = files.inputs(console);
    Inputs.Case given = arguments.open(inputs);
    Scan scan;
    try (ScanSource scans = arguments.scans(inputs, given)) {
      scan = inputs.first(scans);
    }
    if (!scan.time().isEmpty()) {
      console.note("Checking the first scan, at " + scan.time() + ".");
    }
    CheckResult result = inputs.truebus().check(given.grid(), scan, zeroInjection);
    if (json) {
      new JsonReport(console.out(), Set.of()).write(result, given.grid());
    } else {
      new TextReport(console.out(), Set.of(), false).write(result, given.grid());
    }
    return ExitCode.of(result.observable());
  }
}
