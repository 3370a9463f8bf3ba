package org.truebus.service.internal.api;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.truebus.engine.result.Status;
import org.truebus.engine.run.LiveScans.SourceState;
import org.truebus.report.table.JsonLines;
import org.truebus.service.internal.live.ContingencyWatch;
import org.truebus.service.internal.live.Estimation;
import org.truebus.service.internal.live.Publication;
import org.truebus.service.internal.live.Trouble;

/**
 * Judges whether all is well.
 *
 * @param interval the seconds between scans
 * @param network the tag of the served network
 */
record Health(
    Estimation estimation, Optional<ContingencyWatch> watch, double interval, String network) {
  /** A result is stale after so many intervals, but not in under so many seconds. */
  private static final int STALE_INTERVALS = 3;

  private static final double STALE_SECONDS = 10;

  /** Why the service is degraded, a sentence each. */
  List<String> problems(List<SourceState> sources) {
    List<String> problems = new ArrayList<>();
    for (SourceState source : sources) {
      if (!source.connected()) {
        String why = source.problem().isEmpty() ? "" : ": " + source.problem();
        problems.add("source '" + source.name() + "' is not connected" + why);
      }
    }
    estimation
        .board()
        .latest()
        .ifPresentOrElse(
            latest -> judge(latest, problems), () -> problems.add("there is no result yet"));
    estimation.estimating().problem().ifPresent(problems::add);
    estimation.archive().trouble().problem().ifPresent(problems::add);
    estimation.writing().problem().ifPresent(problems::add);
    watch.flatMap(it -> it.trouble().problem()).ifPresent(problems::add);
    return problems;
  }

  private void judge(Publication latest, List<String> problems) {
    long age = latest.age().toSeconds();
    if (age > Math.max(STALE_SECONDS, STALE_INTERVALS * interval)) {
      problems.add("the newest result is " + age + " s old");
    }
    Status status = latest.result().status();
    // Meters that have never covered the whole network are no fault of today's.
    boolean usual = status == Status.PARTIAL && estimation.tally().scans(Status.SOLVED) == 0;
    if (status != Status.SOLVED && !usual) {
      problems.add("the status of the newest scan is '" + status.code() + "'");
    }
  }

  /** The seconds since the newest result was published; NaN before the first. */
  double age() {
    return estimation.board().latest().map(it -> it.age().toMillis() / 1e3).orElse(Double.NaN);
  }

  void write(JsonLines json) throws IOException {
    List<SourceState> sources = estimation.scans().sources();
    List<String> problems = problems(sources);
    json.text("status", problems.isEmpty() ? "ok" : "degraded");
    json.texts("problems", problems);
    json.objects(
        "sources",
        sources,
        source -> {
          json.text("name", source.name());
          json.flag("connected", source.connected());
          json.text("problem", source.problem());
        });
    json.number("interval", interval);
    json.number("age", age());
    json.number(
        "latest", estimation.board().latest().map(it -> (double) it.id()).orElse(Double.NaN));
    json.number("scans", estimation.tally().scans());
    json.number("skipped", estimation.scans().skipped());
    json.text("network", network);
    part(
        json,
        "history",
        Optional.of(estimation.archive().trouble()).filter(it -> estimation.archive().isEnabled()));
    part(json, "contingency", watch.map(ContingencyWatch::trouble));
  }

  private static void part(JsonLines json, String name, Optional<Trouble> enabled)
      throws IOException {
    json.object(
        name,
        () -> {
          json.flag("enabled", enabled.isPresent());
          json.text("problem", enabled.flatMap(Trouble::problem).orElse(""));
        });
  }
}
