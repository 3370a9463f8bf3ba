package org.truebus.workbench.internal.table;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.eclipse.emf.ecore.EClass;
import org.eclipse.jface.action.IMenuManager;
import org.eclipse.jface.action.MenuManager;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.TableEditor;
import org.eclipse.swt.dnd.Clipboard;
import org.eclipse.swt.dnd.TextTransfer;
import org.eclipse.swt.graphics.Rectangle;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Event;
import org.eclipse.swt.widgets.Menu;
import org.eclipse.swt.widgets.Table;
import org.eclipse.swt.widgets.TableItem;
import org.eclipse.swt.widgets.Text;
import org.truebus.core.plugin.RefusalException;
import org.truebus.diagram.internal.layout.AutoLayout;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.edit.internal.Document;
import org.truebus.model.edit.internal.Edit;
import org.truebus.model.edit.internal.Field;
import org.truebus.model.edit.internal.Ids;
import org.truebus.model.edit.internal.Parts;
import org.truebus.model.edit.internal.TablePaste;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.session.Sessions;
import org.truebus.workbench.internal.table.Cells.Heading;
import org.truebus.workbench.internal.widget.Actions;
import org.truebus.workbench.internal.widget.Icons;
import org.truebus.workbench.internal.widget.Messages;
import org.truebus.workbench.internal.widget.Widgets;

/** A table of the network's own elements, edited cell by cell or pasted from a spreadsheet. */
public final class ElementTable extends DataTable {
  private final List<EClass> kinds;
  private final List<Field> fields;
  private final int firstField;
  private final Table table = control();
  private final TableEditor editor = new TableEditor(table);
  private int column;

  public ElementTable(Composite parent, List<EClass> kinds) {
    super(parent);
    this.kinds = kinds;
    Map<String, Field> byHeading = new LinkedHashMap<>();
    kinds.forEach(
        kind -> Field.of(kind).forEach(field -> byHeading.putIfAbsent(heading(field), field)));
    fields = List.copyOf(byHeading.values());
    firstField = kinds.size() > 1 ? 1 : 0;
    editor.grabHorizontal = true;
    table.addListener(SWT.MouseDown, this::moveCursor);
    table.addListener(SWT.KeyDown, this::key);
    table.addListener(SWT.PaintItem, this::paintCursor);
  }

  public void show(Optional<Session> session) {
    List<Element> rows =
        session.stream()
            .flatMap(
                open ->
                    Stream.<Element>concat(
                        Parts.all(open.network()), open.network().getIndications().stream()))
            .filter(element -> kinds.contains(element.eClass()))
            .toList();
    Set<Element> faulty = session.map(open -> open.diagram().picture().faulty()).orElse(Set.of());
    List<Heading> headings =
        new ArrayList<>(Collections.nCopies(firstField, new Heading(TablePaste.KIND, false)));
    fields.forEach(field -> headings.add(new Heading(heading(field), field.isNumber())));
    show(
        new Cells(
            headings,
            rows.size(),
            (row, at) -> text(rows.get(row), at),
            row -> List.of(rows.get(row)),
            row ->
                Optional.of(
                    faulty.contains(rows.get(row))
                        ? Icons.image("error")
                        : Icons.image(rows.get(row).eClass()))),
        session.isEmpty()
            ? "No network is open."
            : "None yet. Draw or import them, or paste rows from a spreadsheet.");
  }

  private static String heading(Field field) {
    return field.label() + (field.unit().isEmpty() ? "" : " (" + field.unit() + ")");
  }

  private String text(Element element, int at) {
    return at < firstField
        ? element.eClass().getName()
        : field(element, at).map(field -> field.text(element)).orElse("");
  }

  /** Loads and generators each have their own feature behind a heading that they share. */
  private Optional<Field> field(Element element, int at) {
    if (at < firstField) {
      return Optional.empty();
    }
    Field shown = fields.get(at - firstField);
    return Optional.ofNullable(element.eClass().getEStructuralFeature(shown.feature().getName()))
        .map(Field::new);
  }

  @Override
  public void paste() {
    Clipboard clipboard = new Clipboard(table.getDisplay());
    Object text = clipboard.getContents(TextTransfer.getInstance());
    clipboard.dispose();
    if (text instanceof String copied) {
      Sessions.active().ifPresent(session -> paste(session, copied));
    }
  }

  private void paste(Session session, String copied) {
    List<Element> selected = selectedElements();
    List<Element> rows =
        selected.size() > 1 || selected.isEmpty()
            ? selected
            : elementsFrom(table.getSelectionIndex());
    List<String> columns =
        cells().headings().stream()
            .map(Heading::title)
            .skip(selected.isEmpty() ? 0 : column)
            .toList();
    Edit edit = session.document().edit("Paste");
    try {
      List<Element> created =
          new TablePaste(edit, kinds).paste(copied, columns, rows, selected.size());
      AutoLayout.placeBelow(
          session.network(),
          created.stream().filter(Bus.class::isInstance).map(Bus.class::cast).toList());
      session.document().apply(edit);
      if (!created.isEmpty()) {
        session.goTo(created, false);
      }
    } catch (RefusalException e) {
      Messages.failure("Nothing was pasted", e);
    }
  }

  @Override
  public void delete() {
    Sessions.active()
        .ifPresent(
            session ->
                session
                    .document()
                    .apply(session.document().edit("Delete").delete(selectedElements())));
  }

  @Override
  protected void fillMenu(IMenuManager menu) {
    super.fillMenu(menu);
    menu.add(Actions.of("&Paste", this::paste));
    menu.add(Actions.of("De&lete", this::delete));
  }

  @Override
  protected void open() {
    // After the click that caused this, which would otherwise take the keyboard back.
    Widgets.coalesced(table, () -> edit(Optional.empty())).run();
  }

  private void moveCursor(Event event) {
    TableItem item = table.getItem(new org.eclipse.swt.graphics.Point(event.x, event.y));
    if (item == null) {
      table.deselectAll();
      publish();
      return;
    }
    for (int at = 0; at < cells().headings().size(); at++) {
      column = item.getBounds(at).x <= event.x ? at : column;
    }
    column = event.x < item.getBounds(1).x ? 0 : column;
    table.redraw();
  }

  private void key(Event event) {
    if (event.keyCode == SWT.ARROW_LEFT || event.keyCode == SWT.ARROW_RIGHT) {
      event.doit = false;
      step(event.keyCode == SWT.ARROW_LEFT ? -1 : 1);
    } else if (event.character > ' '
        && event.character != SWT.DEL
        && (event.stateMask & (SWT.MOD1 | SWT.ALT)) == 0) {
      event.doit = false;
      edit(Optional.of(String.valueOf(event.character)));
    }
  }

  private void step(int columns) {
    column = Math.max(0, Math.min(cells().headings().size() - 1, column + columns));
    table.showColumn(table.getColumn(column));
    table.redraw();
  }

  private void paintCursor(Event event) {
    if (event.index == column && (event.detail & SWT.SELECTED) != 0 && table.isFocusControl()) {
      Rectangle cell = ((TableItem) event.item).getBounds(column);
      event.gc.setLineWidth(2);
      event.gc.drawRectangle(
          event.gc.getClipping().x + 1,
          event.y + 1,
          table.getColumn(column).getWidth() - 3,
          cell.height - 3);
    }
  }

  /** Edits the cell at the cursor, in every selected row. */
  private void edit(Optional<String> typed) {
    List<Element> rows = selectedElements();
    Optional<Field> field = rows.stream().findFirst().flatMap(first -> field(first, column));
    if (field.isEmpty()) {
      return;
    }
    int at = column;
    TableItem item = table.getSelection()[0];
    String current = field.get().text(rows.get(0));
    if (field.get().isFlag()) {
      enter(rows, at, current.equals("yes") ? "no" : "yes");
    } else if (!field.get().choices().isEmpty()) {
      MenuManager choices = new MenuManager();
      field
          .get()
          .choices()
          .forEach(choice -> choices.add(Actions.of(choice, () -> enter(rows, at, choice))));
      Menu menu = choices.createContextMenu(table);
      menu.setLocation(
          table.toDisplay(item.getBounds(at).x, item.getBounds(at).y + item.getBounds(at).height));
      menu.setVisible(true);
    } else {
      type(
          item,
          typed.orElse(current),
          typed.isEmpty(),
          text -> typed.isEmpty() && text.equals(current) || enter(rows, at, text));
    }
  }

  private void type(TableItem item, String start, boolean selected, Predicate<String> commit) {
    Text text = new Text(table, SWT.NONE);
    text.setText(start);
    editor.setEditor(text, item, column);
    AtomicBoolean open = new AtomicBoolean(true);
    Consumer<Boolean> close =
        keep -> {
          if (open.getAndSet(false)) {
            String entered = text.getText();
            text.setVisible(false);
            Widgets.coalesced(text, text::dispose).run();
            if (keep) {
              commit.test(entered);
            }
          }
        };
    text.addListener(SWT.FocusOut, event -> close.accept(true));
    text.addListener(
        SWT.Traverse,
        event -> {
          if (Set.of(
                  SWT.TRAVERSE_ESCAPE,
                  SWT.TRAVERSE_RETURN,
                  SWT.TRAVERSE_TAB_NEXT,
                  SWT.TRAVERSE_TAB_PREVIOUS)
              .contains(event.detail)) {
            close.accept(event.detail != SWT.TRAVERSE_ESCAPE);
            table.setFocus();
            advance(event.detail);
            event.detail = SWT.TRAVERSE_NONE;
            event.doit = true;
          }
        });
    text.setFocus();
    text.setSelection(selected ? 0 : start.length(), start.length());
  }

  /** As in a spreadsheet, Enter goes down and Tab goes across. */
  private void advance(int traversal) {
    int next = table.getSelectionIndex() + 1;
    if (traversal == SWT.TRAVERSE_RETURN
        && table.getSelectionCount() == 1
        && next < table.getItemCount()) {
      table.setSelection(next);
      publish();
    } else if (traversal == SWT.TRAVERSE_TAB_NEXT || traversal == SWT.TRAVERSE_TAB_PREVIOUS) {
      step(traversal == SWT.TRAVERSE_TAB_NEXT ? 1 : -1);
    }
  }

  private boolean enter(List<Element> rows, int at, String text) {
    Document document = Sessions.active().orElseThrow().document();
    Edit edit = document.edit("Set " + fields.get(at - firstField).label());
    Ids ids = new Ids(document.network());
    try {
      rows.forEach(row -> field(row, at).ifPresent(field -> field.enter(edit, ids, row, text)));
      document.apply(edit);
      return true;
    } catch (RefusalException e) {
      Widgets.coalesced(table, () -> Messages.failure("The value was not changed", e)).run();
      return false;
    }
  }
}
