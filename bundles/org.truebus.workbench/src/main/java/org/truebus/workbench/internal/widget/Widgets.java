package org.truebus.workbench.internal.widget;

import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.jface.layout.GridLayoutFactory;
import org.eclipse.jface.resource.FontDescriptor;
import org.eclipse.jface.resource.JFaceResources;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.ScrolledComposite;
import org.eclipse.swt.graphics.Color;
import org.eclipse.swt.layout.GridData;
import org.eclipse.swt.layout.GridLayout;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Link;
import org.eclipse.swt.widgets.Widget;
import org.truebus.diagram.internal.paint.Colours;

/** The small things that every form needs. */
public final class Widgets {
  private Widgets() {}

  public static Color colour(int rgb) {
    return new Color(rgb >> 16 & 0xFF, rgb >> 8 & 0xFF, rgb & 0xFF);
  }

  /** Text for a label or a menu, in which an ampersand stays one. */
  public static String literal(String text) {
    return text.replace("&", "&&");
  }

  public static Composite grid(Composite parent, int columns, int margin) {
    Composite grid = new Composite(parent, SWT.NONE);
    GridLayoutFactory.fillDefaults()
        .numColumns(columns)
        .margins(margin, margin)
        .spacing(8, 4)
        .applyTo(grid);
    return grid;
  }

  /** A grid whose cells touch. */
  public static Composite flush(Composite parent, int columns) {
    Composite grid = new Composite(parent, SWT.NONE);
    GridLayoutFactory.fillDefaults().numColumns(columns).spacing(0, 0).applyTo(grid);
    return grid;
  }

  public static Label label(Composite parent, String text) {
    Label label = new Label(parent, SWT.NONE);
    label.setText(literal(text));
    return label;
  }

  /** Wrapping text across all columns of a grid. */
  public static Label paragraph(Composite parent, String text) {
    Label label = new Label(parent, SWT.WRAP);
    label.setText(literal(text));
    label.setForeground(colour(Colours.QUIET));
    across(label);
    return label;
  }

  /** A paragraph in small print, which explains the field above it. */
  public static void note(Composite parent, String text) {
    Label label = paragraph(parent, text);
    label.setFont(
        JFaceResources.getResources()
            .create(FontDescriptor.createFrom(label.getFont()).increaseHeight(-2)));
  }

  public static Label heading(Composite parent, String text) {
    Label label = paragraph(parent, text);
    label.setForeground(null);
    label.setFont(JFaceResources.getFontRegistry().getBold(JFaceResources.DEFAULT_FONT));
    ((GridData) label.getLayoutData()).verticalIndent = parent.getChildren().length > 1 ? 8 : 0;
    return label;
  }

  public static Link link(Composite parent, String text, Runnable action) {
    Link link = new Link(parent, SWT.NONE);
    link.setText("<a>" + literal(text) + "</a>");
    link.addListener(SWT.Selection, event -> action.run());
    return link;
  }

  public static Button button(Composite parent, String text, Runnable action) {
    Button button = new Button(parent, SWT.PUSH);
    button.setText(text);
    button.addListener(SWT.Selection, event -> action.run());
    return button;
  }

  /** A list of choices that the wheel cannot change by accident. */
  public static Combo combo(Composite parent, List<String> choices) {
    Combo combo = new Combo(parent, SWT.READ_ONLY);
    combo.setItems(choices.toArray(String[]::new));
    combo.addListener(
        SWT.MouseVerticalWheel,
        event -> {
          event.doit = false;
          scrollAround(combo, event.count);
        });
    return stretch(combo);
  }

  /** Passes a turn of the wheel on to the form that holds a control, if one does. */
  private static void scrollAround(Control control, int lines) {
    if (control.getParent().getParent() instanceof ScrolledComposite scroller) {
      int step = scroller.getVerticalBar().getIncrement();
      scroller.setOrigin(0, Math.max(0, scroller.getOrigin().y - lines * step));
    }
  }

  /** Lets a control take the spare width of its row. */
  public static <C extends Control> C stretch(C control) {
    GridDataFactory.fillDefaults()
        .align(SWT.FILL, SWT.CENTER)
        .grab(true, false)
        .hint(40, SWT.DEFAULT)
        .applyTo(control);
    return control;
  }

  public static <C extends Control> C across(C control) {
    ((GridData) stretch(control).getLayoutData()).horizontalSpan =
        ((GridLayout) control.getParent().getLayout()).numColumns;
    return control;
  }

  public static <C extends Control> C fill(C control) {
    GridDataFactory.fillDefaults().grab(true, true).hint(40, 40).applyTo(control);
    return control;
  }

  /** Shows a control of a grid, or takes it out of the grid. */
  public static void show(Control control, boolean shown) {
    if (control.getLayoutData() == null) {
      control.setLayoutData(new GridData());
    }
    if (control.getVisible() != shown) {
      ((GridData) control.getLayoutData()).exclude = !shown;
      control.setVisible(shown);
      control.requestLayout();
    }
  }

  /** Runs an action once, after the current event, however often it is asked for before then. */
  public static Runnable coalesced(Widget owner, Runnable action) {
    AtomicBoolean pending = new AtomicBoolean();
    return () -> {
      if (!owner.isDisposed() && !pending.getAndSet(true)) {
        owner
            .getDisplay()
            .asyncExec(
                () -> {
                  pending.set(false);
                  if (!owner.isDisposed()) {
                    action.run();
                  }
                });
      }
    };
  }
}
