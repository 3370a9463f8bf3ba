package org.truebus.cli.study;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.truebus.cli.support.Console;
import org.truebus.cli.support.ExitCode;
import org.truebus.cli.support.FileOptions;
import org.truebus.cli.support.Inputs;
import org.truebus.cli.support.ReportOption;
import org.truebus.cli.support.Subcommand;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.MeterMapping;
import org.truebus.io.MeterRow;
import org.truebus.study.Cluster;
import org.truebus.study.Progress;
import org.truebus.study.Request;
import org.truebus.study.Studies;
import org.truebus.study.Study;
import org.truebus.study.Study.FileOption;
import org.truebus.study.StudyResult;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command of any study. Its options are those that the study declares. */
final class StudyCommand extends Subcommand {
  /** The exit code that shells give a program ended by Ctrl-C. */
  private static final int INTERRUPTED = 130;

  /** The key of a study's file that the command takes as METERS. */
  private static final String SERIES = "series";

  private static final String OUT = "out";
  private static final String SPARK = "--spark";

  @Parameters(index = "0", paramLabel = "NETWORK", description = "The true network, in any format.")
  Path network;

  @Option(names = "--json", order = 800, description = "Write one JSON object.")
  boolean json;

  @Mixin ReportOption report = new ReportOption();
  @Mixin FileOptions fileOptions = new FileOptions();

  private final Study study;
  private final List<String> arguments;
  private final CommandSpec spec;
  private final DeclaredOptions declared;

  private StudyCommand(Study study, List<String> arguments) {
    this.study = study;
    this.arguments = arguments;
    spec = CommandSpec.forAnnotatedObject(this).name(study.id());
    spec.usageMessage().description(study.description());
    declared = new DeclaredOptions(spec);
    spec.addPositional(metersParameter());
    for (FileOption file : study.files()) {
      if (file.key().equals(OUT)) {
        declared.add(
            file, file.description() + ". Default: the network's name with -series.", false);
      } else if (!file.key().equals(SERIES)) {
        declared.add(file, file.description() + ".", file.required());
      }
    }
    study.options().forEach(declared::add);
    if (study.isDistributed()) {
      spec.addOption(
          OptionSpec.builder(SPARK)
              .type(String.class)
              .paramLabel("MASTER")
              .order(799)
              .description(
                  "Run the trials on Apache Spark: local[2], spark://HOST:7077. The result is the same.")
              .build());
    }
    if (takes(OUT).isEmpty()) {
      spec.addOption(
          OptionSpec.builder("--" + OUT)
              .type(Path.class)
              .paramLabel("DIR")
              .order(802)
              .description("Also write the tables as CSV files in this folder.")
              .build());
    }
  }

  /** Those that are made of trials go under {@code study}, the others directly under the root. */
  static void addTo(CommandLine root, List<String> arguments) {
    CommandSpec group = CommandSpec.create().name("study");
    group.usageMessage().width(100).description("Score methods by Monte Carlo trials.");
    group.addOption(
        OptionSpec.builder("-h", "--help").usageHelp(true).description("Show this help.").build());
    for (Study study : Studies.all()) {
      CommandSpec parent = study.isDistributed() ? group : root.getCommandSpec();
      parent.addSubcommand(study.id(), new StudyCommand(study, arguments).spec);
    }
    group.addSubcommand("jars", CommandSpec.forAnnotatedObject(new JarsCommand()));
    root.addSubcommand("study", group);
  }

  private Optional<FileOption> takes(String key) {
    return study.files().stream().filter(file -> file.key().equals(key)).findFirst();
  }

  private PositionalParamSpec metersParameter() {
    Optional<FileOption> series = takes(SERIES);
    String placement =
        "The places and sigmas of the meters. By default the network's own, or generated ones";
    return PositionalParamSpec.builder()
        .index("1")
        .arity(series.isPresent() ? "1" : "0..1")
        .required(series.isPresent())
        .type(Path.class)
        .paramLabel("METERS")
        .description(series.map(FileOption::description).orElse(placement) + ".")
        .build();
  }

  @Override
  public int run(Console console) throws IOException {
    String master = study.isDistributed() ? spec.findOption(SPARK).getValue() : null;
    Optional<Cluster> cluster = master == null ? Optional.of(Cluster.LOCAL) : Spark.cluster(master);
    return cluster.isPresent()
        ? run(cluster.get(), console)
        : Spark.submit(master, arguments, console);
  }

  private int run(Cluster cluster, Console console) throws IOException {
    Inputs inputs = fileOptions.inputs(console);
    Request request = request(inputs).on(cluster);
    Optional<Path> folder =
        takes(OUT).isPresent()
            ? Optional.empty()
            : Optional.ofNullable(spec.findOption(OUT).getValue());
    if (folder.filter(Files::isRegularFile).isPresent()) {
      throw new RefusalException(folder.get() + ": this is a file, where a folder is expected");
    }
    Optional<Path> page =
        report.file(inputs, folder.or(() -> Optional.ofNullable(declared.files().get(OUT))));
    if (page.isPresent()) {
      request = request.withSettings(study.withCurves(request.settings()));
    }
    try (Interruption interruption = new Interruption()) {
      StudyResult result;
      try {
        result =
            study.run(
                request,
                Progress.of(interruption, (done, label) -> console.progress(done, () -> label)));
      } catch (CancellationException e) {
        console.note("Interrupted; nothing was written.");
        return INTERRUPTED;
      } finally {
        console.clearProgress();
      }
      // First, so that a long run is not lost to a full disk.
      print(result, console);
      if (folder.isPresent()) {
        result.writeCsv(folder.get(), inputs.files());
      }
      if (page.isPresent()) {
        result.writeHtml(page.get());
      }
      return ExitCode.of(result.document().complete());
    }
  }

  private Request request(Inputs inputs) throws IOException {
    Inputs.Case given = inputs.open(network);
    Map<String, Path> files = declared.files();
    Optional<Path> meters = Optional.ofNullable(spec.positionalParameters().get(1).getValue());
    List<MeterRow> rows = List.of();
    meters.ifPresent(file -> files.put(SERIES, file));
    if (takes(SERIES).isEmpty()) {
      rows =
          (meters.isPresent()
                  ? inputs.meters(given, meters)
                  : MeterMapping.toTable(given.network(), given.grid()))
              .rows();
      if (meters.isPresent() && rows.isEmpty()) {
        throw new RefusalException(meters.get() + ": it holds no meters");
      }
    }
    files.values().forEach(inputs::remember);
    files.put("network", network);
    if (takes(OUT).isPresent()) {
      files.putIfAbsent(
          OUT, Path.of(network.getFileName().toString().replaceFirst("\\.[^.]*$", "") + "-series"));
    }
    return Request.of(inputs.truebus(), given.grid(), rows, declared.settings()).withFiles(files);
  }

  private void print(StudyResult result, Console console) throws IOException {
    if (json) {
      result.writeJson(console.out());
    } else {
      result.writeText(console.out());
    }
    console.out().flush();
  }
}
