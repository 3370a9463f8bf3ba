package org.truebus.acceptance.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.truebus.acceptance.history.PoorDay.ALL;
import static org.truebus.acceptance.history.PoorDay.json;
import static org.truebus.acceptance.history.PoorDay.rerun;
import static org.truebus.acceptance.history.PoorDay.untimed;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.acceptance.Cli;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.run.Pipeline;
import org.truebus.history.History;
import org.truebus.history.History.Range;
import org.truebus.history.HistoryWriter;
import org.truebus.history.Rerun.Outcome;
import org.truebus.history.Retention;

class RerunTest {
  @TempDir Path folder;

  private static Range only(long id) {
    return Range.ALL.after(id - 1).before(id + 1);
  }

  @Test
  void aRestoredPipelineAnswersAsTheOneThatNeverStopped() throws IOException {
    PoorDay day = new PoorDay(1, Map.of("zero-injection", "true", "pseudo-meters", "true"));
    List<Meter> meters = day.scans.get(0).meters();
    Pipeline running = day.pipeline();
    String last = "";
    for (Scan whole : day.scans.subList(0, 26)) {
      Scan scan = day.scans.indexOf(whole) == 5 ? halfLost(whole) : whole;
      Pipeline restored = day.pipeline();
      restored.restore(running.memory(), meters);
      last = untimed(json(running.estimate(scan), ALL));
      assertThat(untimed(json(restored.estimate(scan), ALL))).isEqualTo(last);
    }
    assertThat(day.pipeline().estimate(day.scans.get(25)).findings())
        .as("the findings without the memory")
        .hasSizeLessThan(count(last));
  }

  private static int count(String json) {
    return json.split("\"message\"").length - 1;
  }

  private static Scan halfLost(Scan scan) {
    double[] values = scan.values();
    for (int i = 0; i < values.length; i++) {
      values[i] = scan.meter(i).bus() > 4 ? Double.NaN : values[i];
    }
    return scan.withValues(values);
  }

  @Test
  void scansAtTheRetentionEdgeAndInTheMiddleGiveTheSameAnswer() throws IOException {
    PoorDay day = new PoorDay(1, Map.of("zero-injection", "true"));
    Retention eightHours = new Retention(Duration.ofHours(8), Retention.DEFAULT.bytes());
    List<ScanResult> results = day.store(folder, eightHours, day.scans.subList(0, 32));
    long edge = History.in(folder).verdicts(Range.ALL, 1).get(0).id();
    assertThat(edge).isGreaterThan(results.size() / 3);
    ScanResult atEdge = results.get((int) edge - 1);
    assertThat(atEdge.modelError()).isPositive();
    assertThat(atEdge.badMeters()).isNotEmpty();
    assertThat(atEdge.changes()).isNotEmpty();
    for (long id : new long[] {edge, edge + 1, edge + 8, results.size()}) {
      assertThat(rerun(folder, only(id)))
          .singleElement()
          .matches(outcome -> outcome.isSame() && outcome.id() == id)
          .satisfies(
              outcome ->
                  assertThat(untimed(json(outcome.result(), ALL)))
                      .isEqualTo(untimed(json(results.get((int) id - 1), ALL))));
    }
  }

  @Test
  void eachScanKeepsTheModelAndOptionsThatItHad() throws IOException {
    PoorDay before = new PoorDay(1, Map.of());
    PoorDay edited = new PoorDay(2, Map.of("estimator", "lav", "set", "tolerance=1e-7"));
    before.store(folder, Retention.DEFAULT, before.scans.subList(0, 4));
    edited.store(folder, Retention.DEFAULT, edited.scans.subList(4, 8));
    edited.store(folder, Retention.DEFAULT, edited.scans.subList(8, 10));
    List<Outcome> outcomes = rerun(folder, Range.ALL);
    assertThat(outcomes).hasSize(10).allMatch(Outcome::isSame);
    assertThat(outcomes.get(3).result().recordedGrid()).isEqualTo(before.setup.meters().grid());
    assertThat(outcomes.get(4).result().recordedGrid()).isEqualTo(edited.setup.meters().grid());
    assertThat(outcomes.get(4).result().estimator()).isEqualTo("lav");
  }

  @Test
  void aFilterIsLedInOverTheScansBefore() throws IOException {
    PoorDay day = new PoorDay(1, Map.of("estimator", "kalman", "bad-data", "none"));
    day.store(folder, Retention.DEFAULT, day.scans.subList(0, 35));
    assertThat(rerun(folder, only(33))).singleElement().matches(Outcome::isSame);
  }

  @Test
  void theCommandSaysWhatDiffers() throws IOException {
    PoorDay day = new PoorDay(1, Map.of());
    day.store(folder, Retention.DEFAULT, day.scans.subList(0, 2));
    // These answers come from other options than the stored ones.
    Pipeline other = new PoorDay(1, Map.of("bad-data", "none")).pipeline();
    HistoryWriter writer =
        HistoryWriter.open(folder, PoorDay.TRUEBUS, day.setup, other, Retention.DEFAULT);
    writer.append(other.estimate(day.scans.get(2)));
    writer.close();

    assertThat(Cli.run("rerun", folder, 2).exits(0).out())
        .isEqualTo("Scan 2 at " + day.scans.get(1).time() + ": the same, to the last digit\n");
    assertThat(Cli.run("rerun", folder).exits(3).out())
        .contains("badDataScheme: stored none, now largest-residual")
        .contains("badMeters: stored 0 items, now ")
        .endsWith("2 of 3 scans gave the same answer.\n");
    assertThat(Cli.run("rerun", folder, "--json", "--from", day.scans.get(1).time()).jsonLines())
        .extracting(line -> line.get("id") + " " + line.get("same"))
        .containsExactly("2 true", "3 false");
    assertThat(Cli.run("rerun", folder, 1, "--stored").exits(0).out())
        .isEqualTo(PoorDay.storedJson(folder, 1, ALL));
    assertThat(Cli.run("rerun", folder, 9).exits(2).err())
        .contains("no such scan; it goes from scan 1 at " + day.scans.get(0).time() + " to scan 3");
    assertThat(Cli.run("rerun", folder, "--to", "noon").exits(2).err()).contains("is not a time");
  }
}
