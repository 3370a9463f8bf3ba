package org.truebus.cli.support;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.TrueBus;
import org.truebus.io.GridMapping;
import org.truebus.io.Input;
import org.truebus.io.MeterMapping;
import org.truebus.io.MeterTable;
import org.truebus.io.ScanSource;
import org.truebus.model.Network;

/** Opens the files that a command names, where {@code -} is standard input. */
public final class Inputs {
  private final TrueBus truebus;
  private final Settings readOptions;
  private final Optional<String> networkFormat;
  private final Console console;
  private final List<Path> files = new ArrayList<>();
  private Optional<Input> latest = Optional.empty();
  private boolean standardInputTaken;

  /** A network as it was read from a file, and as computations take it. */
  public record Case(Path file, Network network, Grid grid) {}

  Inputs(TrueBus truebus, Settings readOptions, Optional<String> networkFormat, Console console) {
    this.truebus = truebus;
    this.readOptions = readOptions;
    this.networkFormat = networkFormat;
    this.console = console;
  }

  public TrueBus truebus() {
    return truebus;
  }

  public Case open(Path file) throws IOException {
    files.add(file);
    Network network =
        networkFormat.isPresent()
            ? truebus.readNetwork(file, networkFormat.get())
            : truebus.readNetwork(file);
    return new Case(file, network, GridMapping.toGrid(network));
  }

  /** The meters of a file or, without one, those that the network holds. */
  public MeterTable meters(Case given, Optional<Path> file) throws IOException {
    if (file.isPresent()) {
      return truebus.readMeters(input(file.get()), given.grid());
    }
    MeterTable table = MeterMapping.toTable(given.network(), given.grid());
    if (table.rows().isEmpty()) {
      throw new RefusalException(given.file() + ": it holds no meters; name a meter file after it");
    }
    return table;
  }

  /**
   * The scans of a historian's export.
   *
   * @param timing the read options that only an export has
   */
  ScanSource history(MeterTable meters, Path export, Map<String, String> timing)
      throws IOException {
    Map<String, String> all = new HashMap<>(readOptions.given());
    all.putAll(timing);
    return truebus.openHistory(input(export, truebus.withReadOptions(new Settings(all))), meters);
  }

  /** The scans of a meter file, or of the network's own meters. */
  public ScanSource scans(Case given, Optional<Path> meters) throws IOException {
    return meters.isPresent()
        ? truebus.openScans(input(meters.get()), given.grid())
        : ScanSource.of(List.of(meters(given, meters).scan()));
  }

  /** The first scan of the source that was opened last. */
  public Scan first(ScanSource scans) throws IOException {
    String name = latest.map(Input::name).orElse("the input");
    Scan scan =
        scans.next().orElseThrow(() -> new RefusalException(name + ": it holds no readings"));
    if (scan.time().isEmpty() && IntStream.range(0, scan.size()).allMatch(scan::isLost)) {
      console.warn(
          name + ": every value is empty, so no meter counts; --readings names a file of values");
    }
    return scan;
  }

  public Input input(Path file) throws IOException {
    return input(file, truebus);
  }

  private Input input(Path file, TrueBus reader) throws IOException {
    Input input;
    if (file.toString().equals("-")) {
      if (standardInputTaken) {
        throw new RefusalException("only one input can be '-' (standard input)");
      }
      standardInputTaken = true;
      input = reader.input("standard input", console.in());
    } else {
      files.add(file);
      input = reader.input(file);
    }
    latest = Optional.of(input);
    return input;
  }

  /** The share that has been read of the input opened last; NaN for a stream. */
  public double progress() {
    return latest.map(Input::progress).orElse(Double.NaN);
  }

  /** Counts a file as an input, although another part of the program opens it. */
  public void remember(Path file) {
    if (Files.isRegularFile(file)) {
      files.add(file);
    }
  }

  /** The files opened so far. */
  public List<Path> files() {
    return List.copyOf(files);
  }

  /** Refuses an output file that is one of the files opened so far. */
  public void protect(Path output) throws IOException {
    for (Path file : files) {
      if (Files.exists(output) && Files.isSameFile(output, file)) {
        throw new RefusalException(
            output + ": this is an input; choose another name for the result");
      }
    }
  }

  /**
   * Refuses an output file that is an input, or that cannot be written.
   *
   * @param results the folder that the command makes before it writes the file
   * @param what its content, such as "a report"
   */
  void requireWritable(Path path, Optional<Path> results, String what) throws IOException {
    protect(path);
    if (Files.isDirectory(path)) {
      throw new RefusalException(path + ": this is a folder, where " + what + " is to be written");
    }
    Path folder = path.toAbsolutePath().getParent();
    boolean coming =
        results
            .filter(out -> out.toAbsolutePath().normalize().startsWith(folder.normalize()))
            .isPresent();
    if (!Files.isDirectory(folder) && !coming) {
      throw new RefusalException(path + ": cannot be written: its folder does not exist");
    }
    if (Files.exists(folder) && !Files.isWritable(folder)) {
      throw new RefusalException(path + ": cannot be written: no permission");
    }
  }
}
