package org.truebus.workbench.internal.study;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.SashForm;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Label;
import org.truebus.report.document.Document;
import org.truebus.report.table.Column;
import org.truebus.report.table.Element.Role;
import org.truebus.report.table.Table;
import org.truebus.workbench.internal.plot.PlotSwitch;
import org.truebus.workbench.internal.run.Snapshot;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.session.Session.Change;
import org.truebus.workbench.internal.table.Cells;
import org.truebus.workbench.internal.table.DataTable;
import org.truebus.workbench.internal.table.TableSwitch;
import org.truebus.workbench.internal.widget.Widgets;

/** A study's plots and tables. The selected row is shown on a diagram, and with its own table. */
final class DocumentPane {
  private static final String NO_ROW = "Select a row for its details.";

  private final SashForm halves;
  private final SashForm upper;
  private final SashForm lower;
  private final Composite plotSide;
  private final Composite diagramSide;
  private final Composite tableSide;
  private final PlotSwitch plots;
  private final RowDiagram diagram;
  private final TableSwitch tables;
  private final DataTable details;
  private final Label note;
  private final Map<String, Document.Section> sections = new LinkedHashMap<>();
  private Snapshot snapshot;
  private boolean hasPlots;
  private Optional<Table<?>> table = Optional.empty();

  DocumentPane(Composite parent, Session session) {
    halves = Widgets.fill(new SashForm(parent, SWT.VERTICAL));
    upper = new SashForm(halves, SWT.HORIZONTAL);
    plotSide = Widgets.flush(upper, 1);
    plots = new PlotSwitch(plotSide);
    diagramSide = Widgets.flush(upper, 1);
    diagram = new RowDiagram(diagramSide, session);
    upper.setWeights(68, 32);
    lower = new SashForm(halves, SWT.HORIZONTAL);
    tableSide = Widgets.flush(lower, 1);
    tables = new TableSwitch(tableSide);
    note = Widgets.paragraph(Widgets.stretch(Widgets.grid(tableSide, 1, 4)), "");
    details = new DataTable(Widgets.flush(lower, 1));
    lower.setWeights(56, 44);
    halves.setWeights(54, 46);
    tables.onChoice(this::choose);
    tables.onRow(row -> table.ifPresent(shown -> select(shown, row)));
    details.onRow(row -> diagram.reveal());
    session.addListener(
        change -> {
          if (!halves.isDisposed()
              && (change == Change.RESULTS
                  || change == Change.MODEL
                      && snapshot != null
                      && snapshot.isStale(session.document()))) {
            diagram.withdraw();
          }
        });
  }

  void hide() {
    halves.setVisible(false);
    diagram.clear();
  }

  /** Shows a document about the network of a snapshot. */
  void show(Document document, Snapshot of) {
    snapshot = of;
    hasPlots = !document.plots().isEmpty();
    plots.show(document.plots().stream().map(PlotSwitch.Linked::alone).toList(), "");
    sections.clear();
    Map<String, Cells> content = new LinkedHashMap<>();
    for (Document.Section section : document.sections()) {
      if (!section.table().rows().isEmpty()) {
        String title =
            sections.containsKey(section.title())
                ? section.title() + " " + (sections.size() + 1)
                : section.title();
        sections.put(title, section);
        content.put(title, cells(section.table()));
      }
    }
    table = Optional.empty();
    tables.show(content, "None.");
    halves.setVisible(hasPlots || !content.isEmpty());
  }

  private void choose(String title) {
    Optional<Document.Section> section = Optional.ofNullable(sections.get(title));
    table = section.map(Document.Section::table);
    note.setText(Widgets.literal(section.map(Document.Section::note).orElse("")));
    note.requestLayout();
    diagram.clear();
    details.show(Cells.NONE, NO_ROW);
    boolean linked = table.filter(DocumentPane::isLinked).isPresent();
    upper.setMaximizedControl(!hasPlots ? diagramSide : linked ? null : plotSide);
    lower.setMaximizedControl(table.flatMap(shown -> nested(shown)).isPresent() ? null : tableSide);
    halves.setMaximizedControl(table.isEmpty() ? upper : hasPlots || linked ? null : lower);
  }

  private <R> void select(Table<R> shown, OptionalInt index) {
    if (index.isEmpty()) {
      diagram.clear();
      details.show(Cells.NONE, NO_ROW);
      return;
    }
    R row = shown.rows().get(index.getAsInt());
    var elements = shown.elements().apply(row);
    diagram.show(elements, snapshot);
    elements.stream().findFirst().ifPresent(main -> plots.goTo(main.id()));
    nested(shown)
        .ifPresent(column -> details.show(cells(column.cell().apply(row)), column.display(row)));
  }

  private static <R> boolean isLinked(Table<R> table) {
    return table.rows().stream().anyMatch(row -> !table.elements().apply(row).isEmpty());
  }

  private static <R> Optional<Column.Nested<R>> nested(Table<R> table) {
    for (Column<R> column : table.columns()) {
      if (column instanceof Column.Nested<R> nested) {
        return Optional.of(nested);
      }
    }
    return Optional.empty();
  }

  /** A row selects what it is about, and what that causes only if it names nothing else. */
  private <R> Cells cells(Table<R> of) {
    Snapshot network = snapshot;
    return Cells.of(
        of,
        row -> {
          var all = of.elements().apply(row);
          var causes = all.stream().filter(element -> element.role() != Role.VIOLATION).toList();
          return (causes.isEmpty() ? all : causes)
              .stream()
                  .flatMap(element -> network.find(element.subject(), element.id()).stream())
                  .toList();
        });
  }
}
