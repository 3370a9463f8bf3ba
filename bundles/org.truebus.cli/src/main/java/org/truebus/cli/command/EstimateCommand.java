package org.truebus.cli.command;

import java.io.IOException;
import java.nio.file.Path;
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
import org.truebus.cli.support.SeriesOptions;
import org.truebus.cli.support.SolvedCaseOption;
import org.truebus.cli.support.Subcommand;
import org.truebus.engine.run.Pipeline;
import org.truebus.engine.run.ResultSink;
import org.truebus.engine.run.Runner;
import org.truebus.io.ScanSource;
import org.truebus.report.CsvReport;
import org.truebus.report.HtmlReport;
import org.truebus.report.TextSeries;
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
      "  feed | truebus estimate grid.m - --json --tables buses",
      "  truebus estimate grid.m meters.csv --source scada=my-feed://localhost:7000 --interval 2"
    })
final class EstimateCommand extends Subcommand {
  @Mixin ScanArguments arguments = new ScanArguments();
  @Mixin SeriesOptions series = new SeriesOptions();
  @Mixin MethodOptions method = new MethodOptions();
  @Mixin OutputOptions output = new OutputOptions();
  @Mixin ReportOption report = new ReportOption();
  @Mixin SolvedCaseOption solvedCase = new SolvedCaseOption();
  @Mixin FileOptions files = new FileOptions();

  @Override
  public int run(Console console) throws IOException {
    ResultSink printer =
        output.json()
            ? output.jsonReport(console)
            : new TextSeries(output.textReport(console), output.namesTables());
    Inputs inputs = files.inputs(console);
    Inputs.Case given = arguments.open(inputs);
    Pipeline pipeline = method.pipeline(inputs.truebus(), given.grid());
    try (ScanSource scans = series.open(arguments, inputs, given, console)) {
      // Files come first, so that one that cannot be written is refused before anything is printed.
      solvedCase.check(inputs, output.folder());
      List<ResultSink> sinks = fileSinks(inputs);
      boolean onlyPrinting = sinks.isEmpty() && !solvedCase.isWanted();
      SolvedCaseOption.LastScan last = new SolvedCaseOption.LastScan();
      sinks.add(last);
      sinks.add(printer);
      Runner runner =
          new Runner(pipeline)
              .workAhead(Runtime.getRuntime().availableProcessors() > 1)
              .warnings(console::warn)
              .progress(
                  done -> console.progress(inputs.progress(), () -> Numbers.count(done, "scan")))
              .until(() -> onlyPrinting && console.readerLeft());
      boolean solved = runner.run(inputs.first(scans), scans, sinks).allSolved();
      return ExitCode.of(solvedCase.write(inputs, given, last::solvedCase, console) && solved);
    } finally {
      console.clearProgress();
    }
  }

  private List<ResultSink> fileSinks(Inputs inputs) throws IOException {
    List<ResultSink> sinks = new ArrayList<>();
    Optional<Path> page = report.file(inputs, output.folder());
    output
        .folder()
        .ifPresent(folder -> sinks.add(new CsvReport(folder, inputs.files(), output.parts())));
    page.ifPresent(file -> sinks.add(new HtmlReport(file, output.parts())));
    return sinks;
  }
}
