package org.truebus.workbench.internal.view;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Link;
import org.truebus.workbench.internal.run.Frame;
import org.truebus.workbench.internal.run.Note;
import org.truebus.workbench.internal.run.Remedy;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.session.Session.Change;
import org.truebus.workbench.internal.session.Sessions;
import org.truebus.workbench.internal.table.Cells;
import org.truebus.workbench.internal.table.DataTable;
import org.truebus.workbench.internal.widget.Widgets;

/** The bad meters and findings of the latest run. */
public final class FindingsView extends ResultView {
  private DataTable table;
  private Label detail;
  private Link apply;
  private List<Note> notes = List.of();
  private Optional<Note> chosen = Optional.empty();
  private Optional<Remedy> remedy = Optional.empty();

  @Override
  void create(Composite parent) {
    table = new DataTable(parent);
    Composite footer = Widgets.stretch(Widgets.grid(parent, 1, 4));
    detail = Widgets.paragraph(footer, "");
    apply =
        Widgets.stretch(
            Widgets.link(
                footer,
                "",
                () ->
                    Sessions.active()
                        .ifPresent(
                            session -> remedy.ifPresent(it -> it.applyTo(session.document())))));
    Widgets.show(footer, false);
    table.onRow(row -> explain(row.stream().mapToObj(notes::get).findFirst()));
  }

  @Override
  void refresh(Optional<Session> session, Set<Change> changes) {
    if (changes.contains(Change.RESULTS)) {
      Optional<Frame> frame = session.flatMap(Session::frame);
      notes = frame.map(Frame::findings).orElse(List.of());
      table.show(
          frame.isEmpty() ? Cells.NONE : Cells.of(notes),
          frame.isEmpty() ? NO_RESULTS : "Nothing was found.");
      // A finding that stands from scan to scan stays open.
      Optional<Note> still =
          chosen.flatMap(
              old ->
                  notes.stream()
                      .filter(
                          note ->
                              note.kind().equals(old.kind())
                                  && note.elements().equals(old.elements()))
                      .findFirst());
      still.ifPresent(note -> table.select(row -> notes.get(row) == note));
      explain(still);
    } else if (session.filter(Session::isStale).isPresent()) {
      offer(Optional.empty());
    }
  }

  /** Findings are longer than a row, so the chosen one is shown in full. */
  private void explain(Optional<Note> note) {
    chosen = note;
    String message = note.map(Note::message).orElse("");
    offer(
        note.flatMap(Note::remedy)
            .filter(it -> Sessions.active().filter(Session::isStale).isEmpty()));
    detail.setText(Widgets.literal(message));
    Widgets.show(detail.getParent(), !message.isEmpty());
    detail.requestLayout();
  }

  private void offer(Optional<Remedy> offered) {
    remedy = offered;
    offered.ifPresent(
        it -> apply.setText("<a>Apply the correction</a>: " + Widgets.literal(it.words())));
    Widgets.show(apply, offered.isPresent());
  }
}
