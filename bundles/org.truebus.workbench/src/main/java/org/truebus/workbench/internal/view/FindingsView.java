package org.truebus.workbench.internal.view;

import java.util.Optional;
import java.util.Set;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.TableItem;
import org.truebus.workbench.internal.run.Frame;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.session.Session.Change;
import org.truebus.workbench.internal.table.Cells;
import org.truebus.workbench.internal.table.DataTable;
import org.truebus.workbench.internal.widget.Widgets;

/** The bad meters and findings of the latest run. */
public final class FindingsView extends ResultView {
  private DataTable table;
  private Label detail;

  @Override
  void create(Composite parent) {
    table = new DataTable(parent);
    Composite footer = Widgets.stretch(Widgets.grid(parent, 1, 4));
    detail = Widgets.paragraph(footer, "");
    Widgets.show(footer, false);
    table
        .control()
        .addListener(
            SWT.Selection,
            event -> explain(event.item instanceof TableItem item ? item.getText(1) : ""));
  }

  @Override
  void refresh(Optional<Session> session, Set<Change> changes) {
    if (changes.contains(Change.RESULTS)) {
      Optional<Frame> frame = session.flatMap(Session::frame);
      table.show(
          frame.map(shown -> Cells.of(shown.findings())).orElse(Cells.NONE),
          frame.isEmpty() ? NO_RESULTS : "Nothing was found.");
      explain("");
    }
  }

  /** Findings are longer than a row, so the chosen one is shown in full. */
  private void explain(String message) {
    detail.setText(Widgets.literal(message));
    Widgets.show(detail.getParent(), !message.isEmpty());
    detail.requestLayout();
  }
}
