package org.truebus.workbench.internal.plot;

import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.TickUnits;
import org.truebus.report.document.Clock;

/** Ticks at round times of day. */
final class ClockTicks extends NumberTickUnit {
  private static final long serialVersionUID = 1;

  private ClockTicks(double step) {
    super(step);
  }

  static void setOn(NumberAxis axis) {
    TickUnits units = new TickUnits();
    Clock.STEPS.forEach(step -> units.add(new ClockTicks(step)));
    axis.setNumberFormatOverride(null);
    axis.setStandardTickUnits(units);
  }

  @Override
  public String valueToString(double value) {
    return Clock.tick(value, getSize());
  }
}
