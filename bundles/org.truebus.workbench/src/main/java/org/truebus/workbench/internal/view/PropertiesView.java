package org.truebus.workbench.internal.view;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.jface.layout.GridLayoutFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Label;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.NetworkPackage.Literals;
import org.truebus.model.edit.internal.Field;
import org.truebus.model.edit.internal.Parts;
import org.truebus.workbench.internal.session.Descriptions;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.session.Session.Change;
import org.truebus.workbench.internal.widget.Form;
import org.truebus.workbench.internal.widget.Widgets;

/** Every attribute of the selected elements, or of the network if none is selected. */
public final class PropertiesView extends SessionView {
  private final List<PropertyRow> rows = new ArrayList<>();
  private Form form;
  private Label title;
  private Label result;

  @Override
  void create(Composite parent) {
    // Outside the form, so that a scrolled form still says whose fields it shows.
    Composite header = Widgets.stretch(Widgets.grid(parent, 1, 0));
    GridLayoutFactory.fillDefaults().extendedMargins(10, 10, 10, 2).spacing(0, 4).applyTo(header);
    title = Widgets.heading(header, "");
    result = Widgets.paragraph(header, "");
    form = new Form(parent, 3);
    Widgets.fill(form.body().getParent());
    header.setBackground(form.body().getBackground());
    header.setBackgroundMode(SWT.INHERIT_DEFAULT);
  }

  @Override
  public void setFocus() {
    form.setFocus();
  }

  @Override
  void refresh(Optional<Session> session, Set<Change> changes) {
    List<? extends EObject> owners = session.map(PropertiesView::owners).orElse(List.of());
    List<Field> fields = commonFields(owners);
    if (!fields.equals(rows.stream().map(PropertyRow::field).toList())) {
      rows.forEach(PropertyRow::dispose);
      rows.clear();
      fields.forEach(field -> rows.add(new PropertyRow(form, field)));
    }
    Optional<Element> single = session.flatMap(open -> open.selection().single());
    String several =
        owners.isEmpty()
            ? "No network is open."
            : owners.size() == 1 ? "Network" : owners.size() + " elements";
    title.setText(Widgets.literal(single.map(Parts::title).orElse(several)));
    result.setText(
        Widgets.literal(
            single.map(element -> new Descriptions(session.get()).result(element)).orElse("")));
    Widgets.show(result, !result.getText().isEmpty());
    for (PropertyRow row : rows) {
      boolean positional = row.field().feature().getEContainingClass() == Literals.POINT;
      row.show(
          session.orElseThrow().document(),
          positional ? List.of(((Bus) owners.get(0)).getPosition()) : owners);
    }
    title.getParent().getParent().layout(true, true);
    form.reflow();
    rows.forEach(PropertyRow::keepInView);
  }

  private static List<? extends EObject> owners(Session session) {
    return session.selection().isEmpty()
        ? List.of(session.network())
        : session.selection().elements();
  }

  private static List<Field> commonFields(List<? extends EObject> owners) {
    List<Field> fields =
        new ArrayList<>(owners.isEmpty() ? List.of() : Field.of(owners.get(0).eClass()));
    fields.removeIf(
        field ->
            !owners.stream().allMatch(field::appliesTo)
                || owners.size() > 1 && field.feature() == Literals.ELEMENT__ID);
    if (owners.size() == 1 && owners.get(0) instanceof Bus bus && bus.getPosition() != null) {
      fields.addAll(Field.of(Literals.POINT));
    }
    return fields;
  }
}
