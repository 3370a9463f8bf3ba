package org.truebus.service.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.truebus.engine.TrueBus;
import org.truebus.engine.run.Pipeline;
import org.truebus.history.HistoryWriter;
import org.truebus.history.Retention;
import org.truebus.history.Setup;
import org.truebus.service.internal.live.Archive;
import picocli.CommandLine.Option;

/** Whether the service keeps a history, and how much of it. */
final class HistoryOptions {
  private static final double MILLIS_A_DAY = Duration.ofDays(1).toMillis();
  private static final double BYTES_A_GB = 1e9;

  @Option(
      names = "--history",
      order = 15,
      paramLabel = "DIR",
      description = "Store every scan and its result in this folder.")
  Optional<Path> folder = Optional.empty();

  @Option(
      names = "--history-days",
      order = 16,
      paramLabel = "DAYS",
      description = "Drop scans that are older than this. Default: 30.")
  double days = Retention.DEFAULT.age().toMillis() / MILLIS_A_DAY;

  @Option(
      names = "--history-gb",
      order = 17,
      paramLabel = "GB",
      description = "Drop the oldest scans to keep the history within this size. Default: 10.")
  double gigabytes = Retention.DEFAULT.bytes() / BYTES_A_GB;

  Archive open(TrueBus truebus, Setup setup, Pipeline pipeline) throws IOException {
    Retention retention =
        new Retention(
            Duration.ofMillis(Math.round(days * MILLIS_A_DAY)), Math.round(gigabytes * BYTES_A_GB));
    return folder.isEmpty()
        ? Archive.none()
        : Archive.in(
            folder.get(), HistoryWriter.open(folder.get(), truebus, setup, pipeline, retention));
  }
}
