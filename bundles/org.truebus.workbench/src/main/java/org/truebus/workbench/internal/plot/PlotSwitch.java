package org.truebus.workbench.internal.plot;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.layout.GridData;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Table;
import org.truebus.diagram.internal.paint.Colours;
import org.truebus.report.document.Plot;
import org.truebus.workbench.internal.widget.Widgets;

/** Several plots in the place of one, with a list of their titles beside it. */
public final class PlotSwitch {
  private static final int NARROWEST_LIST = 200;
  private static final int WIDEST_LIST = 290;

  private final Table titles;
  private final Label nothing;
  private final PlotCanvas canvas;
  private List<Linked> plots = List.of();
  private int chosen;
  private String chosenTitle = "";

  /**
   * A plot that follows and changes what the user is looking at.
   *
   * @param marks the values of x at which a line is drawn
   * @param picked told the x of a point that is clicked
   */
  public record Linked(Plot plot, List<Double> marks, DoubleConsumer picked) {
    public static Linked alone(Plot plot) {
      return new Linked(plot, List.of(), x -> {});
    }
  }

  /** Makes the controls in a composite with a grid of one column. */
  public PlotSwitch(Composite parent) {
    Composite both = Widgets.fill(Widgets.flush(parent, 2));
    both.setBackground(Widgets.colour(Colours.PAPER));
    nothing = Widgets.paragraph(both, "");
    GridDataFactory.createFrom((GridData) nothing.getLayoutData()).indent(8, 8).applyTo(nothing);
    titles = new Table(both, SWT.SINGLE | SWT.FULL_SELECTION | SWT.V_SCROLL | SWT.NO_SCROLL);
    titles.setBackground(Widgets.colour(Colours.PANEL));
    GridDataFactory.fillDefaults().hint(NARROWEST_LIST, 40).applyTo(titles);
    canvas = Widgets.fill(new PlotCanvas(both));
    titles.addListener(
        SWT.Selection,
        event -> {
          chosen = Math.max(0, titles.getSelectionIndex());
          chosenTitle = plots.isEmpty() ? "" : plots.get(chosen).plot().title();
          draw();
        });
  }

  /** Shows plots, staying with the chosen one, or failing that at its place in the list. */
  public void show(List<Linked> next, String ifEmpty) {
    plots = next;
    titles.setItemCount(plots.size());
    GC gc = new GC(titles);
    int width = NARROWEST_LIST;
    for (int i = 0; i < plots.size(); i++) {
      String title = plots.get(i).plot().title();
      // What follows a comma or a colon is detail, for which the plot's own heading has room.
      title = title.replaceFirst("[,:] .*", "");
      titles.getItem(i).setText(title);
      width = Math.max(width, gc.textExtent(title).x + 12);
    }
    gc.dispose();
    ((GridData) titles.getLayoutData()).widthHint = Math.min(WIDEST_LIST, width);
    titles.requestLayout();
    nothing.setText(Widgets.literal(ifEmpty));
    Widgets.show(nothing, plots.isEmpty());
    Widgets.show(titles, !plots.isEmpty());
    draw();
  }

  /** Goes to the first plot whose title begins with a name, if there is one. */
  public void goTo(String name) {
    plots.stream()
        .map(linked -> linked.plot().title())
        .filter(title -> title.startsWith(name + " "))
        .findFirst()
        .ifPresent(
            title -> {
              chosenTitle = title;
              draw();
            });
  }

  private void draw() {
    int index =
        IntStream.range(0, plots.size())
            .filter(i -> plots.get(i).plot().title().equals(chosenTitle))
            .findFirst()
            .orElse(chosen < plots.size() ? chosen : 0);
    Optional<Linked> shown = plots.stream().skip(index).findFirst();
    titles.setSelection(index);
    canvas.show(shown.map(Linked::plot), false);
    shown.ifPresent(linked -> canvas.link(linked.marks(), linked.picked()));
  }
}
