package org.truebus.workbench.internal.widget;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.eclipse.swt.SWT;
import org.eclipse.swt.layout.GridData;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Text;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.RefusalException;
import org.truebus.diagram.internal.paint.Colours;
import org.truebus.engine.run.EstimateOptions;

/** Makes the fields of declared options, in a grid of two columns. */
public final class OptionFields {
  private OptionFields() {}

  /** Adds a field for each option. The map gets the texts that differ from the defaults. */
  public static void add(Form form, List<Option<?>> options, Map<String, String> given) {
    options.forEach(option -> add(form, option, given));
  }

  /** A key as the label of its field. */
  public static String title(String key) {
    if (EstimateOptions.SET.key().equals(key)) {
      return "Options of the methods";
    }
    return key.isEmpty()
        ? key
        : Character.toUpperCase(key.charAt(0)) + key.substring(1).replace('-', ' ');
  }

  private static void add(Form form, Option<?> option, Map<String, String> given) {
    Composite parent = form.body();
    String title = title(option.key());
    String tip = Widgets.literal(option.description());
    String current = given.getOrDefault(option.key(), option.defaultText());
    Consumer<String> store =
        text ->
            given.compute(
                option.key(),
                (key, old) -> text.isBlank() || text.equals(option.defaultText()) ? null : text);
    if (option.kind() == Option.Kind.FLAG) {
      Button box = Widgets.across(new Button(parent, SWT.CHECK));
      box.setText(Widgets.literal(title));
      box.setToolTipText(tip);
      box.setSelection(Boolean.parseBoolean(current));
      box.addListener(SWT.Selection, event -> store.accept(Boolean.toString(box.getSelection())));
      return;
    }
    Widgets.label(parent, title).setToolTipText(tip);
    if (option.kind() == Option.Kind.CHOICE) {
      Combo combo = Widgets.combo(parent, option.choices());
      combo.setToolTipText(tip);
      combo.setText(current);
      combo.addListener(SWT.Selection, event -> store.accept(combo.getText()));
      return;
    }
    Text text =
        option.isRepeatable() ? lines(parent) : Widgets.stretch(new Text(parent, SWT.BORDER));
    text.setToolTipText(option.isRepeatable() ? tip + "\nOne to a line." : tip);
    text.setMessage(option.defaultText());
    Label complaint =
        Widgets.paragraph(parent, Widgets.literal("Must be " + option.expected() + "."));
    complaint.setForeground(Widgets.colour(Colours.BAD));
    text.setText(current);
    Widgets.show(complaint, !isAllowed(option, current));
    text.addListener(
        SWT.Modify,
        event -> {
          store.accept(text.getText());
          Widgets.show(complaint, !isAllowed(option, text.getText()));
          form.reflow();
        });
  }

  /** A box that grows with its lines, and that the Tab key leaves. */
  private static Text lines(Composite parent) {
    Text text = Widgets.stretch(new Text(parent, SWT.BORDER | SWT.MULTI | SWT.WRAP));
    text.addListener(
        SWT.Traverse,
        event ->
            event.doit |=
                event.detail == SWT.TRAVERSE_TAB_NEXT || event.detail == SWT.TRAVERSE_TAB_PREVIOUS);
    text.addListener(SWT.Modify, event -> makeRoom(text));
    makeRoom(text);
    return text;
  }

  private static void makeRoom(Text text) {
    int lines = Math.max(2, (int) text.getText().lines().count() + 1);
    ((GridData) text.getLayoutData()).heightHint = lines * text.getLineHeight();
  }

  private static boolean isAllowed(Option<?> option, String text) {
    try {
      option.parse(text.isBlank() ? option.defaultText() : text);
      return true;
    } catch (RefusalException e) {
      return false;
    }
  }
}
