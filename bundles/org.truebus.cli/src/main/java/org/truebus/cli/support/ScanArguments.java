package org.truebus.cli.support;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.run.LiveScans;
import org.truebus.io.MeterTable;
import org.truebus.io.ReadOptions;
import org.truebus.io.ScanSource;
import org.truebus.io.feed.Cadence;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that name a network and its readings. */
public final class ScanArguments {
  @Parameters(index = "0", paramLabel = "NETWORK", description = "The network, in any format.")
  Path network;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "METERS",
      description =
          "The meter file, or - for standard input. By default, the network's own meters.")
  Optional<Path> meters = Optional.empty();

  @Option(
      names = "--readings",
      order = 1,
      paramLabel = "FILE",
      description =
          "A historian's export, or -: the columns tag, time, value and quality, or a time column and then a column for each meter id. Or the folder of a history.")
  Optional<Path> readings = Optional.empty();

  @Option(
      names = "--interval",
      order = 2,
      paramLabel = "SECONDS",
      description =
          "Make a scan this often, from live sources or from an export in which each point has its own times.")
  Optional<String> interval = Optional.empty();

  @Option(
      names = "--max-age",
      order = 3,
      paramLabel = "SECONDS",
      description =
          "How long a reading of a source or an export holds. By default, three intervals.")
  Optional<String> maxAge = Optional.empty();

  @Option(
      names = "--from",
      order = 1,
      paramLabel = "TIME",
      description = "The first time to read from a history, such as 2026-03-10T14:00Z.")
  Optional<String> from = Optional.empty();

  @Option(
      names = "--to",
      order = 1,
      paramLabel = "TIME",
      description = "The last time to read from a history.")
  Optional<String> to = Optional.empty();

  public Inputs.Case open(Inputs inputs) throws IOException {
    return inputs.open(network);
  }

  /** Whether neither these arguments nor the network have any meters or readings. */
  public boolean lackMeters(Inputs.Case given) {
    return meters.isEmpty()
        && readings.isEmpty()
        && timing().isEmpty()
        && given.network().getMeters().isEmpty();
  }

  /** The meters that these arguments name. */
  public MeterTable meters(Inputs inputs, Inputs.Case given) throws IOException {
    return inputs.meters(given, meters);
  }

  LiveScans live(
      Inputs inputs, MeterTable table, Map<String, URI> sources, Map<String, String> options) {
    if (readings.isPresent()) {
      throw new RefusalException("the readings come from --source or from --readings, not both");
    }
    Map<String, String> all = new HashMap<>(options);
    all.putAll(timing());
    return inputs.truebus().withReadOptions(new Settings(all)).openLive(sources, table);
  }

  /** The seconds between scans; 0 if none is given. */
  public double interval() {
    return Cadence.of(new Settings(timing())).interval();
  }

  private Map<String, String> timing() {
    Map<String, String> timing = new HashMap<>();
    if (readings.isEmpty() && (from.isPresent() || to.isPresent())) {
      throw new RefusalException("--from and --to are for a history; name it with --readings");
    }
    from.ifPresent(time -> timing.put(ReadOptions.FROM.key(), time));
    to.ifPresent(time -> timing.put(ReadOptions.TO.key(), time));
    interval.ifPresent(seconds -> timing.put(ReadOptions.INTERVAL.key(), seconds));
    maxAge.ifPresent(seconds -> timing.put(ReadOptions.MAX_AGE.key(), seconds));
    return timing;
  }

  public ScanSource scans(Inputs inputs, Inputs.Case given) throws IOException {
    Map<String, String> timing = timing();
    if (readings.isPresent()) {
      return inputs.history(inputs.meters(given, meters), readings.get(), timing);
    }
    if (!timing.isEmpty()) {
      throw new RefusalException(
          "--interval and --max-age are for an export; name it with --readings");
    }
    return inputs.scans(given, meters);
  }
}
