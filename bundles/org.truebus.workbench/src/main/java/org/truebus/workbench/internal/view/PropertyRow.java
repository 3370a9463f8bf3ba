package org.truebus.workbench.internal.view;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.eclipse.jface.resource.FontDescriptor;
import org.eclipse.jface.resource.JFaceResources;
import org.eclipse.swt.SWT;
import org.eclipse.swt.layout.GridData;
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
import org.truebus.model.edit.internal.Edit;
import org.truebus.model.edit.internal.Entry;
import org.truebus.model.validation.Violation;
import org.truebus.workbench.internal.widget.Form;
import org.truebus.workbench.internal.widget.Widgets;

/** One row of the Properties view: its label, its input, its unit and what is wrong with it. */
final class PropertyRow {
  private final Form form;
  private final Entry entry;
  private final Control input;
  private final Label unit;
  private final Label complaint;
  private Document document;
  private List<? extends EObject> owners = List.of();

  /** What the model last put in the input; anything else there is the user's typing. */
  private String shown = "";

  PropertyRow(Form form, Entry entry) {
    this.form = form;
    this.entry = entry;
    Composite parent = form.body();
    Label label = Widgets.label(parent, entry.label());
    input = createInput(parent);
    unit = Widgets.label(parent, "");
    unit.setForeground(Widgets.colour(Colours.QUIET));
    unit.setFont(
        JFaceResources.getResources()
            .create(FontDescriptor.createFrom(unit.getFont()).increaseHeight(-2)));
    if (entry.input() != Entry.Input.NUMBER && entry.input() != Entry.Input.FLAG) {
      ((GridData) input.getLayoutData()).horizontalSpan = 2;
      Widgets.show(unit, false);
    }
    complaint = Widgets.paragraph(parent, "");
    complaint.setForeground(Widgets.colour(Colours.BAD));
    label.setToolTipText(entry.help());
  }

  private Control createInput(Composite parent) {
    if (entry.input() == Entry.Input.FLAG) {
      Button box = new Button(parent, SWT.CHECK);
      box.addListener(SWT.Selection, event -> enter(Boolean.toString(box.getSelection())));
      return box;
    } else if (entry.input() == Entry.Input.CHOICE) {
      Combo combo = Widgets.combo(parent, List.of());
      combo.addListener(SWT.Selection, event -> enter(combo.getText()));
      return combo;
    }
    Control box =
        Widgets.stretch(
            entry.input() == Entry.Input.NAME
                ? new Combo(parent, SWT.DROP_DOWN)
                : new Text(parent, SWT.BORDER));
    Listener commit =
        event -> {
          if (!typed().equals(shown)) {
            enter(typed());
          }
        };
    box.addListener(SWT.Selection, commit);
    box.addListener(SWT.DefaultSelection, commit);
    box.addListener(SWT.FocusOut, commit);
    box.addListener(SWT.MouseVerticalWheel, event -> event.doit = box instanceof Text);
    box.addListener(
        SWT.Traverse,
        event -> {
          if (event.detail == SWT.TRAVERSE_ESCAPE) {
            update();
            form.reflow();
          }
        });
    return box;
  }

  private String typed() {
    return input instanceof Text text
        ? text.getText()
        : entry.input() == Entry.Input.NAME ? ((Combo) input).getText() : shown;
  }

  void show(Document current, List<? extends EObject> elements) {
    if (!typed().equals(shown) && elements.equals(owners)) {
      return; // The user is typing here, or has yet to correct what was refused.
    }
    document = current;
    owners = elements;
    update();
  }

  private void update() {
    Optional<String> value = common(entry::text);
    shown = value.orElse("");
    if (input instanceof Button box) {
      box.setGrayed(value.isEmpty());
      box.setSelection(!shown.equals("no"));
    } else if (input instanceof Combo combo) {
      String[] choices = entry.choices(owners.get(0)).toArray(String[]::new);
      if (!Arrays.equals(choices, combo.getItems())) {
        combo.setItems(choices);
      }
      combo.deselectAll();
      combo.setText(shown);
    } else if (input instanceof Text text) {
      text.setMessage(
          value.isEmpty() ? "various" : entry.input() == Entry.Input.NUMBER ? "none" : "");
      if (!text.getText().equals(shown)) {
        text.setText(shown);
      }
    }
    String beside = common(entry::beside).orElse("");
    unit.setText(common(entry::unit).orElse("") + (beside.isEmpty() ? "" : "\n= " + beside));
    Set<EObject> asked = new HashSet<>(owners);
    complain(
        document.violations().stream()
            .filter(violation -> entry.mends(violation) && asked.contains(violation.element()))
            .map(Violation::message)
            .findFirst()
            .orElse(""));
  }

  /** What all the elements have in common, if they do. */
  private Optional<String> common(Function<EObject, String> aspect) {
    List<String> values = owners.stream().map(aspect).distinct().limit(2).toList();
    return values.size() == 1 ? Optional.of(values.get(0)) : Optional.empty();
  }

  /** The field that is being edited stays in view, with what is wrong with it. */
  void keepInView() {
    if (input.isFocusControl()) {
      form.reveal(complaint.getVisible() ? complaint : input);
    }
  }

  /** Lets go of the elements, so that losing the focus enters nothing. */
  void release() {
    owners = List.of();
  }

  private void enter(String text) {
    if (owners.isEmpty()
        || owners.stream()
            .anyMatch(owner -> EcoreUtil.getRootContainer(owner) != document.network())) {
      return;
    }
    try {
      Edit edit = document.edit("Set " + entry.label());
      entry.enter(edit, owners, text);
      document.apply(edit);
      update();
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
