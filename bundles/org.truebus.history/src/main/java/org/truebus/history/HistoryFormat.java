package org.truebus.history;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.Option;
import org.truebus.engine.TrueBus;
import org.truebus.history.internal.sql.Database;
import org.truebus.io.Input;
import org.truebus.io.InputException;
import org.truebus.io.MeterReader;
import org.truebus.io.MeterTable;
import org.truebus.io.NetworkReader;
import org.truebus.io.Problem;
import org.truebus.io.ReadOptions;
import org.truebus.io.ScanSource;
import org.truebus.model.Network;

/** A history as an input: its readings, or the network and meters of its last scan. */
public final class HistoryFormat implements NetworkReader, MeterReader {

  @Override
  public boolean recognizes(Input input) {
    return input.isFolder()
        ? input.path().filter(folder -> Files.exists(folder.resolve(Database.FILE))).isPresent()
        : input.head().startsWith("SQLite format 3");
  }

  @Override
  public List<String> extensions() {
    return List.of("sqlite");
  }

  @Override
  public List<Option<?>> options() {
    return List.of(ReadOptions.FROM, ReadOptions.TO, ReadOptions.INTERVAL);
  }

  @Override
  public Network parse(Input input) throws IOException {
    History history = history(input);
    long last = history.require(range(input)).id();
    Optional<Setup> setup = history.setup(last, new TrueBus());
    return setup.orElseThrow(() -> refusal(input, "its scans have just been dropped")).network();
  }

  @Override
  public ScanSource readHistory(Input input, MeterTable meters) throws IOException {
    History history = history(input);
    history.require(range(input));
    if (input.settings().has(ReadOptions.MAX_AGE)) {
      input.log().warn(Problem.WHOLE_FILE, "--max-age has no effect: a history holds whole scans");
    }
    double interval = input.settings().get(ReadOptions.INTERVAL);
    return new StoredReadings(history.cursor(range(input)), interval, meters, input.log());
  }

  @Override
  public ScanSource readScans(Input input, Grid grid) throws IOException {
    throw notMeters(input);
  }

  @Override
  public MeterTable readMeters(Input input, Grid grid) throws IOException {
    throw notMeters(input);
  }

  private static InputException notMeters(Input input) {
    return refusal(
        input, "this is a history, where a meter file is expected; name it with --readings");
  }

  private static History history(Input input) throws InputException {
    Optional<Path> path = input.path();
    return History.in(
        path.orElseThrow(
            () -> refusal(input, "a history is read from its folder, not from a stream")));
  }

  private static History.Range range(Input input) {
    return History.Range.between(
        input.settings().get(ReadOptions.FROM), input.settings().get(ReadOptions.TO));
  }

  private static InputException refusal(Input input, String cause) {
    return input.log().fatal(Problem.WHOLE_FILE, cause);
  }
}
