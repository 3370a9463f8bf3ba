package org.truebus.report;

import static org.truebus.report.table.Column.number;
import static org.truebus.report.table.Column.text;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.truebus.core.plugin.Finding.Subject;
import org.truebus.core.plugin.Phrases;
import org.truebus.engine.result.NetworkChange;
import org.truebus.engine.result.NetworkChange.Property;
import org.truebus.engine.result.NetworkChange.Source;
import org.truebus.report.table.Table;

/** How the network as solved differs from its record, or from the scan before. */
public final class Changes {
  private Changes() {}

  /** The changes of one element. */
  public record OfElement(Subject subject, String element, List<NetworkChange> changes) {
    /** Whether the analog readings, and not telemetry, say so of any of them. */
    public boolean isCorrected() {
      return changes.stream().anyMatch(change -> change.source() == Source.CORRECTION);
    }

    /** What the element is now: "open", "ratio 0.975". */
    public List<String> states() {
      return words(false);
    }

    /** "branch 7 open", "shunt 5 at 20 Mvar (was 40)". */
    public String phrase() {
      return Tables.code(subject)
          + " "
          + element
          + " "
          + String.join(", ", words(true))
          + (isCorrected() ? ", going by the readings" : "");
    }

    private List<String> words(boolean withFormer) {
      List<NetworkChange> ends = changes.stream().filter(Changes::isEnd).toList();
      boolean both = ends.size() == 2 && ends.get(0).solved() == ends.get(1).solved();
      List<String> words = new ArrayList<>(both ? List.of(position(ends.get(0))) : List.of());
      for (NetworkChange change : changes) {
        if (!(both && isEnd(change))) {
          boolean former = withFormer && !isStatus(change);
          words.add(
              state(change)
                  + (former ? " (was " + Phrases.rounded(change.recorded(), 6) + ")" : ""));
        }
      }
      return words;
    }
  }

  private record Key(Subject subject, String element, Property property) {
    Key(NetworkChange change) {
      this(change.subject(), change.element(), change.property());
    }
  }

  public static Table<NetworkChange> table(List<NetworkChange> rows) {
    return new Table<>(
        "changes",
        List.of(
            text("subject", "Subject", row -> Tables.code(row.subject())),
            text("element", "Element", NetworkChange::element),
            text("property", "Property", row -> row.property().code()),
            number("recorded", "On record", 4, NetworkChange::recorded),
            number("solved", "As solved", 4, NetworkChange::solved),
            text("source", "Source", row -> row.source().code())),
        rows);
  }

  /** The table for a person: a row for each element, in words. */
  public static Table<OfElement> inWords(List<NetworkChange> changes) {
    return new Table<>(
        "changes",
        List.of(
            text("element", "Element", row -> Tables.code(row.subject()) + " " + row.element()),
            text("state", "As solved", row -> String.join(", ", row.words(true))),
            text("source", "Known from", row -> row.isCorrected() ? "the readings" : "telemetry")),
        byElement(changes));
  }

  /** Statuses come first, so that a list that is cut short loses taps and not outages. */
  public static List<OfElement> byElement(List<NetworkChange> changes) {
    return net(changes).stream()
        .collect(
            Collectors.groupingBy(
                change -> Map.entry(change.subject(), change.element()),
                LinkedHashMap::new,
                Collectors.toList()))
        .entrySet()
        .stream()
        .map(
            group ->
                new OfElement(group.getKey().getKey(), group.getKey().getValue(), group.getValue()))
        .sorted(Comparator.comparing(each -> each.changes().stream().noneMatch(Changes::isStatus)))
        .toList();
  }

  /**
   * What switched between two scans, given how each differs from the record. In the result, {@code
   * recorded} is the earlier scan's value.
   */
  public static List<OfElement> switched(List<NetworkChange> earlier, List<NetworkChange> later) {
    Map<Key, NetworkChange> before = new LinkedHashMap<>();
    settings(earlier).forEach(change -> before.put(new Key(change), change));
    List<NetworkChange> moves = new ArrayList<>();
    for (NetworkChange change : settings(later)) {
      NetworkChange former = before.remove(new Key(change));
      moves.add(
          move(change, former == null ? change.recorded() : former.solved(), change.solved()));
    }
    before.values().forEach(undone -> moves.add(move(undone, undone.solved(), undone.recorded())));
    moves.removeIf(move -> move.recorded() == move.solved());
    return byElement(moves);
  }

  /** One change for each property, where a correction overrules what telemetry said of it. */
  private static Collection<NetworkChange> net(List<NetworkChange> changes) {
    Map<Key, NetworkChange> net = new LinkedHashMap<>();
    for (NetworkChange change : changes) {
      net.merge(
          new Key(change), change, (first, last) -> move(last, first.recorded(), last.solved()));
    }
    return net.values();
  }

  private static NetworkChange move(NetworkChange of, double from, double to) {
    return new NetworkChange(of.subject(), of.element(), of.property(), from, to, of.source());
  }

  /** Without the fitted parameters, which differ a little in every scan. */
  private static Collection<NetworkChange> settings(List<NetworkChange> changes) {
    return net(
        changes.stream()
            .filter(change -> isStatus(change) || change.source() == Source.TELEMETRY)
            .toList());
  }

  private static boolean isStatus(NetworkChange change) {
    return isEnd(change) || change.property() == Property.IN_SERVICE;
  }

  private static boolean isEnd(NetworkChange change) {
    return change.property() == Property.FROM_CLOSED || change.property() == Property.TO_CLOSED;
  }

  private static String position(NetworkChange end) {
    return end.solved() == 0 ? "open" : "closed";
  }

  private static String state(NetworkChange change) {
    // A reported tap is exact, but a fitted value is not.
    String value = Phrases.rounded(change.solved(), change.source() == Source.TELEMETRY ? 6 : 4);
    return switch (change.property()) {
      case FROM_CLOSED -> position(change) + " at its from end";
      case TO_CLOSED -> position(change) + " at its to end";
      case IN_SERVICE -> change.solved() == 0 ? "out of service" : "in service";
      case RATIO -> "ratio " + value;
      case SHIFT -> "shift " + value + " deg";
      case RESISTANCE -> "R " + value + " pu";
      case REACTANCE -> "X " + value + " pu";
      case SUSCEPTANCE ->
          change.subject() == Subject.BRANCH ? "B " + value + " pu" : "at " + value + " Mvar";
    };
  }
}
