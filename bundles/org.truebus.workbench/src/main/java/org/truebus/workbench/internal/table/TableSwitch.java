package org.truebus.workbench.internal.table;

import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.ToolBar;
import org.eclipse.swt.widgets.ToolItem;
import org.truebus.workbench.internal.widget.Widgets;

/** Several tables in the place of one, with a button for each, or a list if that is too wide. */
public final class TableSwitch {
  private static final int MOST_LETTERS_ON_BUTTONS = 60;

  private final DataTable table;
  private final ToolBar buttons;
  private final Combo list;
  private Map<String, Cells> content = Map.of();
  private Consumer<String> chooser = title -> {};
  private String chosen = "";
  private String whenEmpty = "";

  public TableSwitch(Composite parent) {
    table = new DataTable(parent);
    buttons = new ToolBar(table.bar(), SWT.FLAT | SWT.RIGHT);
    buttons.moveAbove(null);
    list = new Combo(table.bar(), SWT.READ_ONLY);
    list.moveAbove(null);
    list.addListener(SWT.Selection, event -> choose(list.getText()));
  }

  /** Shows tables by their titles, staying with the chosen one if it is among them. */
  public void show(Map<String, Cells> tables, String ifEmpty) {
    if (!tables.keySet().equals(content.keySet())) {
      Stream.of(buttons.getItems()).forEach(ToolItem::dispose);
      for (String title : tables.keySet()) {
        ToolItem button = new ToolItem(buttons, SWT.RADIO);
        button.setText("  " + Widgets.literal(title) + "  ");
        button.setData(title);
        button.addListener(
            SWT.Selection,
            event -> {
              if (button.getSelection()) {
                choose(title);
              }
            });
      }
      list.setItems(tables.keySet().toArray(String[]::new));

      buttons.requestLayout();
      list.requestLayout();
    }
    boolean wide = String.join("", tables.keySet()).length() > MOST_LETTERS_ON_BUTTONS;
    Widgets.show(list, wide);
    Widgets.show(buttons, !wide && !tables.isEmpty());
    content = tables;
    whenEmpty = ifEmpty;
    choose(
        tables.containsKey(chosen) ? chosen : tables.keySet().stream().findFirst().orElse(chosen));
  }

  /** Tells a listener the title of each table that is put on show. */
  public void onChoice(Consumer<String> listener) {
    chooser = listener;
  }

  /** See {@link DataTable#onRow}. */
  public void onRow(Consumer<OptionalInt> listener) {
    table.onRow(listener);
  }

  public void follow() {
    table.follow();
  }

  private void choose(String title) {
    chosen = title;
    chooser.accept(title);
    list.setText(title);
    Stream.of(buttons.getItems())
        .forEach(button -> button.setSelection(title.equals(button.getData())));
    table.show(content.getOrDefault(title, Cells.NONE), whenEmpty);
  }
}
