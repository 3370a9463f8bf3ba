package org.truebus.workbench.internal.view;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Composite;
import org.truebus.model.Element;
import org.truebus.model.edit.internal.Parts;
import org.truebus.workbench.internal.run.Note.Tone;
import org.truebus.workbench.internal.run.Snapshot;
import org.truebus.workbench.internal.service.Alarm;
import org.truebus.workbench.internal.service.Times;
import org.truebus.workbench.internal.session.Live;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.session.Session.Change;
import org.truebus.workbench.internal.table.Cells;
import org.truebus.workbench.internal.table.DataTable;
import org.truebus.workbench.internal.widget.Icons;
import org.truebus.workbench.internal.widget.Widgets;

/** The alarms of the service that the network in front is connected to. */
public final class AlarmsView extends SessionView {
  private static final List<Cells.Heading> HEADINGS =
      Stream.of("State", "Raised (UTC)", "Cleared", "Times", "Kind", "Element", "Description")
          .map(title -> new Cells.Heading(title, "Times".equals(title)))
          .toList();

  private DataTable table;
  private Button acknowledge;
  private Button acknowledgeAll;
  private Button showScan;
  private Optional<Live> live = Optional.empty();
  private List<Alarm> alarms = List.of();

  @Override
  void create(Composite parent) {
    table = new DataTable(parent);
    Composite buttons = Widgets.grid(table.bar(), 3, 0);
    acknowledge = Widgets.button(buttons, "Acknowledge", () -> acknowledge(table.selectedRows()));
    acknowledgeAll =
        Widgets.button(buttons, "Acknowledge All", () -> acknowledge(table.shownRows()));
    showScan =
        Widgets.button(
            buttons, "Show When Raised", () -> scan().ifPresent(id -> live.orElseThrow().goTo(id)));
    showScan.setToolTipText("Pause at the scan in which the alarm was last raised");
    table.onRow(row -> enableButtons());
    table.show(Cells.NONE, emptiness());
  }

  @Override
  void retitle(Optional<Session> session) {
    long count = session.flatMap(Session::live).map(it -> it.alarms().unacknowledged()).orElse(0L);
    setPartName(count == 0 ? "Alarms" : "Alarms (" + count + ")");
  }

  @Override
  void refresh(Optional<Session> session, Set<Change> changes) {
    Optional<Live> connection = session.flatMap(Session::live);
    List<Alarm> latest = connection.map(it -> it.alarms().list()).orElse(List.of());
    if (!connection.equals(live) || !latest.equals(alarms)) {
      // Rows move as alarms come and go, and the selection must stay with its alarms.
      Set<Alarm.Key> chosen =
          table.selectedRows().mapToObj(row -> alarms.get(row).key()).collect(Collectors.toSet());
      boolean noneCleared = alarms.stream().allMatch(Alarm::stands);
      live = connection;
      alarms = latest;
      table.show(
          connection.map(it -> cells(latest, it.snapshot())).orElse(Cells.NONE), emptiness());
      if (noneCleared && !latest.stream().allMatch(Alarm::stands)) {
        table.measure(); // A column has been empty so far.
      }
      table.select(row -> chosen.contains(latest.get(row).key()));
    }
    if (changes.contains(Change.SELECTION)) {
      table.follow();
    }
    enableButtons();
  }

  private String emptiness() {
    return live.isPresent()
        ? "No alarms."
        : "Alarms come from a running service. Choose File > Connect to Service.";
  }

  private void enableButtons() {
    acknowledge.setEnabled(table.selectedRows().anyMatch(row -> !alarms.get(row).acknowledged()));
    acknowledgeAll.setEnabled(alarms.stream().anyMatch(alarm -> !alarm.acknowledged()));
    showScan.setEnabled(scan().isPresent());
  }

  private OptionalLong scan() {
    int[] rows = table.selectedRows().toArray();
    return rows.length == 1 ? alarms.get(rows[0]).raised().scan() : OptionalLong.empty();
  }

  private void acknowledge(IntStream rows) {
    List<Alarm> seen = rows.mapToObj(alarms::get).toList();
    live.ifPresent(it -> it.acknowledge(seen));
  }

  private static Cells cells(List<Alarm> alarms, Snapshot snapshot) {
    IntFunction<List<Element>> elements =
        row -> snapshot.find(alarms.get(row).key().subject(), alarms.get(row).key().element());
    return new Cells(
        HEADINGS,
        alarms.size(),
        (row, column) -> text(alarms.get(row), elements.apply(row), column),
        elements,
        row -> Optional.of(Icons.image(tone(alarms.get(row)))));
  }

  private static String text(Alarm alarm, List<Element> elements, int column) {
    return switch (column) {
      case 0 -> state(alarm);
      case 1 -> time(alarm.raised());
      case 2 -> alarm.cleared().map(AlarmsView::time).orElse("");
      case 3 -> Integer.toString(alarm.times());
      case 4 -> alarm.key().kind().words();
      case 5 -> elements.isEmpty() ? alarm.key().element() : Parts.title(elements.get(0));
      default -> alarm.message();
    };
  }

  private static String state(Alarm alarm) {
    return (alarm.stands() ? "Raised" : "Cleared") + (alarm.acknowledged() ? "" : ", new");
  }

  private static String time(Alarm.Moment moment) {
    return Times.readable(moment.time());
  }

  private static Tone tone(Alarm alarm) {
    if (alarm.stands()) {
      return alarm.acknowledged() ? Tone.WARNING : Tone.ERROR;
    }
    return alarm.acknowledged() ? Tone.DONE : Tone.INFO;
  }
}
