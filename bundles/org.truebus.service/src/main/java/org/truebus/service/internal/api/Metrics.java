package org.truebus.service.internal.api;

import static org.truebus.service.internal.api.Exposition.label;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToLongFunction;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.run.LiveScans;
import org.truebus.engine.run.LiveScans.SourceCounts;
import org.truebus.engine.run.LiveScans.SourceState;
import org.truebus.service.internal.http.Server;
import org.truebus.service.internal.live.Archive;
import org.truebus.service.internal.live.ContingencyWatch;
import org.truebus.service.internal.live.ContingencyWatch.Outcome;
import org.truebus.service.internal.live.Estimation;
import org.truebus.service.internal.live.Tally;

/** What the service tells Prometheus. */
final class Metrics {
  private final Exposition out = new Exposition();

  private Metrics() {}

  static String of(Health health, Server server) {
    Metrics metrics = new Metrics();
    Estimation estimation = health.estimation();
    metrics.condition(health);
    metrics.scans(estimation);
    estimation.board().latest().ifPresent(latest -> metrics.result(latest.result()));
    metrics.sources(estimation.scans());
    if (estimation.archive().isEnabled()) {
      metrics.history(estimation.archive());
    }
    health.watch().ifPresent(metrics::contingency);
    metrics.process(server);
    return metrics.out.toString();
  }

  private void condition(Health health) {
    out.metric("healthy", "1 while the health is ok.")
        .sample(health.problems(health.estimation().scans().sources()).isEmpty());
    out.metric("result_age_seconds", "Since the newest result was published.").sample(health.age());
  }

  private void scans(Estimation estimation) {
    Tally tally = estimation.tally();
    out.metric("scans_total", "Results published.").sample(tally.scans());
    out.metric("scans_by_status_total", "Results published, by how the estimate ended.");
    for (Status status : Status.values()) {
      out.sample(label("status", status.code()), tally.scans(status));
    }
    out.metric("scans_skipped_total", "Scans passed over because an estimate took too long.")
        .sample(estimation.scans().skipped());
    out.metric("scans_on_change_total", "Scans made at once because a status changed.")
        .sample(estimation.scans().progress().onChange());
    out.metric("scans_failed_total", "Scans that were refused, or on which a plug-in failed.")
        .sample(estimation.estimating().failures());
    out.histogram("scan_latency_seconds", "From a complete scan to its stored, published result.");
    for (int k = 0; k < Tally.BOUNDS.size(); k++) {
      out.sample("_bucket" + label("le", Exposition.number(Tally.BOUNDS.get(k))), tally.within(k));
    }
    out.sample("_bucket" + label("le", "+Inf"), tally.scans());
    out.sample("_sum", tally.seconds());
    out.sample("_count", tally.scans());
  }

  private void result(ScanResult result) {
    out.metric("bad_meters", "In the newest result.").sample(result.badMeters().size());
    out.metric("violations", "Limits broken in the newest result.")
        .sample(result.violations().size());
    result
        .chiSquare()
        .ifPresent(
            test ->
                out.metric("chi_square_passed", "1 if the newest scan's meters agree.")
                    .sample(test.passed()));
  }

  private void sources(LiveScans scans) {
    List<SourceState> states = scans.sources();
    out.metric("source_connected", "1 while the source is connected.");
    states.forEach(it -> out.sample(label("source", it.name()), it.connected() ? 1 : 0));
    List<SourceCounts> counts = scans.counts();
    bySource(counts, "messages", "Messages or frames received.", SourceCounts::messages);
    bySource(counts, "readings", "Readings received.", SourceCounts::readings);
    bySource(counts, "late_frames", "Frames that missed their scan.", SourceCounts::lateFrames);
    bySource(counts, "failures", "Connections that failed or broke.", SourceCounts::failures);
  }

  private void bySource(
      List<SourceCounts> counts, String name, String help, ToLongFunction<SourceCounts> count) {
    out.metric("source_" + name + "_total", help);
    counts.forEach(it -> out.sample(label("source", it.name()), count.applyAsLong(it)));
  }

  private void history(Archive archive) {
    out.metric("history_bytes", "The size of the history.").sample(archive.bytes());
    out.metric("history_stored_total", "Scans stored since the start.").sample(archive.stored());
    out.metric("history_failures_total", "Scans that could not be stored.")
        .sample(archive.trouble().failures());
  }

  private void contingency(ContingencyWatch watch) {
    Optional<Outcome> latest = watch.latest();
    out.metric("contingency_analyses_total", "Analyses finished.")
        .sample(latest.map(Outcome::number).orElse(0L));
    if (latest.isPresent()) {
      out.metric("contingency_seconds", "The time that the latest analysis took.")
          .sample(latest.get().seconds());
      out.metric("contingency_insecure_outages", "In the latest analysis.")
          .sample(latest.get().insecure());
    }
  }

  private void process(Server server) {
    out.metric("http_requests_active", "Requests in progress, with the streams of events.")
        .sample(server.active());
    out.metric("http_held_bytes", "The size of the answers that are being sent.")
        .sample(server.heldBytes());
    out.metric("http_dismissed_total", "Clients cut off for being too slow.")
        .sample(server.dismissed());
    out.metric("heap_retained_bytes", "What each part of the heap held after its last collection.")
        .sample(
            ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .map(MemoryPoolMXBean::getCollectionUsage)
                .filter(Objects::nonNull)
                .mapToLong(MemoryUsage::getUsed)
                .sum());
    out.metric("heap_limit_bytes", "The largest that the heap may become.")
        .sample(Runtime.getRuntime().maxMemory());
  }
}
