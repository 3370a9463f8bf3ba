package org.truebus.workbench.internal.widget;

import java.util.stream.Stream;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.ScrolledComposite;
import org.eclipse.swt.graphics.Point;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.ScrollBar;

/** A grid of fields that scrolls up and down. */
public final class Form {
  private final ScrolledComposite scroller;
  private final Composite body;

  public Form(Composite parent, int columns) {
    scroller = new ScrolledComposite(parent, SWT.V_SCROLL);
    body = Widgets.grid(scroller, columns, 10);
    body.setBackground(parent.getDisplay().getSystemColor(SWT.COLOR_LIST_BACKGROUND));
    body.setBackgroundMode(SWT.INHERIT_DEFAULT);
    scroller.setContent(body);

    scroller.setShowFocusedControl(true);
    scroller.setScrollbarsMode(SWT.NONE); // A bar that hides gives no sign of the fields below.
    scroller.getVerticalBar().setIncrement(24);
    scroller.addListener(SWT.Resize, event -> reflow());
  }

  public Composite body() {
    return body;
  }

  public void clear() {
    Stream.of(body.getChildren()).forEach(Control::dispose);
  }

  /** Focuses a field that is in view: scrolling now would move the field under a click. */
  public void setFocus() {
    int top = scroller.getOrigin().y;
    for (Control control : body.getChildren()) {
      if (control.getLocation().y >= top && control.setFocus()) {
        return;
      }
    }
    body.forceFocus();
  }

  public void scrollToTop() {
    scroller.setOrigin(0, 0);
  }

  /** Scrolls as little as brings a control into view. */
  public void reveal(Control control) {
    scroller.showControl(control);
  }

  /** Call this after the content has changed. */
  public void reflow() {
    // GTK's client area lags behind a bar that comes or goes, so the room is worked out here.
    Point room = scroller.getSize();
    if (height(room.x) <= room.y) {
      body.setSize(room);
    } else {
      ScrollBar bar = scroller.getVerticalBar();
      bar.setVisible(true); // A hidden bar has no width.
      int width = room.x - bar.getSize().x;
      body.setSize(width, height(width));
    }
    body.layout(true, true);
  }

  private int height(int width) {
    return body.computeSize(Math.max(1, width), SWT.DEFAULT).y;
  }
}
