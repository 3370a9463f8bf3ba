package org.truebus.workbench.internal.view;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.eclipse.emf.ecore.EClass;
import org.eclipse.swt.widgets.Composite;
import org.truebus.model.NetworkPackage.Literals;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.session.Session.Change;
import org.truebus.workbench.internal.session.Views;
import org.truebus.workbench.internal.table.ElementTable;

/** The table of buses, of branches, of equipment, of meters or of points, as the view's id says. */
public final class ElementsView extends SessionView {
  private static final Map<String, List<EClass>> KINDS =
      Map.of(
          "buses",
          List.of(Literals.BUS),
          "branches",
          List.of(Literals.LINE, Literals.TRANSFORMER, Literals.SWITCH),
          "equipment",
          List.of(Literals.LOAD, Literals.GENERATOR, Literals.SHUNT),
          "meters",
          List.of(Literals.METER),
          "points",
          List.of(Literals.INDICATION));

  private ElementTable table;

  @Override
  void create(Composite parent) {
    table = new ElementTable(parent, KINDS.get(getSite().getId().substring(Views.PREFIX.length())));
  }

  @Override
  void refresh(Optional<Session> session, Set<Change> changes) {
    if (changes.contains(Change.MODEL)) {
      table.show(session);
    } else if (changes.contains(Change.SELECTION)) {
      table.follow();
    }
  }

  @Override
  public void setFocus() {
    table.control().setFocus();
  }
}
