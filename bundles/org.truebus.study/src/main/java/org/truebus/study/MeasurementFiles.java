package org.truebus.study;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.TrueBus;
import org.truebus.io.Input;
import org.truebus.io.MeterTable;
import org.truebus.io.ReadOptions;
import org.truebus.io.ScanSource;

/** The measurements in the files of a request: a meter file, a historian's export, or both. */
final class MeasurementFiles implements Measurements {
  static final List<Option<?>> OPTIONS = List.of(ReadOptions.INTERVAL, ReadOptions.MAX_AGE);

  /** A study may have options of its own under these keys, and then has no range. */
  static final List<Option<?>> RANGE = List.of(ReadOptions.FROM, ReadOptions.TO);

  private final Request request;
  private final TrueBus reader;
  private Optional<Input> latest = Optional.empty();

  MeasurementFiles(Request request, List<Option<?>> declared) {
    this.request = request;
    TrueBus truebus = request.truebus();
    Map<String, String> options = new HashMap<>(truebus.readOptions().given());
    for (Option<?> option : Stream.concat(OPTIONS.stream(), RANGE.stream()).toList()) {
      if (declared.contains(option) && request.settings().has(option)) {
        if (file(Request.READINGS).isEmpty()) {
          throw new RefusalException(
              RANGE.contains(option)
                  ? "--from and --to are for a history; name it with --readings"
                  : "--interval and --max-age are for an export; name it with --readings");
        }
        options.put(option.key(), request.settings().given().get(option.key()));
      }
    }
    // Every pass meets the same flaws.
    Set<String> said = new HashSet<>();
    reader =
        truebus
            .withReadOptions(new Settings(options))
            .withWarnings(
                warning -> {
                  if (said.add(warning)) {
                    truebus.warn(warning);
                  }
                });
  }

  private Optional<Path> file(String key) {
    return Optional.ofNullable(request.files().get(key));
  }

  @Override
  public MeterTable table() throws IOException {
    Optional<Path> meters = file(Request.METERS);
    if (meters.isPresent()) {
      return reader.readMeters(reader.input(meters.get()), request.grid());
    }
    MeterTable own = request.ownMeters();
    if (own.rows().isEmpty()) {
      throw new RefusalException(
          file(Request.NETWORK).map(Path::toString).orElse("the network")
              + ": it holds no meters; name a meter file after it");
    }
    return own;
  }

  @Override
  public ScanSource scans() throws IOException {
    Optional<Path> export = file(Request.READINGS);
    if (export.isPresent()) {
      MeterTable table = table();
      return reader.openHistory(open(export.get()), table);
    }
    Optional<Path> meters = file(Request.METERS);
    return meters.isPresent()
        ? reader.openScans(open(meters.get()), request.grid())
        : Measurements.of(table()).scans();
  }

  private Input open(Path file) throws IOException {
    latest = Optional.of(reader.input(file));
    return latest.get();
  }

  @Override
  public double progress() {
    return latest.map(Input::progress).orElse(Double.NaN);
  }
}
