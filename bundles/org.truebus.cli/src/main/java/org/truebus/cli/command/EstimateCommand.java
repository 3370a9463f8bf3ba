package org.truebus.cli.command;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.truebus.cli.support.Console;
import org.truebus.cli.support.ExitCode;
import org.truebus.cli.support.FileOptions;
import org.truebus.cli.support.Inputs;
import org.truebus.cli.support.MethodOptions;
import org.truebus.cli.support.OutputOptions;
import org.truebus.cli.support.ReportOption;
import org.truebus.cli.support.ScanArguments;
import org.truebus.cli.support.Subcommand;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.run.Pipeline;
import org.truebus.io.ScanSource;
import org.truebus.report.CsvReport;
import org.truebus.report.ResultSink;
import org.truebus.report.TextSeries;
import org.truebus.report.document.HtmlReport;
import org.truebus.report.table.Numbers;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "estimate",
    description = {
      "Estimate the state and find bad meters.",
      "Rows with one time are one scan; each result is written as soon as its scan is complete."
    },
    footer = {
      "",
      "Examples:",
      "  truebus estimate examples/ipalco58.m examples/ipalco58-meters.csv",
      "  truebus estimate grid.raw meters.csv --readings day.csv --estimator tracking --out results",
      "  feed | truebus estimate grid.m - --json --tables buses"
    })
final class EstimateCommand extends Subcommand {
  @Mixin ScanArguments arguments = new ScanArguments();
  @Mixin MethodOptions method = new MethodOptions();
  @Mixin OutputOptions output = new OutputOptions();
  @Mixin ReportOption report = new ReportOption();
  @Mixin FileOptions files = new FileOptions();

  private final List<ResultSink> sinks = new ArrayList<>();

  @Override
  public int run(Console console) throws IOException {
    sinks.add(
        output.json()
            ? output.jsonReport(console)
            : new TextSeries(output.textReport(console), output.namesTables()));
    Inputs inputs = files.inputs(console);
    Inputs.Case given = arguments.open(inputs);
    Pipeline pipeline = method.pipeline(inputs.truebus(), given.grid());
    try (ScanSource scans = arguments.scans(inputs, given)) {
      addFileSinks(inputs);
      boolean solved = estimateAll(pipeline, scans, inputs, console);
      for (ResultSink sink : sinks) {
        sink.finish();
      }
      return ExitCode.of(solved);
    } finally {
      console.clearProgress();
      for (ResultSink sink : sinks) {
        sink.close();
      }
    }
  }

  /** Files come first, so that one that cannot be written is refused before anything is printed. */
  private void addFileSinks(Inputs inputs) throws IOException {
    report
        .file(inputs, output.folder())
        .ifPresent(file -> sinks.add(0, new HtmlReport(file, output.parts())));
    if (output.folder().isPresent()) {
      sinks.add(0, new CsvReport(output.folder().get(), inputs.files(), output.parts()));
    }
  }

  private boolean estimateAll(Pipeline pipeline, ScanSource scans, Inputs inputs, Console console)
      throws IOException {
    boolean solved = publish(pipeline.estimate(inputs.first(scans)));
    boolean onlyPrinting = sinks.size() == 1;
    for (long done = 1; !(onlyPrinting && console.readerLeft()); done++) {
      long count = done;
      Optional<Scan> scan = scans.next();
      if (scan.isEmpty()) {
        break;
      }
      console.progress(inputs.progress(), () -> Numbers.count(count, "scan"));
      try {
        solved &= publish(pipeline.estimate(scan.get()));
      } catch (RefusalException e) {
        // The first scan showed the request to be sound, so this scan alone is at fault.
        console.warn("the scan at " + scan.get().time() + " is skipped: " + e.getMessage());
        solved = false;
      }
    }
    return solved;
  }

  private boolean publish(ScanResult result) throws IOException {
    for (ResultSink sink : sinks) {
      sink.accept(result);
    }
    return result.status() == Status.SOLVED;
  }
}
