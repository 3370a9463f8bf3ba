package org.truebus.service.internal.api;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.truebus.core.plugin.RefusalException;
import org.truebus.history.History;
import org.truebus.history.History.Range;
import org.truebus.history.Verdict;
import org.truebus.service.internal.http.Body;
import org.truebus.service.internal.http.Call;
import org.truebus.service.internal.http.HttpError;
import org.truebus.service.internal.live.Archive;
import org.truebus.service.internal.live.Board;
import org.truebus.service.internal.live.Publication;

/** The verdicts of the stored scans and of those in memory, a page at a time. */
record Paging(Board board, Archive archive) {
  static final String PATH = "/api/v1/scans";
  static final List<String> PARAMETERS = List.of("from", "to", "after", "before", "limit");

  private static final long USUAL_SIZE = 100;
  private static final long LARGEST_SIZE = 1000;

  void page(Call call) throws IOException {
    Optional<Instant> from = time(call, "from");
    Optional<Instant> to = time(call, "to");
    Optional<Long> after = whole(call, "after");
    Optional<Long> before = whole(call, "before");
    long limit = whole(call, "limit").orElse(USUAL_SIZE);
    if (limit < 1 || limit > LARGEST_SIZE) {
      throw HttpError.badRequest("limit must be from 1 to " + LARGEST_SIZE);
    }
    if (after.isPresent() && before.isPresent()) {
      throw HttpError.badRequest("give after or before, not both");
    }
    Range range = Range.ALL;
    range = from.map(range::from).orElse(range);
    range = to.map(range::to).orElse(range);
    range = after.map(range::after).orElse(range);
    range = before.map(range::before).orElse(range);

    // One more than a page shows whether there is a next.
    List<Supplier<Verdict>> found = find(range, (int) limit + 1, before.isPresent());
    int size = (int) Math.min(limit, found.size());
    int first = before.isPresent() ? found.size() - size : 0;
    List<Verdict> page = found.subList(first, first + size).stream().map(Supplier::get).toList();
    StringJoiner next = new StringJoiner("&", PATH + "?", "").setEmptyValue("");
    if (found.size() > size) {
      from.ifPresent(time -> next.add("from=" + time));
      to.ifPresent(time -> next.add("to=" + time));
      next.add(
          before.isPresent() ? "before=" + page.get(0).id() : "after=" + page.get(size - 1).id());
      next.add("limit=" + limit);
    }
    call.sendJson(
        Body.json(
            json -> {
              json.objects("scans", page, verdict -> verdict.write(json));
              json.text("next", next.toString());
            }));
  }

  /**
   * In order, and with at least so many from the chosen end of the range, if there are. A verdict
   * from memory may take a covariance, so it is left until it is needed.
   */
  private List<Supplier<Verdict>> find(Range range, int count, boolean fromEnd) throws IOException {
    SortedMap<Long, Supplier<Verdict>> byId = new TreeMap<>();
    // Memory first, so that no scan can pass from there to the history unseen.
    List<Publication> recent = board.recent();
    stored(range, count, fromEnd).forEach(verdict -> byId.put(verdict.id(), () -> verdict));
    for (Publication each : recent) {
      if (holds(range, each)) {
        byId.putIfAbsent(each.id(), () -> Verdict.of(each.id(), each.result()));
      }
    }
    return new ArrayList<>(byId.values());
  }

  private List<Verdict> stored(Range range, int count, boolean fromEnd) throws IOException {
    Optional<History> history = archive.history();
    if (history.isEmpty()) {
      return List.of();
    }
    try {
      return fromEnd
          ? history.get().lastVerdicts(range, count)
          : history.get().verdicts(range, count);
    } catch (IOException e) {
      if (archive.stored() == 0 && archive.bytes() == 0) {
        return List.of(); // The disk has been full from the start, so memory has all there is.
      }
      throw HttpError.unavailable("the history cannot be read: " + e.getMessage());
    }
  }

  private static boolean holds(Range range, Publication scan) {
    long time = History.instant(scan.result().scan().time()).toEpochMilli();
    return scan.id() > range.afterId()
        && scan.id() < range.beforeId()
        && time >= range.fromMillis()
        && time <= range.toMillis();
  }

  private static Optional<Instant> time(Call call, String name) {
    try {
      // A form's encoding makes a plus of the space between date and time.
      return call.parameter(name)
          .map(text -> History.instant(text.replaceFirst("^(\\d{4}-\\d\\d-\\d\\d)\\+", "$1T")));
    } catch (RefusalException e) {
      throw HttpError.badRequest(name + ": " + e.getMessage());
    }
  }

  private static Optional<Long> whole(Call call, String name) {
    Optional<String> text = call.parameter(name);
    try {
      if (text.isEmpty() || Long.parseLong(text.get()) >= 0) {
        return text.map(Long::valueOf);
      }
    } catch (NumberFormatException e) {
      // It is refused below.
    }
    throw HttpError.badRequest(name + " must be a whole number, 0 or more");
  }
}
