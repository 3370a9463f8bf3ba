package org.truebus.workbench.internal.view;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.eclipse.swt.widgets.Composite;
import org.truebus.engine.Plugins;
import org.truebus.model.Element;
import org.truebus.model.validation.Violation;
import org.truebus.workbench.internal.run.Note;
import org.truebus.workbench.internal.run.Note.Tone;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.session.Session.Change;
import org.truebus.workbench.internal.table.Cells;
import org.truebus.workbench.internal.table.DataTable;

/** What is wrong with the network as it stands, with its files, and with the plug-ins. */
public final class ProblemsView extends SessionView {
  private DataTable table;

  @Override
  void create(Composite parent) {
    table = new DataTable(parent);
  }

  @Override
  void retitle(Optional<Session> session) {
    int count =
        Plugins.installed().problems().size()
            + session
                .map(open -> open.document().violations().size() + open.fileWarnings().size())
                .orElse(0);
    setPartName(count == 0 ? "Problems" : "Problems (" + count + ")");
  }

  @Override
  void refresh(Optional<Session> session, Set<Change> changes) {
    if (changes.contains(Change.MODEL) || changes.contains(Change.FILE)) {
      List<Note> notes = new ArrayList<>();
      session.ifPresent(
          open -> {
            open.document().violations().stream()
                .sorted(Comparator.comparing(Violation::severity))
                .map(ProblemsView::note)
                .forEach(notes::add);
            notes.addAll(open.fileWarnings());
          });
      Plugins.installed()
          .problems()
          .forEach(problem -> notes.add(Note.warning("plug-in", problem)));
      table.show(Cells.of(notes), "No problems.");
    }
  }

  private static Note note(Violation violation) {
    return new Note(
        violation.isError() ? Tone.ERROR : Tone.WARNING,
        violation.isError() ? "error" : "warning",
        violation.message(),
        violation.element() instanceof Element element ? List.of(element) : List.of());
  }
}
