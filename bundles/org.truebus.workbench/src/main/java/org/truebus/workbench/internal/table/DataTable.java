package org.truebus.workbench.internal.table;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.jface.action.IMenuManager;
import org.eclipse.jface.action.MenuManager;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.dnd.Clipboard;
import org.eclipse.swt.dnd.TextTransfer;
import org.eclipse.swt.dnd.Transfer;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Table;
import org.eclipse.swt.widgets.TableColumn;
import org.eclipse.swt.widgets.TableItem;
import org.eclipse.swt.widgets.Text;
import org.truebus.diagram.internal.paint.Colours;
import org.truebus.model.Element;
import org.truebus.report.table.Numbers;
import org.truebus.workbench.internal.session.Sessions;
import org.truebus.workbench.internal.widget.Actions;
import org.truebus.workbench.internal.widget.EditTarget;
import org.truebus.workbench.internal.widget.Widgets;

/** A virtual table that sorts, filters, copies, and shares its selection with a session. */
public class DataTable implements EditTarget {
  private static final int SAMPLE_ROWS = 40;
  private static final int WIDEST_COLUMN = 280;
  private static final int MOST_FOLLOWED = 2000;

  private final Composite bar;
  private final Table table;
  private final Text filter;
  private final Label count;
  private Cells cells = Cells.NONE;
  private int[] order = new int[0];
  private int sortColumn = -1;
  private boolean descending;
  private String whenEmpty = "";
  private List<Element> published = List.of();
  private Consumer<OptionalInt> chooser = row -> {};

  /** Makes a table in a composite with a grid of one column. */
  public DataTable(Composite parent) {
    bar = Widgets.stretch(Widgets.grid(parent, 3, 3));
    filter = new Text(bar, SWT.SEARCH | SWT.ICON_SEARCH | SWT.ICON_CANCEL);
    filter.setMessage("Filter");
    GridDataFactory.swtDefaults().hint(170, SWT.DEFAULT).applyTo(filter);
    count = Widgets.stretch(Widgets.label(bar, ""));
    count.setForeground(Widgets.colour(Colours.QUIET));
    table = Widgets.fill(new Table(parent, SWT.VIRTUAL | SWT.MULTI | SWT.FULL_SELECTION));
    table.setLinesVisible(true);
    table.addListener(
        SWT.SetData,
        event -> {
          // GTK also asks for rows that it is removing.
          if (event.index >= 0 && event.index < order.length && order[event.index] < cells.rows()) {
            fill((TableItem) event.item, order[event.index]);
          }
        });
    table.addListener(SWT.Selection, event -> publish());
    table.addListener(SWT.DefaultSelection, event -> open());
    filter.addListener(SWT.Modify, event -> arrange());
    attachTo(table);
    MenuManager menu = new MenuManager();
    menu.setRemoveAllWhenShown(true);
    menu.addMenuListener(this::fillMenu);
    table.setMenu(menu.createContextMenu(table));
  }

  /** The row above the table, which has room for one more control. */
  public final Composite bar() {
    return bar;
  }

  public final Table control() {
    return table;
  }

  /** Shows new content. Sorting and widths stay if the columns are the same. */
  public final void show(Cells content, String ifEmpty) {
    boolean sameColumns = content.headings().equals(cells.headings());
    boolean measure = !sameColumns || content.rows() != cells.rows();
    cells = content;
    whenEmpty = ifEmpty;
    if (!sameColumns) {
      makeColumns();
    }
    if (measure) {
      measure();
    }
    arrange();
  }

  /** Tells a listener which row the user has selected, or that it is not a single one. */
  public final void onRow(Consumer<OptionalInt> listener) {
    chooser = listener;
  }

  /** The rows that are selected. */
  public final IntStream selectedRows() {
    return IntStream.of(table.getSelectionIndices()).map(line -> order[line]);
  }

  /** The rows that the filter lets through. */
  public final IntStream shownRows() {
    return IntStream.of(order);
  }

  /** Selects rows here only, without scrolling. */
  public final void select(IntPredicate isChosen) {
    table.deselectAll();
    table.select(
        IntStream.range(0, order.length).filter(line -> isChosen.test(order[line])).toArray());
  }

  /** Selects the rows of the session's selection. */
  public final void follow() {
    List<Element> selected =
        Sessions.active().map(session -> session.selection().elements()).orElse(List.of());
    Set<Element> wanted = new HashSet<>(selected);
    if (wanted.equals(new HashSet<>(published))
        && wanted.equals(new HashSet<>(selectedElements()))) {
      return;
    }
    int[] lines =
        IntStream.range(0, wanted.isEmpty() ? 0 : order.length)
            .filter(line -> cells.elements().apply(order[line]).stream().anyMatch(wanted::contains))
            .toArray();
    if (lines.length == order.length && lines.length > MOST_FOLLOWED) {
      table.selectAll();
    } else if (lines.length == 0) {
      table.deselectAll();
    } else if (!Arrays.equals(lines, table.getSelectionIndices())) {
      table.setSelection(Arrays.copyOf(lines, Math.min(MOST_FOLLOWED, lines.length)));
    }
  }

  @Override
  public final void copy() {
    int[] lines = table.getSelectionIndices();
    Clipboard clipboard = new Clipboard(table.getDisplay());
    String text =
        cells.toClipboard(
            lines.length == 0
                ? order
                : IntStream.of(lines).sorted().map(line -> order[line]).toArray());
    clipboard.setContents(new Object[] {text}, new Transfer[] {TextTransfer.getInstance()});
    clipboard.dispose();
  }

  @Override
  public final void selectAll() {
    table.selectAll();
    publish();
  }

  /** What a double click or Enter does. */
  protected void open() {
    zoomIn();
  }

  protected void fillMenu(IMenuManager menu) {
    if (!selectedElements().isEmpty()) {
      menu.add(Actions.of("Show on &Diagram", this::zoomIn));
    }
    menu.add(Actions.of("&Copy", this::copy));
  }

  protected final Cells cells() {
    return cells;
  }

  /** The elements of the lines on show, from one line downwards. */
  protected final List<Element> elementsFrom(int line) {
    return IntStream.of(order).skip(line).mapToObj(cells.elements()).flatMap(List::stream).toList();
  }

  protected final List<Element> selectedElements() {
    return IntStream.of(table.getSelectionIndices())
        .sorted()
        .mapToObj(line -> cells.elements().apply(order[line]))
        .flatMap(List::stream)
        .toList();
  }

  protected final void publish() {
    published = selectedElements();
    Sessions.active().ifPresent(session -> session.goTo(published, false));
    chooser.accept(
        table.getSelectionCount() == 1
            ? OptionalInt.of(order[table.getSelectionIndex()])
            : OptionalInt.empty());
  }

  private void zoomIn() {
    List<Element> elements = selectedElements();
    if (!elements.isEmpty()) {
      Sessions.active().ifPresent(session -> session.goTo(elements, true));
    }
  }

  private void fill(TableItem item, int row) {
    item.setText(
        IntStream.range(0, cells.headings().size())
            .mapToObj(column -> cells.text().apply(row, column).replace('\n', ' '))
            .toArray(String[]::new));
    item.setImage(cells.icons().apply(row).orElse(null));
  }

  private void makeColumns() {
    table.removeAll();
    table.setSortColumn(null);
    sortColumn = -1;
    Stream.of(table.getColumns()).forEach(TableColumn::dispose);
    for (Cells.Heading heading : cells.headings()) {
      TableColumn column = new TableColumn(table, heading.numeric() ? SWT.RIGHT : SWT.LEFT);
      column.setText(Widgets.literal(heading.title()));
      column.addListener(SWT.Selection, event -> sortBy(table.indexOf(column)));
    }
    new TableColumn(table, SWT.NONE); // Takes the spare width, which GTK gives to the last column.
    table.setHeaderVisible(!cells.headings().isEmpty());
  }

  /** Fits the columns to their content. */
  public final void measure() {
    GC gc = new GC(table);
    int columns = cells.headings().size();
    for (int column = 0; column < columns; column++) {
      int width = gc.textExtent(cells.headings().get(column).title()).x + 14;
      for (int row = 0; row < cells.rows(); row += 1 + cells.rows() / SAMPLE_ROWS) {
        width =
            Math.max(
                width, gc.textExtent(cells.text().apply(row, column)).x + (column == 0 ? 24 : 0));
      }
      table
          .getColumn(column)
          .setWidth(
              Math.max(
                  56,
                  Math.min(
                      column == columns - 1 ? 10 * WIDEST_COLUMN : WIDEST_COLUMN, width + 22)));
    }
    gc.dispose();
    if (columns > 0 && cells.headings().get(columns - 1).numeric()) {
      table.getColumn(columns).setWidth(20);
    }
  }

  /** Clicks on a heading go round: ascending, descending, and the original order. */
  private void sortBy(int column) {
    boolean again = column == sortColumn;
    sortColumn = again && descending ? -1 : column;
    descending = again && !descending;
    table.setSortColumn(sortColumn < 0 ? null : table.getColumn(column));
    table.setSortDirection(descending ? SWT.DOWN : SWT.UP);
    arrange();
    table.setTopIndex(0);
  }

  private void arrange() {
    int[] next = cells.arrange(filter.getText(), sortColumn, descending);
    if (next.length < order.length - MOST_FOLLOWED) {
      table.removeAll(); // GTK is slow to drop rows one by one.
    }
    table.setItemCount(Math.min(next.length, table.getItemCount()));
    order = next;
    table.setItemCount(order.length);
    table.clearAll();
    String total = Numbers.count(cells.rows(), "row");
    count.setText(
        cells.rows() == 0
            ? whenEmpty
            : order.length == cells.rows() ? total : order.length + " of " + total);
    follow();
  }
}
