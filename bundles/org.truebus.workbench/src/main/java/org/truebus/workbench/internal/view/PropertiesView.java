package org.truebus.workbench.internal.view;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.jface.dialogs.InputDialog;
import org.eclipse.jface.layout.GridLayoutFactory;
import org.eclipse.jface.window.Window;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Label;
import org.truebus.core.plugin.RefusalException;
import org.truebus.diagram.internal.paint.Colours;
import org.truebus.model.Element;
import org.truebus.model.edit.internal.DataSheet;
import org.truebus.model.edit.internal.Parts;
import org.truebus.model.edit.internal.Section;
import org.truebus.model.edit.internal.TransformerData;
import org.truebus.model.edit.internal.TypeLibrary;
import org.truebus.workbench.internal.session.Descriptions;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.session.Session.Change;
import org.truebus.workbench.internal.session.Sessions;
import org.truebus.workbench.internal.widget.Form;
import org.truebus.workbench.internal.widget.Messages;
import org.truebus.workbench.internal.widget.Widgets;

/** The data of the selected elements in groups, or those of the network if none is selected. */
public final class PropertiesView extends SessionView {
  private final TypeLibrary library = TypeLibrary.ofUser();
  private final List<PropertyRow> rows = new ArrayList<>();
  private List<Section> sections = List.of();
  private List<? extends EObject> shown = List.of();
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
    List<Section> wanted = Section.of(owners, library);
    if (!wanted.equals(sections)) {
      rows.forEach(PropertyRow::release);
      rows.clear();
      form.clear();
      sections = wanted;
      sections.forEach(this::add);
    }
    Optional<Element> single = session.flatMap(open -> open.selection().single());
    String several =
        owners.isEmpty()
            ? "No network is open."
            : owners.size() == 1 ? "Network" : owners.size() + " elements";
    title.setText(
        Widgets.literal(
            single
                .map(
                    element ->
                        TransformerData.of(element).map(TransformerData::holder).orElse(element))
                .map(Parts::title)
                .orElse(several)));
    result.setText(
        Widgets.literal(
            single.map(element -> new Descriptions(session.get()).result(element)).orElse("")));
    Widgets.show(result, !result.getText().isEmpty());
    rows.forEach(row -> row.show(session.orElseThrow().document(), owners));
    title.getParent().getParent().layout(true, true);
    form.reflow();
    if (owners.equals(shown)) {
      rows.forEach(PropertyRow::keepInView);
    } else {
      form.scrollToTop();
    }
    shown = owners;
  }

  private void add(Section section) {
    if (!section.title().isEmpty()) {
      Widgets.heading(form.body(), section.title());
    }
    section.entries().forEach(entry -> rows.add(new PropertyRow(form, entry)));
    if (Section.DATA_SHEET.equals(section.title())) {
      Widgets.across(Widgets.link(form.body(), "Save as a type…", this::saveType));
      library
          .problem()
          .ifPresent(
              problem ->
                  Widgets.paragraph(form.body(), problem)
                      .setForeground(Widgets.colour(Colours.BAD)));
    }
  }

  private void saveType() {
    Element element = (Element) shown.get(0);
    InputDialog dialog =
        new InputDialog(
            Messages.shell(),
            "Save as a Type",
            "Name in your library. It replaces a type of the same name.",
            "",
            null);
    if (dialog.open() == Window.OK) {
      try {
        DataSheet.saveAsType(
            Sessions.active().orElseThrow().document(),
            element,
            library,
            dialog.getValue().strip());
      } catch (IOException | RefusalException e) {
        Messages.failure("The type was not saved", e);
      }
    }
  }

  private static List<? extends EObject> owners(Session session) {
    return session.selection().isEmpty()
        ? List.of(session.network())
        : session.selection().elements();
  }
}
