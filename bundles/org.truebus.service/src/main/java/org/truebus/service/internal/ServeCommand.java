package org.truebus.service.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.slf4j.Logger;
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
import org.truebus.engine.run.LiveOptions;
import org.truebus.engine.run.LiveScans;
import org.truebus.engine.run.Pipeline;
import org.truebus.engine.run.ResultSink;
import org.truebus.history.Setup;
import org.truebus.io.MeterTable;
import org.truebus.report.CsvReport;
import org.truebus.report.HtmlReport;
import org.truebus.report.table.Numbers;
import org.truebus.report.table.Page;
import org.truebus.service.internal.api.Api;
import org.truebus.service.internal.api.ServedNetwork;
import org.truebus.service.internal.http.Access;
import org.truebus.service.internal.http.Server;
import org.truebus.service.internal.live.Archive;
import org.truebus.service.internal.live.Board;
import org.truebus.service.internal.live.ContingencyWatch;
import org.truebus.service.internal.live.Estimation;
import org.truebus.service.internal.live.Outputs;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The command {@code serve}: checks all that it is given, and then runs until it is stopped. */
@Command(
    name = "serve",
    description = {
      "Estimate from live sources, unattended, and serve the results over HTTP.",
      "It only listens to its sources, and runs until SIGTERM or Ctrl-C. It also estimates as soon as a status changes, unless --on-change=false."
    },
    footer = {
      "",
      "Example:",
      "  truebus serve grid.raw meters.csv --source scada=iec104://localhost:2404 --interval 2 \\",
      "      --port 8080 --history history",
      "  curl http://127.0.0.1:8080/api/v1/health"
    })
public final class ServeCommand extends Subcommand {
  private static final Map<String, String> DEFAULTS = Map.of(LiveOptions.ON_CHANGE.key(), "true");

  @Mixin ScanArguments arguments = new ScanArguments();
  @Mixin SeriesOptions series = new SeriesOptions();
  @Mixin HttpOptions http = new HttpOptions();
  @Mixin HistoryOptions history = new HistoryOptions();
  @Mixin MethodOptions method = new MethodOptions();
  @Mixin ContingencyOptions contingency = new ContingencyOptions();
  @Mixin OutputOptions output = new OutputOptions();
  @Mixin ReportOption report = new ReportOption();
  @Mixin SolvedCaseOption solvedCase = new SolvedCaseOption();
  @Mixin FileOptions files = new FileOptions();

  @Override
  public int run(Console console) throws IOException {
    Access access = http.access();
    Server.Limits limits = http.limits();
    Logger log = Logging.start();
    if (access.isExposed()) {
      log.warn("the token and the results cross the network unencrypted; see --tls-cert");
    }
    Inputs inputs = files.inputs(console, warning -> log.warn(Page.printable(warning)));
    Inputs.Case given = arguments.open(inputs);
    MeterTable meters = arguments.meters(inputs, given);
    Supplier<Pipeline> pipelines = () -> method.pipeline(inputs.truebus(), given.grid());
    Pipeline pipeline = pipelines.get();
    Optional<ContingencyWatch.Plan> plan = contingency.plan(inputs, given.grid());
    ServedNetwork network = ServedNetwork.of(inputs.truebus(), given.network(), meters);
    SolvedCaseOption.LastScan last = new SolvedCaseOption.LastScan();
    Setup setup = new Setup(given.network(), meters, method.settings());
    long limit = series.limit();

    // They close in the reverse order: the board ends the streams of events before the server
    // stops.
    try (Outputs outputs = new Outputs(sinks(inputs, last, console));
        LiveScans scans = series.live(arguments, inputs, meters, DEFAULTS);
        StopSignals signals = new StopSignals(scans::close);
        Archive archive = history.open(inputs.truebus(), setup, pipeline);
        Server server = new Server(access, http.port, limits);
        Board board = new Board(meters.rows().size() + given.grid().busCount())) {
      Estimation estimation = new Estimation(scans, archive, board, outputs);
      Optional<ContingencyWatch> watch = plan.map(it -> new ContingencyWatch(it, board));
      double interval = arguments.interval();
      server.start(new Api(estimation, watch, network, interval, output.parts()).routes(server));
      announce(server, console);
      log.info(
          "serving {} buses and {} at {}",
          given.grid().busCount(),
          Numbers.count(meters.rows().size(), "meter"),
          server.url());
      try {
        estimation.run(pipeline, pipelines, limit);
      } finally {
        watch.ifPresent(ContingencyWatch::close);
      }
      long published = estimation.tally().scans();
      log.info(
          "stopping after {}, with {} skipped", Numbers.count(published, "scan"), scans.skipped());
      if (published > 0) {
        outputs.finish();
      }
      return ExitCode.of(solvedCase.write(inputs, given, last::solvedCase, console));
    }
  }

  /** A script reads the port from this line. With {@code --json}, only results are printed. */
  private void announce(Server server, Console console) throws IOException {
    if (!output.json()) {
      console.say("Serving on " + server.url());
      console.out().flush();
    }
  }

  private List<ResultSink> sinks(Inputs inputs, ResultSink last, Console console)
      throws IOException {
    solvedCase.check(inputs, output.folder());
    Optional<Path> page = report.file(inputs, output.folder());
    List<ResultSink> sinks = new ArrayList<>(List.of(last));
    output.folder().ifPresent(it -> sinks.add(new CsvReport(it, inputs.files(), output.parts())));
    page.ifPresent(file -> sinks.add(new HtmlReport(file, output.parts())));
    if (output.json()) {
      sinks.add(output.jsonReport(console));
    }
    return sinks;
  }
}
