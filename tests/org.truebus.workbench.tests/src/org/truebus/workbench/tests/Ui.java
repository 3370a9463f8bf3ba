package org.truebus.workbench.tests;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.jface.dialogs.Dialog;
import org.eclipse.jface.dialogs.ProgressMonitorDialog;
import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.Point;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Display;
import org.eclipse.swt.widgets.Event;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Shell;
import org.eclipse.swt.widgets.Table;
import org.eclipse.swt.widgets.TableColumn;
import org.eclipse.ui.PlatformUI;
import org.truebus.workbench.internal.plot.PlotCanvas;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.session.Sessions;
import org.truebus.workbench.internal.session.Views;

/** Looks at the workbench from the thread of a test. */
final class Ui {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private Ui() {}

  static <T> T get(Supplier<T> question) {
    return CompletableFuture.supplyAsync(
            question, PlatformUI.getWorkbench().getDisplay()::asyncExec)
        .orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS)
        .join();
  }

  static void run(Runnable action) {
    get(
        () -> {
          action.run();
          return action;
        });
  }

  /** Starts something that may wait for a dialog. */
  static void start(Runnable action) {
    PlatformUI.getWorkbench().getDisplay().asyncExec(action);
  }

  /**
   * Lets the workbench deal with the events so far, and with those that they cause. Behind one of
   * the system's file dialogs it may not answer at all.
   */
  static void settle() {
    for (int round = 0; round < 3; round++) {
      pause(25);
      CountDownLatch idle = new CountDownLatch(1);
      start(idle::countDown);
      Instant doubt = Instant.now().plusMillis(500);
      pause(5);
      poll(
          "the workbench to settle",
          () -> idle.getCount() == 0 || Instant.now().isAfter(doubt) && FileDialogs.isOpen());
    }
  }

  static void await(String what, BooleanSupplier condition) {
    poll(what, () -> get(condition::getAsBoolean));
    settle();
  }

  static void poll(String what, BooleanSupplier condition) {
    Instant end = Instant.now().plus(PATIENCE);
    while (!condition.getAsBoolean()) {
      assertTrue(Instant.now().isBefore(end), "Waited in vain for " + what);
      pause(25);
    }
  }

  static void pause(long millis) {
    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(millis));
  }

  static Shell window() {
    return get(() -> Views.page().getWorkbenchWindow().getShell());
  }

  /** The session in front, once there is one. */
  static Session session() {
    await("a network", () -> Sessions.active().isPresent());
    return get(() -> Sessions.active().orElseThrow());
  }

  static Stream<Shell> dialogs() {
    return Stream.of(Display.getCurrent().getShells())
        .filter(
            shell ->
                shell.isVisible()
                    && shell.getData() instanceof Dialog
                    && !(shell.getData() instanceof ProgressMonitorDialog));
  }

  /** The controls of a type that are on show in the window and its dialogs. */
  static <C extends Control> Stream<C> all(Class<C> type) {
    return Stream.of(Display.getCurrent().getShells())
        .flatMap(Ui::within)
        .filter(type::isInstance)
        .map(type::cast);
  }

  static Stream<Control> within(Control control) {
    Stream<Control> children =
        control instanceof Composite parent ? Stream.of(parent.getChildren()) : Stream.empty();
    return control.isVisible()
        ? Stream.concat(Stream.of(control), children.flatMap(Ui::within))
        : Stream.empty();
  }

  static <C extends Control> C find(Class<C> type, String what, Predicate<C> test) {
    await(what, () -> all(type).anyMatch(test));
    return get(() -> all(type).filter(test).findFirst().orElseThrow());
  }

  /** The input that follows a label in a form. */
  static Control field(String label) {
    Label found = find(Label.class, label, each -> each.getText().equals(label));
    return get(
        () -> {
          List<Control> siblings = List.of(found.getParent().getChildren());
          return within(siblings.get(siblings.indexOf(found) + 1))
              .filter(input -> input.getClass() != Composite.class)
              .findFirst()
              .orElseThrow();
        });
  }

  /** Picks an item in the drop-down list that has it. */
  static void choose(String item) {
    Combo combo = find(Combo.class, item, each -> each.indexOf(item) >= 0);
    run(
        () -> {
          combo.select(combo.indexOf(item));
          combo.notifyListeners(SWT.Selection, new Event());
        });
    settle();
  }

  /** Waits until some label says this. */
  static void sees(String words) {
    find(Label.class, "'" + words + "'", label -> label.getText().contains(words));
  }

  static String text(Control root) {
    return within(root)
        .filter(Label.class::isInstance)
        .map(label -> ((Label) label).getText())
        .collect(Collectors.joining(" "));
  }

  /** The table on show that has a column with this heading. */
  static Table table(String heading) {
    return find(Table.class, "a table with " + heading, table -> columnOf(table, heading) >= 0);
  }

  static List<String> column(String heading) {
    Table table = table(heading);
    return get(
        () ->
            Stream.of(table.getItems()).map(row -> row.getText(columnOf(table, heading))).toList());
  }

  static int columnOf(Table table, String heading) {
    return Stream.of(table.getColumns()).map(TableColumn::getText).toList().indexOf(heading);
  }

  /** The titles of the plots on show. */
  static List<String> plots() {
    return all(PlotCanvas.class)
        .flatMap(canvas -> canvas.plot().stream())
        .map(plot -> plot.title())
        .toList();
  }

  static Point middle(Control control) {
    return get(() -> control.toDisplay(control.getSize().x / 2, control.getSize().y / 2));
  }
}
