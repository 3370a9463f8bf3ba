package org.truebus.contingency.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.truebus.contingency.Contingency;
import org.truebus.contingency.Outage;
import org.truebus.contingency.Rules;
import org.truebus.contingency.Security;
import org.truebus.contingency.Snapshot;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.SolvedCase;
import org.truebus.study.Progress;
import org.truebus.study.Request;
import org.truebus.study.StudyResult;

/** One run of the study: the present case, the case after the actions, and those of a forecast. */
final class Analysis {
  /** What a violation takes in a result, with room for the garbage collector. */
  private static final int BYTES_OF_A_VIOLATION = 100;

  private final Request request;
  private final Progress progress;
  private final Rules rules;
  private final List<Outage> listed;
  private Optional<ScanResult> estimate = Optional.empty();
  private int cases;
  private int done;

  Analysis(Request request, Progress progress, Rules rules, List<Outage> listed) {
    this.request = request;
    this.progress = progress;
    this.rules = rules;
    this.listed = listed;
  }

  StudyResult run(List<String> actions, List<Forecast.Step> forecast) throws IOException {
    Grid recorded = request.grid();
    if (request.measurements().isPresent()) {
      request.estimate(
          request.pipeline(recorded).build(), progress, last -> estimate = Optional.of(last));
      estimate.orElseThrow(() -> new RefusalException("no scan could be estimated"));
    }
    Optional<SolvedCase> solved;
    Snapshot snapshot;
    Security now;
    try {
      solved = estimate.map(ScanResult::solvedCase);
      snapshot =
          solved.isPresent() ? Snapshot.of(estimate.get(), solved.get()) : Snapshot.of(recorded);
      now = Security.of(snapshot, rules);
    } catch (RefusalException e) {
      return Report.withoutBase(recorded, estimate.isPresent(), e.getMessage());
    }
    Report report = new Report(now, Verdict.source(estimate, solved), estimate);
    Optional<Security> after = actions.isEmpty() ? Optional.empty() : now.after(actions);
    cases = 1 + (actions.isEmpty() ? 0 : 1) + forecast.size();
    Checked present = check("Before", Optional.of(now), snapshot, List.of());
    if (!actions.isEmpty()) {
      report.tried(actions, after, check("After", after, snapshot, actions));
    }
    for (Forecast.Step step : forecast) {
      progress.check();
      List<String> all = Stream.concat(step.actions().stream(), actions.stream()).toList();
      report.foresaw(check(step.time(), at(step.time(), now, all), snapshot, all).brief());
    }
    return report.result(present);
  }

  private static Optional<Security> at(String time, Security now, List<String> actions) {
    try {
      return actions.isEmpty() ? Optional.of(now) : now.after(actions);
    } catch (RefusalException e) {
      throw new RefusalException("the forecast for " + time + ": " + e.getMessage(), e);
    }
  }

  private Checked check(
      String label, Optional<Security> solved, Snapshot snapshot, List<String> actions)
      throws IOException {
    int earlier = done++;
    if (solved.isEmpty()) {
      return Checked.unsolved(label);
    }
    Security security = solved.get();
    List<Outage> outages = ContingencyStudy.outages(request.settings(), listed, security.grid());
    requireRoom(security.violations().size(), outages.size());
    List<Contingency> results = new ArrayList<>();
    request.run(
        new OutageJob(security, new OutageJob.Plan(snapshot, rules, actions, outages)),
        "outages",
        Progress.of(progress, (part, what) -> progress.report((earlier + part) / cases, what)),
        block -> results.addAll(block.results()));
    return Checked.of(label, security, results);
  }

  /** Each outage's result repeats the standing violations, with their new values. */
  private void requireRoom(long standing, int outages) {
    long needed = BYTES_OF_A_VIOLATION * standing * outages * Math.min(cases, 2);
    if (needed > Runtime.getRuntime().maxMemory()) {
      throw new RefusalException(
          "the case already breaks %d limits, and listing them for %d outages takes about %d MB; list fewer outages, or allow more memory, as with JAVA_OPTS=-Xmx%dg"
              .formatted(standing, outages, needed >> 20, (needed >> 30) + 1));
    }
  }
}
