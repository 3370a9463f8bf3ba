package org.truebus.cli.command;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.truebus.cli.support.Console;
import org.truebus.cli.support.ExitCode;
import org.truebus.cli.support.FileOptions;
import org.truebus.cli.support.Inputs;
import org.truebus.cli.support.PmuOptions;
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
      "Nothing is solved. Of a series, the first scan is checked.",
      "It also proposes PMUs, for which it needs no meters."
    },
    footer = {"", "Example:", "  truebus check examples/ipalco58.m examples/ipalco58-meters.csv"})
final class CheckCommand extends Subcommand {
  @Mixin ScanArguments arguments = new ScanArguments();

  @Option(
      names = "--zero-injection",
      order = 2,
      description = "Treat each bus with no load and no generator as an exact zero injection.")
  boolean zeroInjection;

  @Option(
      names = "--phasors-only",
      order = 2,
      description = "Leave out the P and Q meters that are not exact, to plan for linear-phasor.")
  boolean phasorsOnly;

  @Mixin PmuOptions pmus = new PmuOptions();

  @Option(names = "--json", order = 3, description = "Write JSON.")
  boolean json;

  @Mixin FileOptions files = new FileOptions();

  @Override
  public int run(Console console) throws IOException {
    Inputs inputs = files.inputs(console);
    Inputs.Case given = arguments.open(inputs);
    Scan first = firstScan(inputs, given, console);
    Scan scan = phasorsOnly ? withoutPowers(first) : first;
    pmus.check(inputs);
    CheckResult result = inputs.truebus().check(given.grid(), scan, zeroInjection);
    pmus.write(result, given.grid(), console);
    if (json) {
      new JsonReport(console.out(), Set.of()).write(result, given.grid());
    } else {
      new TextReport(console.out(), Set.of(), false).write(result, given.grid());
    }
    return ExitCode.of(result.observable());
  }

  private Scan firstScan(Inputs inputs, Inputs.Case given, Console console) throws IOException {
    if (arguments.lackMeters(given)) {
      console.note("There is no meter file, so the network is checked without meters.");
      return new Scan("", List.of(), new double[0], new double[0]);
    }
    try (ScanSource scans = arguments.scans(inputs, given)) {
      Scan scan = inputs.first(scans);
      if (!scan.time().isEmpty()) {
        console.note("Checking the first scan, at " + scan.time() + ".");
      }
      return scan;
    }
  }

  private static Scan withoutPowers(Scan scan) {
    int[] kept =
        IntStream.range(0, scan.size())
            .filter(i -> !scan.meter(i).type().isPower() || scan.sigma(i) == 0)
            .toArray();
    return new Scan(
            scan.time(),
            IntStream.of(kept).mapToObj(scan::meter).toList(),
            IntStream.of(kept).mapToDouble(scan::value).toArray(),
            IntStream.of(kept).mapToDouble(scan::sigma).toArray())
        .withIndications(scan.indications());
  }
}
