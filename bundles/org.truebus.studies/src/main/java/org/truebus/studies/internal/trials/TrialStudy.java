package org.truebus.studies.internal.trials;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.truebus.core.meter.Meter;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.Plugin;
import org.truebus.engine.Plugins;
import org.truebus.report.document.Document;
import org.truebus.report.document.Plot;
import org.truebus.studies.internal.common.Draws;
import org.truebus.studies.internal.common.Lists;
import org.truebus.studies.internal.common.Methods;
import org.truebus.studies.internal.common.Placement;
import org.truebus.studies.internal.common.Truth;
import org.truebus.study.Progress;
import org.truebus.study.Request;
import org.truebus.study.Study;
import org.truebus.study.StudyResult;
import org.truebus.study.Workers;

/** A study that scores plug-ins by Monte Carlo trials, at one point or over a sweep. */
public abstract class TrialStudy implements Study {
  static final Option<Integer> TRIALS =
      Option.integer("trials", 1000, 1, 100_000_000, "The number of trials");

  /** A curve that nobody asked for should not take many times as long as the study. */
  private static final int TRIALS_OF_A_CURVE = 200;

  abstract String title();

  /** The option that lists the plug-ins to score. Its key names their list in JSON. */
  abstract Option<String> candidates();

  /** What one of them is called. */
  abstract String candidateName();

  abstract List<? extends Plugin<?>> installed(Plugins plugins, List<Meter> meters);

  abstract Methods method(Request request, String candidate);

  /** The options that shape a trial. Each can be swept. */
  abstract List<Option<?>> conditions();

  /** The sweeps that need no values; the first is the one that a report draws by default. */
  abstract List<Sweep> usualSweeps();

  abstract Experiment experiment(Request request, Truth truth);

  /** The scores; the first decides which plug-in did best. */
  abstract List<Score> scores();

  /** The verdict on the main point. The rows come best first. */
  abstract List<String> verdict(List<Plan.Row> rows);

  /** More tables about the same rows. */
  List<Document.Section> details(List<Plan.Row> rows, Experiment experiment) {
    return List.of();
  }

  /** Levels to draw across the plots. */
  List<Plot.Series> landmarks() {
    return List.of();
  }

  final List<Option<?>> sweepable() {
    return Lists.join(conditions(), List.of(Draws.SEED), Methods.GENERAL, Placement.OPTIONS);
  }

  @Override
  public final List<Option<?>> options() {
    return Lists.join(
        List.of(candidates(), TRIALS),
        sweepable(),
        List.of(Sweep.OPTION, Sweep.TRIALS, Methods.SET, Workers.THREADS));
  }

  @Override
  public final boolean isDistributed() {
    return true;
  }

  @Override
  public final Settings withCurves(Settings settings) {
    if (!settings.get(Sweep.OPTION).isEmpty()) {
      return settings;
    }
    Map<String, String> given = new HashMap<>(settings.given());
    given.put(Sweep.OPTION.key(), usualSweeps().get(0).key());
    given.putIfAbsent(
        Sweep.TRIALS.key(), Integer.toString(Math.min(settings.get(TRIALS), TRIALS_OF_A_CURVE)));
    return new Settings(given);
  }

  @Override
  public final Meters meters() {
    return Meters.PLACEMENT;
  }

  @Override
  public final StudyResult run(Request request, Progress progress) throws IOException {
    Plan plan = new Plan(this, request);
    List<Tally> tallies = new ArrayList<>();
    request.run(plan, "trials", progress, tallies::add);
    return new Scoreboard(this, plan, plan.rows(tallies)).result();
  }
}
