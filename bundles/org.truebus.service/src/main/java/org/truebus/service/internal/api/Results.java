package org.truebus.service.internal.api;

import java.io.IOException;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.truebus.history.History;
import org.truebus.report.JsonReport;
import org.truebus.report.Part;
import org.truebus.service.internal.http.Body;
import org.truebus.service.internal.http.Call;
import org.truebus.service.internal.http.HttpError;
import org.truebus.service.internal.live.Archive;
import org.truebus.service.internal.live.Board;
import org.truebus.service.internal.live.Publication;

/** The routes that give results in full. */
final class Results {
  static final String TABLES = "tables";

  private static final Duration KEEP_ALIVE = Duration.ofSeconds(2);

  private final Board board;
  private final Archive archive;
  private final Set<Part> byDefault;

  /** Apart, so that a client that goes through the history does not delay the live results. */
  private final Renderings live = new Renderings();

  private final Renderings stored = new Renderings();

  /** A slow client holds only these bytes, which the server counts, and never the result. */
  private record Rendered(long id, Body json) {}

  Results(Board board, Archive archive, Set<Part> byDefault) {
    this.board = board;
    this.archive = archive;
    this.byDefault = byDefault;
  }

  void latest(Call call) throws IOException, InterruptedException {
    send(call, newest(parts(call)));
  }

  private Rendered newest(Set<Part> parts) throws IOException, InterruptedException {
    return render(
        board.latest().orElseThrow(() -> HttpError.unavailable("there is no result yet")), parts);
  }

  void scan(Call call) throws IOException, InterruptedException {
    send(call, find(call.id().matches("\\d{1,18}") ? Long.parseLong(call.id()) : 0, parts(call)));
  }

  private Rendered find(long id, Set<Part> parts) throws IOException, InterruptedException {
    Optional<Publication> recent = board.find(id);
    return recent.isPresent()
        ? render(recent.get(), parts)
        : new Rendered(id, fromHistory(id, parts));
  }

  private Body fromHistory(long id, Set<Part> parts) throws IOException, InterruptedException {
    String absent = "there is no such scan";
    History history =
        archive
            .history()
            .orElseThrow(() -> HttpError.notFound(absent + " in memory, and no --history"));
    try {
      return stored.of(
          id,
          parts,
          out ->
              history.scan(id).orElseThrow(() -> HttpError.notFound(absent)).writeJson(parts, out));
    } catch (IOException e) {
      throw HttpError.unavailable("the history cannot be read: " + e.getMessage());
    }
  }

  private static void send(Call call, Rendered result) throws IOException {
    call.with("Scan-Id", Long.toString(result.id())).sendJson(result.json());
  }

  /** Nothing is queued for a client: each takes its next result from the board when it is ready. */
  void events(Call call) throws IOException, InterruptedException {
    Set<Part> parts = parts(call);
    long sent = board.latest().map(newest -> newest.id() - 1).orElse(0L);
    if (!call.beginEvents()) {
      return;
    }
    while (true) {
      Optional<Rendered> next = next(sent, parts);
      if (next.isPresent()) {
        sent = next.get().id();
        call.event(sent, next.get().json());
      } else if (board.isClosed()) {
        return;
      } else {
        call.keepAlive();
      }
    }
  }

  private Optional<Rendered> next(long after, Set<Part> parts)
      throws IOException, InterruptedException {
    Optional<Publication> next = board.after(after, KEEP_ALIVE);
    return next.isEmpty() ? Optional.empty() : Optional.of(render(next.get(), parts));
  }

  private Rendered render(Publication publication, Set<Part> parts)
      throws IOException, InterruptedException {
    long id = publication.id();
    return new Rendered(
        id, live.of(id, parts, out -> new JsonReport(out, parts).accept(publication.result())));
  }

  private Set<Part> parts(Call call) {
    Optional<String> names = call.parameter(TABLES).map(it -> it.toUpperCase(Locale.ROOT));
    if (names.isEmpty() || names.get().equals("NONE")) {
      return names.isEmpty() ? byDefault : Set.of();
    }
    try {
      return Stream.of(names.get().split(",", -1)).map(Part::valueOf).collect(Collectors.toSet());
    } catch (IllegalArgumentException e) {
      throw HttpError.badRequest("tables takes any of buses,branches,meters,equipment, or none");
    }
  }
}
