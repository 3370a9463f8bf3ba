package org.truebus.workbench.internal.view;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import org.eclipse.swt.graphics.Image;
import org.eclipse.swt.widgets.Composite;
import org.truebus.diagram.internal.paint.Overlay;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Meter;
import org.truebus.workbench.internal.run.Frame.Linked;
import org.truebus.workbench.internal.session.Descriptions;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.session.Session.Change;
import org.truebus.workbench.internal.table.Cells;
import org.truebus.workbench.internal.table.TableSwitch;
import org.truebus.workbench.internal.widget.Icons;

/** The tables of the latest run. */
public final class ResultsView extends ResultView {
  private TableSwitch tables;

  @Override
  void create(Composite parent) {
    tables = new TableSwitch(parent);
  }

  @Override
  void refresh(Optional<Session> session, Set<Change> changes) {
    if (changes.contains(Change.RESULTS)) {
      Map<String, Cells> content = new LinkedHashMap<>();
      session
          .flatMap(Session::frame)
          .ifPresent(
              frame ->
                  frame
                      .tables()
                      .forEach(table -> content.put(table.title(), cells(table, frame.overlay()))));
      tables.show(content, content.isEmpty() ? NO_RESULTS : "None.");
    } else if (changes.contains(Change.SELECTION)) {
      tables.follow();
    }
  }

  private static <R> Cells cells(Linked<R> linked, Overlay overlay) {
    Cells cells = named(Cells.of(linked.table(), linked.elements()), linked.title());
    return cells.withIcons(
        row ->
            cells.elements().apply(row).stream()
                .findFirst()
                .map(element -> icon(element, overlay)));
  }

  /** The diagram shows names, and the engine's tables only ids. */
  private static Cells named(Cells cells, String title) {
    IntFunction<String> name =
        row -> cells.elements().apply(row).stream().findFirst().map(Descriptions::name).orElse("");
    return switch (title) {
      case "Buses", "Branches" -> cells.withSecondColumn("Name", name);
      case "Meters" -> cells.withSecondColumn("Name or place", name);
      default -> cells;
    };
  }

  private static Image icon(Element element, Overlay overlay) {
    if (element instanceof Meter meter && overlay.mark(meter) == Overlay.Mark.BAD) {
      return Icons.image("error");
    }
    boolean doubtful =
        element instanceof Meter meter && overlay.mark(meter) == Overlay.Mark.CRITICAL
            || overlay.alarm(element).isPresent()
            || element instanceof Bus bus && overlay.sight(bus) == Overlay.Sight.UNOBSERVABLE;
    return doubtful ? Icons.image("warning") : Icons.image(element.eClass());
  }
}
