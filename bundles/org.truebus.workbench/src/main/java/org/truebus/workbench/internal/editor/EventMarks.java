package org.truebus.workbench.internal.editor;

import java.util.BitSet;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.widgets.Canvas;
import org.eclipse.swt.widgets.Composite;
import org.truebus.diagram.internal.paint.Colours;
import org.truebus.workbench.internal.run.Outcome;
import org.truebus.workbench.internal.widget.Widgets;

/** The strip under the slider that marks the scans with events. A click goes to the nearest. */
final class EventMarks extends Canvas {
  /** How far the slider's knob stays from its ends, in pixels. */
  private static final int INSET = 12;

  private static final int ROW = 6;

  private final BitSet switchings = new BitSet();
  private final BitSet alerts = new BitSet();
  private int scans;

  EventMarks(Composite parent, IntConsumer chooser) {
    super(parent, SWT.DOUBLE_BUFFERED);
    GridDataFactory.fillDefaults().grab(true, false).hint(40, 2 * ROW + 1).applyTo(this);
    setToolTipText("Upper marks: switching. Lower marks: scans that need attention.");
    addListener(
        SWT.Paint,
        event -> {
          paint(event.gc, switchings, 0, Colours.CHANGED);
          paint(event.gc, alerts, ROW + 1, Colours.BAD);
        });
    addListener(
        SWT.MouseDown,
        event ->
            IntStream.concat(switchings.stream(), alerts.stream())
                .boxed()
                .min(Comparator.comparingInt(scan -> Math.abs(pixel(scan) - event.x)))
                .ifPresent(chooser::accept));
  }

  void show(Optional<Outcome> series) {
    switchings.clear();
    alerts.clear();
    scans = series.map(outcome -> outcome.scans().size()).orElse(0);
    for (int scan = 0; scan < scans; scan++) {
      switchings.set(scan, series.orElseThrow().hasSwitched(scan));
      alerts.set(scan, series.orElseThrow().hasFault(scan));
    }
    redraw();
  }

  /** The first switching after a scan, going round to the start. */
  Optional<Integer> nextSwitching(int scan) {
    return next(switchings, scan);
  }

  Optional<Integer> nextAlert(int scan) {
    return next(alerts, scan);
  }

  private static Optional<Integer> next(BitSet events, int scan) {
    return Stream.of(scan + 1, 0).map(events::nextSetBit).filter(at -> at >= 0).findFirst();
  }

  private int pixel(int scan) {
    return INSET + (int) ((getSize().x - 2.0 * INSET) * scan / Math.max(1, scans - 1));
  }

  private void paint(GC gc, BitSet events, int top, int colour) {
    gc.setBackground(Widgets.colour(colour));
    events.stream().forEach(scan -> gc.fillRectangle(pixel(scan) - 1, top, 3, ROW));
  }
}
