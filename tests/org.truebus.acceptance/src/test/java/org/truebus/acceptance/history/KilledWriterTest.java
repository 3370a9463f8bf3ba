package org.truebus.acceptance.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.run.Pipeline;
import org.truebus.history.History;
import org.truebus.history.HistoryWriter;
import org.truebus.history.Retention;
import org.truebus.history.Verdict;

class KilledWriterTest {
  /** Does nothing but store, so that it dies in the middle of that. It prints each id. */
  static final class Writer {
    private Writer() {}

    public static void main(String[] arguments) throws IOException {
      PoorDay day = new PoorDay(1, Map.of());
      Pipeline pipeline = day.pipeline();
      HistoryWriter writer =
          HistoryWriter.open(
              Path.of(arguments[0]), PoorDay.TRUEBUS, day.setup, pipeline, Retention.DEFAULT);
      ScanResult result = pipeline.estimate(day.scans.get(0));
      while (!System.out.checkError()) {
        System.out.println(writer.append(result));
      }
    }
  }

  @Test
  @Timeout(300)
  void everyScanThatWasPublishedOutlivesAKill(@TempDir Path scratch) throws Exception {
    PoorDay day = new PoorDay(1, Map.of());
    Path folder = scratch.resolve("history");
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Djava.io.tmpdir=" + scratch,
                "-Dtruebus.root=" + System.getProperty("truebus.root", "../.."),
                "-cp",
                System.getProperty("java.class.path"),
                Writer.class.getName(),
                folder.toString())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    long published;
    try (BufferedReader ids = process.inputReader()) {
      for (int i = 1; i <= 40; i++) {
        assertThat(ids.readLine()).isEqualTo(Integer.toString(i));
      }
      assertThatThrownBy(() -> day.store(folder, Retention.DEFAULT, List.of()))
          .hasMessageContaining("another service is writing");
      process.toHandle().destroyForcibly();
      published = 40 + ids.lines().count();
    } finally {
      process.destroyForcibly().waitFor();
    }
    List<Verdict> kept = History.in(folder).verdicts(History.Range.ALL, Integer.MAX_VALUE);
    assertThat((long) kept.size()).isBetween(published, published + 1);
    assertThat(PoorDay.storedJson(folder, kept.size(), PoorDay.ALL))
        .isEqualTo(PoorDay.storedJson(folder, 1, PoorDay.ALL));
    day.store(folder, Retention.DEFAULT, day.scans.subList(1, 2));
    assertThat(History.in(folder).require(History.Range.ALL).id()).isEqualTo(kept.size() + 1);
  }
}
