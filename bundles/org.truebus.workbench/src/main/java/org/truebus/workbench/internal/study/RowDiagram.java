package org.truebus.workbench.internal.study;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.swt.widgets.Composite;
import org.truebus.diagram.internal.canvas.DiagramCanvas;
import org.truebus.diagram.internal.canvas.LegendStrip;
import org.truebus.diagram.internal.gesture.Diagram;
import org.truebus.diagram.internal.paint.Colours;
import org.truebus.diagram.internal.paint.Highlights;
import org.truebus.diagram.internal.paint.Picture.Layer;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.edit.internal.Parts;
import org.truebus.model.edit.internal.Selection;
import org.truebus.report.table.Element.Role;
import org.truebus.workbench.internal.run.Snapshot;
import org.truebus.workbench.internal.session.Descriptions;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.widget.Widgets;

/** The network without any results, on which one row of a study is marked. */
final class RowDiagram {
  private final Session session;
  private final DiagramCanvas canvas;

  RowDiagram(Composite parent, Session session) {
    this.session = session;
    Diagram diagram = new Diagram(session.document(), new Selection(session.document()));
    diagram.toggle(Layer.METERS);
    canvas =
        Widgets.fill(
            new DiagramCanvas(
                parent,
                diagram,
                element -> (Parts.title(element) + "\n" + Descriptions.place(element)).strip()));
    GridDataFactory.fillDefaults().applyTo(new LegendStrip(parent, canvas));
  }

  /** Marks a row's elements, here and on the network's own diagram, and brings them into view. */
  void show(List<org.truebus.report.table.Element> row, Snapshot snapshot) {
    List<Highlights> sets =
        Stream.of(Role.values()).map(role -> highlights(role, row, snapshot)).toList();
    canvas.diagram().selection().set(List.of(), this);
    canvas.diagram().highlight(sets);
    canvas.reveal(sets.stream().flatMap(set -> set.labels().keySet().stream()).toList(), true);
    canvas.refresh();
    session.highlight(canvas, sets);
  }

  /** Shows what is selected in the network, and keeps the marks. */
  void reveal() {
    canvas.diagram().selection().set(session.selection().elements(), this);
    canvas.revealSelection(true);
  }

  /** Takes the marks off the network's own diagram, where they would be read as its results. */
  void withdraw() {
    session.highlight(canvas, List.of());
  }

  void clear() {
    withdraw();
    canvas.diagram().highlight(List.of());
    canvas.refresh();
  }

  private static Highlights highlights(
      Role role, List<org.truebus.report.table.Element> row, Snapshot snapshot) {
    Map<Element, String> labels = new HashMap<>();
    for (var named : row) {
      if (named.role() == role) {
        snapshot
            .find(named.subject(), named.id())
            .forEach(
                element ->
                    labels.put(
                        element, named.label().isEmpty() ? label(role, element) : named.label()));
      }
    }
    return switch (role) {
      case TOPIC -> new Highlights("the study's row", Colours.SELECTED, labels);
      case OUTAGE -> new Highlights("outage in the study", Colours.CHANGED, labels);
      case VIOLATION -> new Highlights("violation in the study", Colours.BAD, labels);
    };
  }

  private static String label(Role role, Element element) {
    return switch (role) {
      case TOPIC -> element instanceof Bus ? "" : Parts.title(element);
      case OUTAGE -> "outage";
      case VIOLATION -> "violation";
    };
  }
}
