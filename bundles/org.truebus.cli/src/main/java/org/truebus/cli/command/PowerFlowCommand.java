package org.truebus.cli.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import org.truebus.cli.support.Console;
import org.truebus.cli.support.ExitCode;
import org.truebus.cli.support.FileOptions;
import org.truebus.cli.support.Inputs;
import org.truebus.cli.support.OutputOptions;
import org.truebus.cli.support.ReportOption;
import org.truebus.cli.support.SolvedCaseOption;
import org.truebus.cli.support.Subcommand;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.engine.result.PowerFlowResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.run.PowerFlow;
import org.truebus.report.Part;
import org.truebus.report.PowerFlowDocument;
import org.truebus.report.Tables;
import org.truebus.report.document.Html;
import org.truebus.report.table.CsvFolder;
import org.truebus.report.table.Table;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "powerflow",
    description = "Solve the load flow by Newton-Raphson.",
    footer = {"", "Example:", "  truebus powerflow examples/ipalco58.m"})
final class PowerFlowCommand extends Subcommand {
  @Parameters(paramLabel = "NETWORK", description = "The network, in any format.")
  Path network;

  @Option(
      names = "--reactive-limits",
      order = 1,
      description = "Keep generators to their reactive limits, letting their voltages go.")
  boolean reactiveLimits;

  @Mixin OutputOptions output = new OutputOptions();
  @Mixin ReportOption report = new ReportOption();
  @Mixin SolvedCaseOption solvedCase = new SolvedCaseOption();
  @Mixin FileOptions files = new FileOptions();

  @Override
  public int run(Console console) throws IOException {
    Set<Part> parts = output.parts();
    Inputs inputs = files.inputs(console);
    Inputs.Case given = inputs.open(network);
    Optional<Path> page = report.file(inputs, output.folder());
    solvedCase.check(inputs, output.folder());
    LoadFlow flow = LoadFlow.solve(given.grid(), reactiveLimits);
    PowerFlowResult result = PowerFlow.result(flow);
    if (output.folder().isPresent()) {
      try (CsvFolder folder = new CsvFolder(output.folder().get(), inputs.files())) {
        for (Table<?> table : Tables.of(result, parts)) {
          folder.add(table);
        }
        folder.add(Tables.totals(result.totals()));
        folder.commit();
      }
    }
    if (page.isPresent()) {
      Html.write(PowerFlowDocument.of(given.grid().name(), result, parts), page.get());
    }
    solvedCase.write(inputs, given, () -> PowerFlow.solvedCase(flow), console);
    if (output.json()) {
      output.jsonReport(console).write(result);
    } else {
      output.textReport(console).write(result);
    }
    return ExitCode.of(result.status() == Status.SOLVED);
  }
}
