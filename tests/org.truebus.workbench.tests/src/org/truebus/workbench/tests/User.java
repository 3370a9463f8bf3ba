package org.truebus.workbench.tests;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.eclipse.swt.custom.CTabFolder;
import org.eclipse.swt.custom.CTabItem;
import org.eclipse.swt.graphics.Point;
import org.eclipse.swt.graphics.Rectangle;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Link;
import org.eclipse.swt.widgets.Shell;
import org.eclipse.swt.widgets.Table;
import org.eclipse.swt.widgets.TableItem;
import org.eclipse.swt.widgets.ToolBar;
import org.eclipse.swt.widgets.ToolItem;

/** Works the mouse and the keyboard through the X server, as a person's hands would. */
final class User {

  private User() {}

  static void click(Point at) {
    move(at);
    xdotool("click", "1");
  }

  static void click(Control control) {
    click(Ui.middle(control));
  }

  static void doubleClick(Point at) {
    move(at);
    xdotool("click", "--repeat", "2", "--delay", "40", "1");
  }

  static void drag(Point from, Point to) {
    move(from);
    xdotool("mousedown", "1");
    move(new Point((from.x + to.x) / 2, (from.y + to.y) / 2));
    move(to);
    xdotool("mouseup", "1");
  }

  static void move(Point to) {
    xdotool("mousemove", Integer.toString(to.x), Integer.toString(to.y));
  }

  static void press(String... keys) {
    for (String key : keys) {
      focus();
      xdotool("key", key);
    }
  }

  /** Types a text, and presses Enter. */
  static void enter(String text) {
    focus();
    xdotool("type", "--", text);
    press("Return");
  }

  /** Retypes the field that has a label. */
  static void fill(String label, String text) {
    Control field = Ui.field(label);
    Ui.run(field::setFocus); // Scrolls it into view.
    click(field);
    press("ctrl+a");
    enter(text);
  }

  /** Clicks the box that has a label. */
  static void toggle(String label) {
    Control box = Ui.field(label);
    Ui.run(box::setFocus); // Scrolls it into view.
    Ui.settle();
    click(box);
  }

  static void push(String label) {
    click(Ui.find(Button.class, label, button -> button.getText().replace("&", "").equals(label)));
  }

  /** Ticks a box of a form. GTK ignores a click on the blank space after its label. */
  static void tick(String label) {
    Button box = Ui.find(Button.class, label, button -> button.getText().equals(label));
    Ui.run(box::setFocus); // Scrolls it into view.
    Ui.settle();
    click(Ui.get(() -> box.toDisplay(10, box.getSize().y / 2)));
    Ui.await(label + " to be ticked", box::getSelection);
  }

  static void follow(String text) {
    Link link = Ui.find(Link.class, text, each -> each.getText().contains(text));
    click(Ui.get(() -> link.toDisplay(20, link.getSize().y / 2)));
  }

  /** Waits for a dialog, pushes one of its buttons, and returns what it said. */
  static String answer(String button) {
    Ui.await("a dialog", () -> Ui.dialogs().findAny().isPresent());
    Shell dialog = Ui.get(() -> Ui.dialogs().findAny().orElseThrow());
    String said = Ui.get(() -> Ui.text(dialog));
    push(button);
    Ui.await("the dialog to close", dialog::isDisposed);
    return said;
  }

  static void tab(String title) {
    Predicate<CTabItem> named = tab -> tab.getText().startsWith(title);
    CTabFolder folder =
        Ui.find(CTabFolder.class, title, each -> Stream.of(each.getItems()).anyMatch(named));
    click(
        Ui.get(
            () ->
                inside(
                    folder,
                    Stream.of(folder.getItems())
                        .filter(named)
                        .findFirst()
                        .orElseThrow()
                        .getBounds())));
  }

  /** Clicks the button that chooses one of several tables. */
  static void choose(String table) {
    Predicate<ToolItem> named = item -> table.equals(item.getData());
    ToolBar bar = Ui.find(ToolBar.class, table, each -> Stream.of(each.getItems()).anyMatch(named));
    click(
        Ui.get(
            () ->
                inside(
                    bar,
                    Stream.of(bar.getItems())
                        .filter(named)
                        .findFirst()
                        .orElseThrow()
                        .getBounds())));
  }

  /** Clicks a line of the list that has it. */
  static void item(String text) {
    Predicate<TableItem> named = item -> item.getText().equals(text);
    Table list = Ui.find(Table.class, text, each -> Stream.of(each.getItems()).anyMatch(named));
    click(
        Ui.get(
            () ->
                inside(
                    list,
                    Stream.of(list.getItems())
                        .filter(named)
                        .findFirst()
                        .orElseThrow()
                        .getBounds())));
  }

  static Point cell(int row, String heading) {
    Table table = Ui.table(heading);
    return Ui.get(() -> inside(table, table.getItem(row).getBounds(Ui.columnOf(table, heading))));
  }

  private static Point inside(Control control, Rectangle area) {
    return control.toDisplay(area.x + area.width / 2, area.y + area.height / 2);
  }

  /** Xvfb has no window manager to hand the keyboard to a window. */
  private static void focus() {
    Shell shell = Ui.get(() -> Ui.dialogs().findAny()).orElseGet(Ui::window);
    if (shell != Ui.window()) {
      xdotool(
          "search", "--onlyvisible", "--name", "^" + Ui.get(shell::getText) + "$", "windowfocus");
    }
    if (Ui.get(() -> shell.getDisplay().getActiveShell() != shell)) {
      Ui.run(shell::forceActive);
      Ui.settle();
    }
  }

  static void xdotool(String... arguments) {
    send(arguments);
    Ui.settle();
  }

  /** Runs xdotool without waiting for the workbench, and returns its exit code. */
  static int send(String... arguments) {
    ProcessBuilder command =
        new ProcessBuilder(Stream.concat(Stream.of("xdotool"), Stream.of(arguments)).toList());
    try {
      Process process = command.redirectOutput(ProcessBuilder.Redirect.DISCARD).start();
      Ui.poll(command.command().toString(), () -> !process.isAlive());
      return process.exitValue();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
