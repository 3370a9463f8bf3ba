package org.truebus.replay.internal;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.truebus.cli.support.Console;
import org.truebus.cli.support.ExitCode;
import org.truebus.cli.support.FileOptions;
import org.truebus.cli.support.Inputs;
import org.truebus.cli.support.Interruption;
import org.truebus.cli.support.Subcommand;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.TrueBus;
import org.truebus.io.MeterTable;
import org.truebus.io.ProblemLog;
import org.truebus.io.ReadOptions;
import org.truebus.io.feed.Point;
import org.truebus.io.text.Decimals;
import org.truebus.replay.internal.programme.Programme;
import org.truebus.replay.internal.programme.Series;
import org.truebus.replay.internal.programme.Simulation;
import org.truebus.report.table.Numbers;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "replay",
    description = {
      "Play a series or a simulation as a live feed, on this computer only.",
      "It plays --readings, or else the meter file's values, or else a simulation. It starts when a client connects."
    },
    footer = {
      "",
      "Examples:",
      "  truebus replay examples/twelve_bus.m examples/twelve_bus-live.csv --serve",
      "  truebus replay grid.m meters.csv --write-meters live.csv",
      "  truebus replay grid.m live.csv --readings day.csv --speed 60 --loop --port 2404"
    })
public final class ReplayCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "NETWORK", description = "The network, in any format.")
  Path network;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "METERS",
      description = "The meter file. By default, the network's own meters.")
  Optional<Path> meters = Optional.empty();

  @Option(
      names = "--readings",
      order = 1,
      paramLabel = "FILE",
      description = "A historian's export to play.")
  Optional<Path> readings = Optional.empty();

  @Option(
      names = "--interval",
      order = 2,
      paramLabel = "SECONDS",
      description =
          "The time between the scans of a simulation (default: 1), or of an export in which each point has its own times.")
  Optional<String> interval = Optional.empty();

  @Option(
      names = "--max-age",
      order = 3,
      paramLabel = "SECONDS",
      description = "How long a reading of such an export holds. By default, three intervals.")
  Optional<String> maxAge = Optional.empty();

  @Option(
      names = "--speed",
      order = 10,
      paramLabel = "X",
      description = "Play X times as fast (default: 1). 'max' goes as fast as the clients take it.")
  String speed = "1";

  @Option(
      names = "--rate",
      order = 11,
      paramLabel = "N",
      description = "Play N scans a second, whatever their own times.")
  Optional<String> rate = Optional.empty();

  @Option(
      names = "--clock",
      order = 12,
      paramLabel = "WHICH",
      description =
          "The time tags: 'now' (the default), or those of the 'series' (the default at --speed max).")
  Optional<String> clock = Optional.empty();

  @Option(names = "--loop", order = 13, description = "Start the series again at its end.")
  boolean loop;

  @Option(names = "--scans", order = 14, paramLabel = "N", description = "Stop after N scans.")
  long limit = Long.MAX_VALUE;

  @Option(
      names = "--write-meters",
      order = 30,
      paramLabel = "FILE",
      description = "Write the meter file with an address for each row that has none, and stop.")
  Optional<Path> addressed = Optional.empty();

  @Option(
      names = "--serve",
      order = 31,
      arity = "0",
      parameterConsumer = Demonstration.Rest.class,
      description = "Also run 'serve' on the feed. All the options after this one are for 'serve'.")
  List<String> serve = new ArrayList<>();

  @Mixin FeedOptions feeds = new FeedOptions();
  @Mixin SimulationOptions simulation = new SimulationOptions();
  @Mixin FileOptions files = new FileOptions();

  @Override
  public int run(Console console) throws IOException {
    Player.Pace pace = pace();
    Inputs inputs = files.inputs(console);
    Inputs.Case given = inputs.open(network);
    MeterTable table = inputs.meters(given, meters);
    if (addressed.isPresent()) {
      readings.ifPresent(inputs::remember);
      inputs.protect(addressed.get());
      AddressedMeters.write(AddressedMeters.of(table, feeds.protocol()), addressed.get());
      console.say("Wrote " + addressed.get() + ".");
      return ExitCode.DONE;
    }
    boolean unaddressed = Feed.pointsBySource(table).isEmpty();
    if (unaddressed) {
      table = AddressedMeters.of(table, feeds.protocol());
    }
    Map<String, Map<Point, Integer>> points = Feed.pointsBySource(table);
    Map<String, URI> uris = feeds.uris(points.keySet(), !serve.isEmpty());
    try (Player player = new Player(programme(inputs, given, table, pace), pace, console::note)) {
      for (String name : uris.keySet()) {
        player.open(name, uris.get(name), table, points.get(name));
      }
      if (!serve.isEmpty()) {
        return demonstrate(player, unaddressed ? Optional.of(table) : Optional.empty(), console);
      }
      if (unaddressed) {
        console.warn(
            "the meters have no addresses; --write-meters FILE writes those that are in use");
      }
      return play(player, console);
    }
  }

  private int play(Player player, Console console) throws IOException {
    try (Interruption interruption = new Interruption(player::stop)) {
      for (Feed feed : player.feeds()) {
        console.say("Playing " + Numbers.count(feed.size(), "point") + " as " + feed.source());
      }
      console.out().flush();
      String played = Numbers.count(player.play(limit), "scan");
      console.say((interruption.isRequested() ? "Stopped after " : "Played ") + played + ".");
      console.out().flush();
    }
    return ExitCode.DONE;
  }

  /** The service needs the meters in a file, so a table that was given addresses is written. */
  private int demonstrate(Player player, Optional<MeterTable> changed, Console console)
      throws IOException {
    Optional<Path> file = meters;
    if (changed.isPresent()) {
      file = Optional.of(Files.createTempFile("truebus-meters", ".csv"));
      file.get().toFile().deleteOnExit();
      AddressedMeters.write(changed.get(), file.get());
    }
    List<String> line = new ArrayList<>(List.of("serve", network.toString()));
    file.ifPresent(it -> line.add(it.toString()));
    player.feeds().forEach(feed -> line.addAll(List.of("--source", feed.source())));
    line.addAll(List.of("--interval", Decimals.format(player.period())));
    if (player.isHistoric()) {
      line.add("--recorded");
    }
    line.addAll(serve.subList(1, serve.size()));
    return Demonstration.run(player, limit, line, console);
  }

  private Player.Pace pace() {
    if (limit < 1) {
      throw new RefusalException("--scans must be 1 or more, not " + limit);
    }
    boolean flatOut = speed.equalsIgnoreCase("max");
    String tags = clock.orElse(flatOut ? "series" : "now");
    if (!List.of("now", "series").contains(tags)) {
      throw new RefusalException("--clock must be now or series, not " + ProblemLog.quote(tags));
    }
    return new Player.Pace(
        flatOut ? Double.POSITIVE_INFINITY : Ranges.within("--speed", speed, 0.001, 1e6),
        rate.map(text -> Ranges.within("--rate", text, 0.001, 1000)),
        tags.equals("series"));
  }

  private Programme programme(Inputs inputs, Inputs.Case given, MeterTable table, Player.Pace pace)
      throws IOException {
    double step =
        interval
            .map(text -> Ranges.within("--interval", text, 0.001, 1e6))
            .orElse(1 / pace.rate().orElse(1.0));
    if (readings.isPresent()) {
      if (simulation.forced) {
        throw new RefusalException("play --readings or --simulate, not both");
      }
      Map<String, String> options = new HashMap<>(inputs.truebus().readOptions().given());
      interval.ifPresent(seconds -> options.put(ReadOptions.INTERVAL.key(), seconds));
      maxAge.ifPresent(seconds -> options.put(ReadOptions.MAX_AGE.key(), seconds));
      TrueBus reader = inputs.truebus().withReadOptions(new Settings(options));
      return new Series(
          table, () -> reader.openHistory(reader.input(readings.get()), table), loop, step);
    }
    boolean hasValues =
        table.rows().stream()
            .anyMatch(row -> row.accuracy().sigma() != 0 && !Double.isNaN(row.value()));
    return hasValues && !simulation.forced
        ? new Series(table, () -> inputs.scans(given, meters), loop, step)
        : new Simulation(table, simulation.plan(step));
  }
}
