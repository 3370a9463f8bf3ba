package org.truebus.workbench.internal.command;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.eclipse.jface.dialogs.Dialog;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Table;
import org.eclipse.swt.widgets.TableItem;
import org.eclipse.swt.widgets.Text;
import org.truebus.diagram.internal.station.Station;
import org.truebus.model.Element;
import org.truebus.model.edit.internal.Parts;
import org.truebus.model.edit.internal.Query;
import org.truebus.workbench.internal.page.Editors;
import org.truebus.workbench.internal.session.Descriptions;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.widget.Icons;
import org.truebus.workbench.internal.widget.Messages;
import org.truebus.workbench.internal.widget.Widgets;

/** Finds an element by its name or id, and zooms in on it. */
public final class FindDialog extends Dialog {
  private static final int MOST_LISTED = 100;

  private final Session session;
  private Table matches;

  public FindDialog(Session session) {
    super(Messages.shell());
    this.session = session;
  }

  @Override
  protected boolean isResizable() {
    return true;
  }

  @Override
  protected Control createDialogArea(Composite parent) {
    getShell().setText("Find");
    Composite area = (Composite) super.createDialogArea(parent);
    Text query = Widgets.stretch(new Text(area, SWT.BORDER));
    query.setMessage("A name or an id, such as: bus 12");
    matches = new Table(area, SWT.BORDER | SWT.SINGLE | SWT.FULL_SELECTION);
    GridDataFactory.fillDefaults().grab(true, true).hint(460, 300).applyTo(matches);
    matches.addListener(SWT.DefaultSelection, event -> okPressed());
    query.addListener(SWT.Modify, event -> list(query.getText()));
    query.addListener(
        SWT.KeyDown,
        event -> {
          if (event.keyCode == SWT.ARROW_DOWN || event.keyCode == SWT.ARROW_UP) {
            event.doit = false;
            int next = matches.getSelectionIndex() + (event.keyCode == SWT.ARROW_DOWN ? 1 : -1);
            matches.setSelection(Math.max(0, Math.min(matches.getItemCount() - 1, next)));
          }
        });
    list("");
    return area;
  }

  @Override
  protected void createButtonsForButtonBar(Composite parent) {
    createButton(parent, OK, "Go To", true);
    createButton(parent, CANCEL, "Cancel", false);
  }

  private void list(String query) {
    matches.removeAll();
    Query wanted = new Query(query);
    List<Element> elements = Parts.search(session.network(), query, MOST_LISTED);
    Function<Station, Integer> rank =
        station -> wanted.rank(station.name(), "", "Substation " + station.name());
    Deque<Station> stations =
        new ArrayDeque<>(
            wanted.best(
                session.diagram().stations().all().stream()
                    .filter(station -> station.site().isPresent() || station.buses().size() > 1),
                rank,
                MOST_LISTED));
    for (Element element : elements) {
      while (!stations.isEmpty() && rank.apply(stations.peek()) < wanted.rank(element)) {
        list(stations.pop());
      }
      TableItem item = new TableItem(matches, SWT.NONE);
      item.setText((Parts.title(element) + "    " + Descriptions.place(element)).strip());
      item.setImage(Icons.image(element.eClass()));
      item.setData(element);
    }
    stations.forEach(this::list);
    matches.setSelection(0);
    Optional.ofNullable(getButton(OK))
        .ifPresent(button -> button.setEnabled(matches.getItemCount() > 0));
  }

  private void list(Station station) {
    TableItem item = new TableItem(matches, SWT.NONE);
    int count = station.buses().size();
    item.setText(
        "Substation " + station.name() + "    " + count + (count == 1 ? " bus" : " buses"));
    item.setImage(Icons.image(station.main().eClass()));
    item.setData(station);
  }

  @Override
  protected void okPressed() {
    Object chosen = matches.getSelectionCount() == 0 ? null : matches.getSelection()[0].getData();
    super.okPressed();
    Editors.open(session);
    if (chosen instanceof Station station) {
      Editors.canvas(session).navigator().openStation(station.main());
      session.goTo(List.of(station.main()), false);
    } else if (chosen instanceof Element element) {
      session.goTo(List.of(element), true);
    }
  }
}
