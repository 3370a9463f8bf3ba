package org.truebus.cli.study;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.truebus.cli.support.Console;
import org.truebus.cli.support.DeclaredOptions;
import org.truebus.cli.support.ExitCode;
import org.truebus.cli.support.FileOptions;
import org.truebus.cli.support.Inputs;
import org.truebus.cli.support.Interruption;
import org.truebus.cli.support.ReportOption;
import org.truebus.cli.support.Subcommand;
import org.truebus.core.plugin.PluginException;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.MeterMapping;
import org.truebus.io.MeterRow;
import org.truebus.study.Cluster;
import org.truebus.study.InstalledStudy;
import org.truebus.study.Progress;
import org.truebus.study.Request;
import org.truebus.study.Study;
import org.truebus.study.Study.FileOption;
import org.truebus.study.StudyResult;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command of any study. Its options are those that the study declares. */
final class StudyCommand extends Subcommand {
  /** The exit code that shells give a program ended by Ctrl-C. */
  private static final int INTERRUPTED = 130;

  private static final String OUT = "out";
  private static final String SPARK = "--spark";

  @Parameters(index = "0", paramLabel = "NETWORK", description = "The network, in any format.")
  Path network;

  @Option(names = "--json", order = 800, description = "Write one JSON object.")
  boolean json;

  @Mixin ReportOption report = new ReportOption();
  @Mixin FileOptions fileOptions = new FileOptions();

  private final InstalledStudy study;
  private final List<String> arguments;
  private final CommandSpec spec;
  private final DeclaredOptions declared;
  private final Map<String, ArgSpec> files = new HashMap<>();

  private StudyCommand(InstalledStudy study, List<String> arguments) {
    this.study = study;
    this.arguments = arguments;
    spec = CommandSpec.forAnnotatedObject(this).name(study.id());
    spec.usageMessage().description(DeclaredOptions.sentence(study.description()));
    if (study.meters() != Study.Meters.NONE) {
      addMeters();
    }
    study.files().stream().filter(file -> !file.key().equals(Request.METERS)).forEach(this::add);
    declared = new DeclaredOptions(spec, study.options());
    if (study.isDistributed()) {
      spec.addOption(
          OptionSpec.builder(SPARK)
              .type(String.class)
              .paramLabel("MASTER")
              .order(799)
              .description(
                  "Run on Apache Spark: local[2], spark://HOST:7077. The result is the same.")
              .build());
    }
    if (!fillsFolder()) {
      spec.addOption(
          OptionSpec.builder("--" + OUT)
              .type(Path.class)
              .paramLabel("DIR")
              .order(802)
              .description("Also write the tables as CSV files in this folder.")
              .build());
    }
  }

  /**
   * The command of a study.
   *
   * @param arguments the whole command line, which Spark is to run again
   */
  static CommandSpec of(InstalledStudy study, List<String> arguments) {
    return new StudyCommand(study, arguments).spec;
  }

  /** Whether {@code --out} is the study's own, and not the folder for its tables. */
  private boolean fillsFolder() {
    return files.containsKey(OUT);
  }

  private void addMeters() {
    String help =
        switch (study.meters()) {
          case PLACEMENT -> "The places and sigmas of the meters. By default, the network's own.";
          case SERIES ->
              "The meter file, or - for standard input. By default, the network's own meters.";
          default -> "A meter file, or - for standard input. The study also runs without one.";
        };
    PositionalParamSpec meters =
        PositionalParamSpec.builder()
            .index("1")
            .arity("0..1")
            .type(Path.class)
            .paramLabel("METERS")
            .description(help)
            .build();
    spec.addPositional(meters);
    files.put(Request.METERS, meters);
  }

  private void add(FileOption file) {
    boolean named = file.key().equals(OUT);
    String byDefault = named ? " Default: the network's name with -series." : "";
    OptionSpec option =
        OptionSpec.builder("--" + file.key())
            .type(Path.class)
            .paramLabel(file.kind() == FileOption.Kind.FOLDER ? "DIR" : "FILE")
            .required(file.required() && !named)
            .order(files.size())
            .description(DeclaredOptions.sentence(file.description()) + byDefault)
            .build();
    spec.addOption(option);
    files.put(file.key(), option);
  }

  @Override
  public int run(Console console) throws IOException {
    String master = study.isDistributed() ? spec.findOption(SPARK).getValue() : null;
    Optional<Cluster> cluster = Optional.ofNullable(master).flatMap(Spark::cluster);
    if (master != null && cluster.isEmpty()) {
      return Spark.submit(master, arguments, console);
    }
    Inputs inputs = fileOptions.inputs(console);
    try (Spool spool = new Spool(console.in())) {
      Request request = request(inputs, spool);
      return run(cluster.map(request::on).orElse(request), inputs, console);
    }
  }

  private int run(Request given, Inputs inputs, Console console) throws IOException {
    Optional<Path> out = Optional.ofNullable(spec.findOption(OUT).getValue());
    Optional<Path> folder = out.filter(any -> !fillsFolder());
    if (folder.filter(Files::isRegularFile).isPresent()) {
      throw new RefusalException(folder.get() + ": this is a file, where a folder is expected");
    }
    Optional<Path> page = report.file(inputs, out);
    Request request =
        page.isPresent() ? given.withSettings(study.withCurves(given.settings())) : given;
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
      try {
        // First, so that a long run is not lost to a full disk.
        print(result, console);
        if (folder.isPresent()) {
          result.writeCsv(folder.get(), List.copyOf(request.files().values()));
        }
        if (page.isPresent()) {
          result.writeHtml(page.get());
        }
      } catch (RefusalException e) {
        throw e;
      } catch (RuntimeException e) {
        // The cells of its tables are the study's code too.
        throw new PluginException(study.id(), "returned a result that cannot be written", e);
      }
      return ExitCode.of(result.document().complete());
    }
  }

  private Request request(Inputs inputs, Spool spool) throws IOException {
    Inputs.Case given = inputs.open(network);
    Map<String, Path> named = new HashMap<>();
    files.forEach(
        (key, file) ->
            Optional.<Path>ofNullable(file.getValue()).ifPresent(path -> named.put(key, path)));
    List<MeterRow> rows = List.of();
    if (study.meters() == Study.Meters.PLACEMENT) {
      rows = placement(inputs, given, Optional.ofNullable(named.get(Request.METERS)));
    }
    for (FileOption file : study.files()) {
      if (file.kind() == FileOption.Kind.INPUT && named.containsKey(file.key())) {
        inputs.remember(named.get(file.key()));
        named.put(file.key(), spool.rereadable(named.get(file.key())));
      }
    }
    named.put(Request.NETWORK, network);
    report.named().ifPresent(file -> named.put("report", file));
    if (fillsFolder()) {
      named.putIfAbsent(
          OUT, Path.of(network.getFileName().toString().replaceFirst("\\.[^.]*$", "") + "-series"));
    }
    return Request.of(inputs.truebus(), given.grid(), rows, declared.settings())
        .withNetwork(given.network())
        .withFiles(named);
  }

  private static List<MeterRow> placement(Inputs inputs, Inputs.Case given, Optional<Path> file)
      throws IOException {
    if (file.isEmpty()) {
      return MeterMapping.toTable(given.network(), given.grid()).rows();
    }
    List<MeterRow> rows = inputs.meters(given, file).rows();
    if (rows.isEmpty()) {
      throw new RefusalException(file.get() + ": it holds no meters");
    }
    return rows;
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
