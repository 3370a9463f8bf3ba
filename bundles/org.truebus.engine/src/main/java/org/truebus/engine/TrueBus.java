package org.truebus.engine;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.BadDataScheme;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.PluginException;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.FormatChooser.Choice;
import org.truebus.engine.result.CheckResult;
import org.truebus.engine.result.SolvedCase;
import org.truebus.engine.run.EstimateOptions;
import org.truebus.engine.run.LiveScans;
import org.truebus.engine.run.MeterCheck;
import org.truebus.engine.run.Pipeline;
import org.truebus.engine.run.PluginSettings;
import org.truebus.io.Adjustment;
import org.truebus.io.AtomicFile;
import org.truebus.io.Format;
import org.truebus.io.GridMapping;
import org.truebus.io.Input;
import org.truebus.io.InputException;
import org.truebus.io.MeterReader;
import org.truebus.io.MeterTable;
import org.truebus.io.NetworkReader;
import org.truebus.io.NetworkWriter;
import org.truebus.io.Problem;
import org.truebus.io.ReadOptions;
import org.truebus.io.ScanSource;
import org.truebus.io.SolvedNetwork;
import org.truebus.model.Network;

/**
 * The way in for programs: reads and writes files in any installed format, and sets up estimates.
 * Immutable. A faulty file throws {@link InputException}, a request that cannot be met {@link
 * RefusalException}, and a faulty plug-in {@link PluginException}.
 */
public final class TrueBus {
  /** The id of the estimator that is used unless another is chosen. */
  public static final String DEFAULT_ESTIMATOR = EstimateOptions.DEFAULT_ESTIMATOR;

  private final Plugins plugins;
  private final Settings readOptions;
  private final Consumer<String> warnings;
  private final FormatChooser formats;

  @FunctionalInterface
  private interface FormatCall<F, R> {
    R apply(F format) throws IOException;
  }

  /** Uses the installed plug-ins, and prints warnings on standard error. */
  public TrueBus() {
    this(Plugins.installed(), Settings.DEFAULTS, System.err::println);
  }

  private TrueBus(Plugins plugins, Settings readOptions, Consumer<String> warnings) {
    this.plugins = plugins;
    this.readOptions = readOptions;
    this.warnings = warnings;
    this.formats = new FormatChooser(plugins, warnings);
  }

  /** A copy that uses other plug-ins. */
  public TrueBus withPlugins(Plugins others) {
    return new TrueBus(others, readOptions, warnings);
  }

  /** A copy that reads files with these values of their formats' options. */
  public TrueBus withReadOptions(Settings options) {
    return new TrueBus(plugins, options, warnings);
  }

  /** A copy that sends its warnings, such as {@code file:line: cause}, to a listener. */
  public TrueBus withWarnings(Consumer<String> listener) {
    return new TrueBus(plugins, readOptions, listener);
  }

  public Plugins plugins() {
    return plugins;
  }

  /** The values of the formats' options with which files are read. */
  public Settings readOptions() {
    return readOptions;
  }

  /** Tells the listener to warnings of something that does not stop the work. */
  public void warn(String message) {
    warnings.accept(message);
  }

  /** A file, or a folder for the formats that take one, with our read options and warnings. */
  public Input input(Path file) throws IOException {
    return Input.ofFileOrFolder(file, readOptions, problem -> warnings.accept(problem.toString()));
  }

  /** A stream, with our read options and warnings. */
  public Input input(String name, InputStream stream) throws IOException {
    return Input.of(name, stream, readOptions, problem -> warnings.accept(problem.toString()));
  }

  /** Reads a network as the grid that computations take. */
  public Grid readGrid(Path file) throws IOException {
    return GridMapping.toGrid(readNetwork(file));
  }

  /** Reads and validates a network, in whichever format its content shows. */
  public Network readNetwork(Path file) throws IOException {
    Input input = input(file);
    return call(formats.networkReader(input), reader -> reader.read(input));
  }

  /** Reads and validates a network in the format with this id. */
  public Network readNetwork(Path file, String formatId) throws IOException {
    Choice<NetworkReader> choice = formats.named(formatId, NetworkReader.class, "read networks");
    return call(choice, reader -> reader.read(input(file)));
  }

  /** Reads a network without validating it, as an editor of unfinished work needs. */
  public Network parseNetwork(Path file) throws IOException {
    Input input = input(file);
    return call(formats.networkReader(input), reader -> reader.parse(input));
  }

  /** Reads the first scan of a meter file. */
  public Scan readScan(Path file, Grid grid) throws IOException {
    Input input = input(file);
    try (ScanSource scans = openScans(input, grid)) {
      Optional<Scan> first = scans.next();
      return first.orElseThrow(() -> input.log().fatal(Problem.WHOLE_FILE, "it holds no readings"));
    }
  }

  /** Opens a meter file of any number of scans, which are read one at a time. */
  public ScanSource openScans(Path file, Grid grid) throws IOException {
    return openScans(input(file), grid);
  }

  /** As {@link #openScans(Path, Grid)}, for any input. */
  public ScanSource openScans(Input input, Grid grid) throws IOException {
    return call(formats.meterReader(input), reader -> reader.readScans(input, grid));
  }

  /** Reads the meters of a file's first scan as the file states them; readings may be absent. */
  public MeterTable readMeters(Input input, Grid grid) throws IOException {
    return call(formats.meterReader(input), reader -> reader.readMeters(input, grid));
  }

  /** Opens a historian's export of the meters' readings, or the service's history. */
  public ScanSource openHistory(Input input, MeterTable meters) throws IOException {
    Choice<MeterReader> choice = formats.meterReader(input);
    for (Option<?> limit : List.of(ReadOptions.FROM, ReadOptions.TO)) {
      if (input.settings().has(limit) && !call(choice, Format::options).contains(limit)) {
        throw new RefusalException(
            input.name() + ": --" + limit.key() + " is for a history; an export is read whole");
      }
    }
    return call(choice, reader -> reader.readHistory(input, meters));
  }

  /**
   * Connects to live sources, and makes scans as the read options {@code interval} and {@code
   * max-age} and the {@link org.truebus.engine.run.LiveOptions} say. Warnings then also come from
   * the sources' threads.
   *
   * @param sources their URIs, by the names that the meters' addresses use
   */
  public LiveScans openLive(Map<String, URI> sources, MeterTable meters) {
    return new LiveScans(
        meters, sources, scheme -> plugins.source(scheme).create(), readOptions, warnings);
  }

  /** Writes a copy of a meter file, atomically and as CSV, with some meters adjusted by id. */
  public void writeAdjusted(Path meters, Grid grid, Map<String, Adjustment> adjustments, Path file)
      throws IOException {
    Input input = input(meters);
    call(
        formats.meterReader(input),
        reader -> {
          AtomicFile.write(file, out -> reader.writeAdjusted(input, grid, adjustments, out));
          return file;
        });
  }

  /**
   * Refuses, before a long run, a file whose ending names no format that can be written.
   *
   * @throws RefusalException if there is none
   */
  public void requireWriter(Path file) throws IOException {
    formats.writer(file);
  }

  /** Writes a network, atomically, in the format that the file's ending names. */
  public void write(Network network, Path file) throws IOException {
    write(network, file, formats.writer(file));
  }

  /** Writes a network, atomically, in the format with this id. */
  public void write(Network network, Path file, String formatId) throws IOException {
    write(network, file, formats.named(formatId, NetworkWriter.class, "write networks"));
  }

  /** The id of the format that a file's ending names, for writing. */
  public String formatToWrite(Path file) {
    return formats.writer(file).id();
  }

  /**
   * Writes a solved case, atomically, in the format that the file's ending names. Its notes are
   * given as warnings.
   *
   * @param recorded the network from which it was solved; it is left as it is
   */
  public void writeSolved(Network recorded, SolvedCase solved, Path file) throws IOException {
    writeSolved(recorded, solved, file, formatToWrite(file), List.of());
  }

  /**
   * The same in the format with this id.
   *
   * @param sources the files that the case comes from, the network's first; none of them is
   *     overwritten
   */
  public void writeSolved(
      Network recorded, SolvedCase solved, Path file, String formatId, List<Path> sources)
      throws IOException {
    for (Path source : sources) {
      if (Files.exists(file) && Files.exists(source) && Files.isSameFile(file, source)) {
        throw new RefusalException(file + ": this is an input; choose another name for the result");
      }
    }
    Choice<NetworkWriter> choice = formats.named(formatId, NetworkWriter.class, "write networks");
    SolvedNetwork changed = SolvedNetwork.of(recorded, solved.state(), sources);
    changed.network().setDescription(description(recorded, solved));
    solved.notes().forEach(about(file));
    call(
        choice,
        writer -> {
          AtomicFile.write(file, out -> writer.writeSolved(changed, out, about(file)));
          return file;
        });
  }

  private static String description(Network recorded, SolvedCase solved) {
    List<String> lines = new ArrayList<>(List.of("A solved case."));
    lines.addAll(solved.notes());
    if (!solved.filledBuses().isEmpty()) {
      lines.add("Filled buses: " + String.join(", ", solved.filledBuses()));
    }
    lines.add(Objects.requireNonNullElse(recorded.getDescription(), ""));
    return String.join("\n", lines).strip();
  }

  private Consumer<String> about(Path file) {
    return message -> warnings.accept(file + ": " + message);
  }

  private void write(Network network, Path file, Choice<NetworkWriter> choice) throws IOException {
    call(
        choice,
        writer -> {
          AtomicFile.write(file, out -> writer.write(network, out, about(file)));
          return file;
        });
  }

  /** Starts a pipeline from values of the {@link EstimateOptions}. Other keys are ignored. */
  public Pipeline.Builder pipeline(Grid grid, Settings options) {
    String id = options.get(EstimateOptions.ESTIMATOR);
    Estimator estimator = plugins.estimator(id).create();
    String named = options.get(EstimateOptions.BAD_DATA);
    String scheme = named.isEmpty() ? estimator.defaultScheme() : named;
    return EstimateOptions.apply(options, pipeline(grid, id, estimator, scheme))
        .settings(settingsFor(List.of(id, scheme), options.get(EstimateOptions.SET)));
  }

  /**
   * Values of {@code --set}, less each {@code ID.KEY} for an installed estimator or scheme that is
   * not among the chosen ones. Those get a warning, so that one line can serve several estimators.
   */
  public Settings settingsFor(Collection<String> chosen, Settings given) {
    Map<String, String> kept = new TreeMap<>(given.given());
    for (String key : List.copyOf(kept.keySet())) {
      Stream.concat(
              owners(key, plugins.estimators(), Estimator::options),
              owners(key, plugins.badDataSchemes(), BadDataScheme::options))
          .filter(id -> !chosen.contains(id))
          .forEach(
              id -> {
                kept.remove(key);
                warn("the option " + key + " has no effect, because " + id + " is not chosen");
              });
    }
    return new Settings(kept);
  }

  private static <T> Stream<String> owners(
      String key, List<Plugin<T>> installed, Function<T, List<Option<?>>> options) {
    return installed.stream()
        .filter(plugin -> key.startsWith(plugin.id() + "."))
        .filter(plugin -> PluginSettings.reaches(key, plugin.id(), options.apply(plugin.create())))
        .map(Plugin::id);
  }

  /** Starts a pipeline of an estimator and the bad-data scheme that it prefers. */
  public Pipeline.Builder pipeline(Grid grid, String estimatorId) {
    Estimator estimator = plugins.estimator(estimatorId).create();
    return pipeline(grid, estimatorId, estimator, estimator.defaultScheme());
  }

  /** Starts a pipeline of an estimator and a bad-data scheme. */
  public Pipeline.Builder pipeline(Grid grid, String estimatorId, String schemeId) {
    return pipeline(grid, estimatorId, plugins.estimator(estimatorId).create(), schemeId);
  }

  private Pipeline.Builder pipeline(Grid grid, String id, Estimator estimator, String schemeId) {
    return Pipeline.builder(grid, id, estimator)
        .diagnostics(plugins.extensions().diagnostics(warnings))
        .badData(schemeId, plugins.badDataScheme(schemeId).create());
  }

  /** As {@link MeterCheck#run(Grid, Scan, boolean)}, with our diagnostics and warnings. */
  public CheckResult check(Grid grid, Scan scan, boolean zeroInjection) {
    return MeterCheck.run(grid, scan, zeroInjection, plugins.extensions().diagnostics(warnings));
  }

  private static <F extends Format, R> R call(Choice<F> choice, FormatCall<F, R> call)
      throws IOException {
    R result;
    try {
      result = call.apply(choice.format());
    } catch (RefusalException e) {
      throw e;
    } catch (RuntimeException | LinkageError | StackOverflowError | AssertionError e) {
      throw new PluginException(choice.id(), "failed", e);
    }
    if (result == null) {
      throw new PluginException(choice.id(), "returned null");
    }
    return result;
  }
}
