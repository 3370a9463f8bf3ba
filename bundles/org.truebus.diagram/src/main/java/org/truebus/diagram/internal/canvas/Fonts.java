package org.truebus.diagram.internal.canvas;

import java.util.HashMap;
import java.util.Map;
import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.Font;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Display;

/** The fonts of one control by their height in pixels, disposed with it. */
final class Fonts {
  private static final double POINTS_PER_INCH = 72;

  private final Display display;
  private final Map<Integer, Font> fonts = new HashMap<>();

  Fonts(Control owner) {
    display = owner.getDisplay();
    owner.addListener(SWT.Dispose, event -> fonts.values().forEach(Font::dispose));
  }

  Font get(double pixels, boolean bold) {
    int points = Math.max(1, (int) (pixels * POINTS_PER_INCH / display.getDPI().y + 0.25));
    String family = display.getSystemFont().getFontData()[0].getName();
    return fonts.computeIfAbsent(
        bold ? -points : points,
        key -> new Font(display, family, points, bold ? SWT.BOLD : SWT.NORMAL));
  }
}
