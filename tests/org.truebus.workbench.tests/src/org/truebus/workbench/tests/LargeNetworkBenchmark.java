package org.truebus.workbench.tests;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Display;
import org.eclipse.swt.widgets.Event;
import org.eclipse.swt.widgets.Listener;
import org.eclipse.swt.widgets.Table;
import org.eclipse.swt.widgets.Text;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.truebus.diagram.internal.canvas.DiagramCanvas;
import org.truebus.workbench.internal.file.MeterImport;
import org.truebus.workbench.internal.file.Opening;

/** How long the 9,241-bus case takes to open, and to repaint during a pan. Run only on request. */
@ExtendWith(Desktop.class)
class LargeNetworkBenchmark {
  private static final Path SHARED =
      Path.of(System.getProperty("truebus.home")).resolveSibling("shared");
  private static final int STEPS = 120;
  private static final int STEP_PIXELS = 20;

  @Test
  void openAndPan() {
    Path network = SHARED.resolve("public/matpower/case9241pegase.m");
    assumeTrue(Files.exists(network), network + " is absent");
    long start = System.nanoTime();
    Ui.run(() -> Opening.open(network));
    OpenNetwork sheet = OpenNetwork.inFront();
    repaint(sheet.canvas(), DiagramCanvas::fit);
    System.out.printf(
        Locale.ROOT, "Open, lay out and show: %.1f s%n", (System.nanoTime() - start) / 1e9);
    System.out.println("Repaint, ms             zoom   whole   pan: median  worst");
    panAtEveryZoom("network alone", sheet.canvas());

    Ui.run(
        () ->
            MeterImport.meters(
                sheet.session(), SHARED.resolve("cases/reference/pegase9241-gross/meters.csv")));
    sheet.run("F5");
    Ui.pause(15_000); // The copy for crash recovery is made once, after the import.
    panAtEveryZoom("meters and results", sheet.canvas());
  }

  @Test
  void longTable() {
    Path network = SHARED.resolve("public/matpower/case9241pegase.m");
    assumeTrue(Files.exists(network), network + " is absent");
    Ui.run(() -> Opening.open(network));
    User.press("F8");
    Ui.choose("Census");
    busy(
        "Run a study of " + Census.ROWS + " rows",
        () -> {
          User.push("Run");
          Ui.sees("Counted");
        });
    Table table = Ui.table("Row");
    busy("Select a row", () -> User.click(User.cell(1, "Row")));
    busy("Go to the last row", () -> User.press("End"));
    busy(
        "Sort", () -> Ui.run(() -> table.getColumn(0).notifyListeners(SWT.Selection, new Event())));
    Text filter = Ui.find(Text.class, "the filter", text -> text.getMessage().equals("Filter"));
    busy("Filter", () -> Ui.run(() -> filter.setText("99")));
    busy("Clear the filter", () -> Ui.run(() -> filter.setText("")));
  }

  /** Prints the processor time that a step takes from the thread of the window. */
  private static void busy(String title, Runnable step) {
    Supplier<Long> nanos = ManagementFactory.getThreadMXBean()::getCurrentThreadCpuTime;
    long start = Ui.get(nanos);
    step.run();
    Ui.pause(2000);
    System.out.printf(Locale.ROOT, "%-30s %5.0f ms%n", title, (Ui.get(nanos) - start) / 1e6);
  }

  private static void panAtEveryZoom(String title, DiagramCanvas canvas) {
    Ui.run(canvas::fit);
    for (double zoom : new double[] {Ui.get(canvas::view).zoom(), 0.05, 0.12, 0.2, 0.5, 1}) {
      double whole = repaint(canvas, shown -> shown.zoomTo(zoom * 1.01));
      double[] times = new double[STEPS];
      for (int step = 0; step < STEPS; step++) {
        double heading = 2 * Math.PI * step / STEPS;
        times[step] =
            repaint(
                canvas,
                shown ->
                    shown.pan(
                        (int) (STEP_PIXELS * Math.cos(heading)),
                        (int) (STEP_PIXELS * Math.sin(heading))));
      }
      Arrays.sort(times);
      System.out.printf(
          Locale.ROOT,
          "%-20s %6.0f%% %7.0f %13.1f %6.1f%n",
          title,
          100 * zoom,
          whole,
          times[STEPS / 2],
          times[STEPS - 1]);
    }
  }

  /** The milliseconds from the start of the next paint until the X server has done it. */
  static double repaint(DiagramCanvas canvas, Consumer<DiagramCanvas> change) {
    CompletableFuture<Double> millis = new CompletableFuture<>();
    AtomicLong start = new AtomicLong();
    Display display = canvas.getDisplay();
    Listener before = event -> start.set(System.nanoTime());
    Listener after =
        event -> {
          display.getCursorLocation(); // A round trip to the server.
          millis.complete((System.nanoTime() - start.get()) / 1e6);
        };
    Ui.run(
        () -> {
          display.addFilter(SWT.Paint, before);
          canvas.addListener(SWT.Paint, after);
          change.accept(canvas);
        });
    double result = millis.orTimeout(1, TimeUnit.MINUTES).join();
    Ui.run(
        () -> {
          display.removeFilter(SWT.Paint, before);
          canvas.removeListener(SWT.Paint, after);
        });
    return result;
  }
}
