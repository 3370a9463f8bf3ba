package org.truebus.cli.support;

import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.run.LiveOptions;
import org.truebus.engine.run.LiveScans;
import org.truebus.io.MeterTable;
import org.truebus.io.ScanSource;
import org.truebus.report.table.Numbers;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that take a series from live sources, and that say when a series ends. */
@Command
public final class SeriesOptions {
  private static final int FIRST_IN_HELP = 6;

  @Option(
      names = "--source",
      order = 4,
      paramLabel = "NAME=URI",
      description =
          "Take live readings for the meters whose address is NAME:POINT. It needs --interval, and runs until Ctrl-C. 'truebus plugins' lists the URI schemes.")
  List<String> sources = new ArrayList<>();

  @Option(names = "--scans", order = 5, paramLabel = "N", description = "Stop after N scans.")
  long limit = Long.MAX_VALUE;

  private Optional<DeclaredOptions> flags = Optional.empty();

  @Spec
  void declare(CommandSpec command) {
    flags = Optional.of(new DeclaredOptions(command, LiveOptions.ALL, FIRST_IN_HELP));
  }

  /** The scans of the live sources or, if there are none, of the files. */
  public ScanSource open(ScanArguments arguments, Inputs inputs, Inputs.Case given, Console console)
      throws IOException {
    AtomicLong left = new AtomicLong(limit());
    if (sources.isEmpty() && flags.orElseThrow().isAnyGiven()) {
      throw new RefusalException("--on-change, --settle, --wait and --recorded need --source");
    }
    return new Limited(
        sources.isEmpty()
            ? arguments.scans(inputs, given)
            : new Attended(
                live(arguments, inputs, arguments.meters(inputs, given), Map.of()), console),
        left);
  }

  /** The most scans that the user wants. */
  public long limit() {
    if (limit < 1) {
      throw new RefusalException("--scans must be 1 or more, not " + limit);
    }
    return limit;
  }

  /**
   * The scans of the live sources, of which there must be one at least.
   *
   * @param defaults the command's own, for any of the {@link LiveOptions}
   */
  public LiveScans live(
      ScanArguments arguments, Inputs inputs, MeterTable meters, Map<String, String> defaults) {
    if (sources.isEmpty()) {
      throw new RefusalException("name a live source with --source NAME=URI");
    }
    Map<String, String> options = new HashMap<>(defaults);
    options.putAll(flags.orElseThrow().checkedSettings().given());
    return arguments.live(inputs, meters, uris(), options);
  }

  /** No message quotes a URI, which may hold a secret. */
  private Map<String, URI> uris() {
    Map<String, URI> uris = new LinkedHashMap<>();
    for (String source : sources) {
      String[] parts = source.split("=", 2);
      if (parts.length < 2 || parts[0].isBlank() || parts[0].contains(":")) {
        throw new RefusalException("--source takes NAME=URI, where NAME is that of the addresses");
      }
      String name = parts[0].strip();
      try {
        if (uris.put(name, new URI(parts[1].strip())) != null) {
          throw new RefusalException("source '" + name + "' is given twice");
        }
      } catch (URISyntaxException e) {
        throw new RefusalException("source '" + name + "': not a URI: " + e.getReason(), e);
      }
    }
    return uris;
  }

  private record Limited(ScanSource scans, AtomicLong left) implements ScanSource {
    @Override
    public Optional<Scan> next() throws IOException {
      return left.getAndDecrement() > 0 ? scans.next() : Optional.empty();
    }

    @Override
    public boolean mayReadAhead() {
      return scans.mayReadAhead();
    }

    @Override
    public void close() throws IOException {
      scans.close();
    }
  }

  /** Live scans that Ctrl-C ends like a file, so that the tables and the report are written. */
  private static final class Attended implements ScanSource {
    private final LiveScans scans;
    private final Console console;
    private final Interruption interruption;
    private boolean started;

    Attended(LiveScans scans, Console console) {
      this.scans = scans;
      this.console = console;
      interruption = new Interruption(scans::close);
    }

    @Override
    public Optional<Scan> next() throws IOException {
      Optional<Scan> scan = scans.next();
      if (scan.isEmpty() && !started) {
        throw new RefusalException("stopped before the first scan");
      }
      started = true;
      return scan;
    }

    @Override
    public void close() {
      scans.close();
      if (scans.skipped() > 0) {
        console.warn(
            "skipped %s, because an estimate took longer than --interval"
                .formatted(Numbers.count(scans.skipped(), "scan")));
      }
      interruption.close();
    }
  }
}
