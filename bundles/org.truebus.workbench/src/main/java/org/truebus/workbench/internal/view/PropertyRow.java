package org.truebus.workbench.internal.view;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Listener;
import org.eclipse.swt.widgets.Text;
import org.truebus.core.plugin.RefusalException;
import org.truebus.diagram.internal.paint.Colours;
import org.truebus.model.edit.internal.Document;
import org.truebus.model.edit.internal.Field;
import org.truebus.model.support.Features;
import org.truebus.model.validation.Violation;
import org.truebus.workbench.internal.widget.Form;
import org.truebus.workbench.internal.widget.Widgets;

/** One field of the Properties view: its label, its input, its unit and what is wrong with it. */
final class PropertyRow {
  private final Form form;
  private final Field field;
  private final Label label;
  private final Control input;
  private final Label unit;
  private final Label complaint;
  private Document document;
  private List<? extends EObject> owners = List.of();

  /** What the model last put in the input; anything else there is the user's typing. */
  private String shown = "";

  PropertyRow(Form form, Field field) {
    this.form = form;
    this.field = field;
    Composite parent = form.body();
    label = Widgets.label(parent, field.label());
    input = createInput(parent);
    unit = Widgets.label(parent, "");
    unit.setForeground(Widgets.colour(Colours.QUIET));
    complaint = Widgets.paragraph(parent, "");
    complaint.setForeground(Widgets.colour(Colours.BAD));
    label.setToolTipText(Features.documentation(field.feature()));
    input.setToolTipText(label.getToolTipText());
  }

  Field field() {
    return field;
  }

  private Control createInput(Composite parent) {
    if (field.isFlag()) {
      Button box = new Button(parent, SWT.CHECK);
      box.addListener(SWT.Selection, event -> enter(Boolean.toString(box.getSelection())));
      return box;
    } else if (!field.choices().isEmpty()) {
      Combo combo = Widgets.combo(parent, field.choices());
      combo.addListener(SWT.Selection, event -> enter(combo.getText()));
      return combo;
    }
    Text text = Widgets.stretch(new Text(parent, SWT.BORDER));
    Listener commit =
        event -> {
          if (!text.getText().equals(shown)) {
            enter(text.getText());
          }
        };
    text.addListener(SWT.DefaultSelection, commit);
    text.addListener(SWT.FocusOut, commit);
    text.addListener(
        SWT.Traverse,
        event -> {
          if (event.detail == SWT.TRAVERSE_ESCAPE) {
            text.setText(shown);
            show(document, owners);
            form.reflow();
          }
        });
    return text;
  }

  void show(Document current, List<? extends EObject> elements) {
    if (input instanceof Text text && !text.getText().equals(shown) && elements.equals(owners)) {
      return; // The user is typing here, or has yet to correct what was refused.
    }
    document = current;
    owners = elements;
    List<String> values = owners.stream().map(field::text).distinct().limit(2).toList();
    boolean mixed = values.size() > 1;
    shown = mixed ? "" : values.get(0);
    if (input instanceof Button box) {
      box.setGrayed(mixed);
      box.setSelection(!shown.equals("no"));
    } else if (input instanceof Combo combo) {
      combo.deselectAll();
      combo.select(field.choices().indexOf(shown));
    } else if (input instanceof Text text) {
      text.setMessage(mixed ? "various" : field.isNumber() ? "none" : "");
      if (!text.getText().equals(shown)) {
        text.setText(shown);
      }
    }
    List<String> units = owners.stream().map(field::unit).distinct().limit(2).toList();
    unit.setText(units.size() == 1 ? units.get(0) : "");
    Set<EObject> asked = new HashSet<>(owners);
    complain(
        document.violations().stream()
            .filter(
                violation ->
                    violation.feature() == field.feature() && asked.contains(violation.element()))
            .map(Violation::message)
            .findFirst()
            .orElse(""));
  }

  /** The field that is being edited stays in view, with what is wrong with it. */
  void keepInView() {
    if (input.isFocusControl()) {
      form.reveal(complaint.getVisible() ? complaint : input);
    }
  }

  void dispose() {
    owners = List.of();
    Stream.of(label, input, unit, complaint).forEach(Control::dispose);
  }

  private void enter(String text) {
    if (owners.isEmpty()) {
      return;
    }
    try {
      field.enter(document, owners, text);
      shown = text;
      show(document, owners);
    } catch (RefusalException e) {
      complain(e.getMessage());
    }
    form.reflow();
    keepInView();
  }

  private void complain(String message) {
    complaint.setText(Widgets.literal(message));
    Widgets.show(complaint, !message.isEmpty());
  }
}
