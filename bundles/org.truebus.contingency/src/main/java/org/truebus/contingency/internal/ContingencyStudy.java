package org.truebus.contingency.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.truebus.contingency.Outage;
import org.truebus.contingency.Rules;
import org.truebus.contingency.Security;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;
import org.truebus.study.Progress;
import org.truebus.study.Request;
import org.truebus.study.Study;
import org.truebus.study.StudyResult;

/** The command {@code contingency}: what it takes, and the checks that come before any work. */
public final class ContingencyStudy implements Study {
  static final Option<List<String>> ACTION =
      Option.list(
              "action",
              "Try this first, and show the case before and after: 'open branch:7', 'close shunt:5', 'tap branch:8 +1', 'set generator:2 150 MW', 'scale load 1.05'")
          .withValueName("ACTION");

  static final Option<String> OUTAGES =
      Option.choice(
          "outages",
          List.of("all", "branches", "generators", "none"),
          "What goes out, each by itself. With a list, nothing unless this says branches or generators");

  static final Option<String> SHARING =
      Option.choice(
          "sharing",
          List.of("capacity", "reference"),
          "Who makes up for lost generation: all units by their capacity, or the reference bus alone");

  static final Option<Boolean> REACTIVE_LIMITS =
      Option.flag("reactive-limits", false, "Keep generators within their reactive limits");

  static final FileOption LIST =
      FileOption.input("list", "The outages, one on each line, such as 'branch:7, branch:8'");

  static final FileOption FORECAST =
      FileOption.input(
          "forecast", "A table of times, each with a scale or a load in MW, to be checked in turn");

  @Override
  public List<Option<?>> options() {
    return List.of(ACTION, OUTAGES, SHARING, REACTIVE_LIMITS);
  }

  @Override
  public List<FileOption> files() {
    return List.of(LIST, FORECAST);
  }

  @Override
  public Meters meters() {
    return Meters.OPTIONAL_SERIES;
  }

  @Override
  public boolean takesEstimateOptions() {
    return true;
  }

  @Override
  public boolean isDistributed() {
    return true;
  }

  @Override
  public StudyResult run(Request request, Progress progress) throws IOException {
    List<String> actions = request.get(ACTION).stream().flatMap(a -> split(a).stream()).toList();
    Security.validate(actions, request.grid());
    Optional<Path> list = request.file(LIST);
    List<Outage> listed = new ArrayList<>();
    if (list.isPresent()) {
      listed.addAll(Outage.read(request.truebus().input(list.get()), request.grid()));
    }
    Optional<Path> table = request.file(FORECAST);
    List<Forecast.Step> forecast = new ArrayList<>();
    if (table.isPresent()) {
      forecast.addAll(Forecast.read(request.truebus().input(table.get()), request.grid()));
    }
    return new Analysis(request, progress, rules(request.settings()), listed)
        .run(actions, forecast);
  }

  static Rules rules(Settings settings) {
    return new Rules(
        Rules.Sharing.valueOf(settings.get(SHARING).toUpperCase(Locale.ROOT)),
        settings.get(REACTIVE_LIMITS));
  }

  static List<Outage> outages(Settings settings, List<Outage> listed, Grid grid) {
    String which = settings.get(OUTAGES);
    boolean all = which.equals("all") && listed.isEmpty();
    List<Outage> outages = new ArrayList<>(listed);
    if (all || which.equals("branches")) {
      outages.addAll(Outage.ofBranches(grid));
    }
    if (all || which.equals("generators")) {
      outages.addAll(Outage.ofGenerators(grid));
    }
    return outages;
  }

  /** Actions with semicolons between them. */
  static List<String> split(String text) {
    return Stream.of(text.split(";")).map(String::strip).filter(each -> !each.isEmpty()).toList();
  }
}
