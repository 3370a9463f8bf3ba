package org.truebus.diagram.internal.canvas;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.Font;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.graphics.Point;
import org.eclipse.swt.widgets.Canvas;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Event;
import org.truebus.diagram.internal.gesture.Tool;
import org.truebus.diagram.internal.paint.Colours;
import org.truebus.diagram.internal.paint.Overlay;
import org.truebus.diagram.internal.paint.Surface;
import org.truebus.diagram.internal.paint.Surface.Pen;
import org.truebus.diagram.internal.paint.Symbols;
import org.truebus.diagram.internal.scene.Box;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.diagram.internal.scene.Viewport;
import org.truebus.model.IndicationType;

/** The tools beside a diagram. Click one and then the diagram, or drag it there. */
public final class Palette extends Canvas {
  private static final int WIDTH = 158;
  private static final int TALLEST_ROW = 27;
  private static final Map<Tool, String> HEADINGS =
      Map.of(Tool.BUS, "NETWORK", Tool.GENERATOR, "EQUIPMENT", Tool.VOLTMETER, "METERS");
  private static final double HEADING_ROWS = 0.8;

  private final Fonts fonts = new Fonts(this);
  private DiagramCanvas diagram;
  private Tool shown = Tool.SELECT;
  private boolean carrying;

  public Palette(Composite parent) {
    super(parent, SWT.NO_BACKGROUND | SWT.DOUBLE_BUFFERED | SWT.NO_FOCUS);
  }

  /** Connects the palette to the diagram whose tool it sets. */
  public void serve(DiagramCanvas canvas) {
    diagram = canvas;
    addListener(SWT.Paint, event -> paint(event.gc));
    addListener(SWT.MouseDown, this::pick);
    addListener(
        SWT.MouseMove,
        event -> {
          setToolTipText(toolAt(event.y).map(Tool::hint).orElse(null));
          carried(event).ifPresent(canvas.pointer()::move);
        });
    addListener(
        SWT.MouseUp,
        event -> {
          carried(event)
              .ifPresent(at -> canvas.pointer().drop(at, (event.stateMask & SWT.SHIFT) != 0));
          carrying = false;
        });
    canvas.onChange(
        () -> {
          if (shown != canvas.tool()) {
            shown = canvas.tool();
            redraw();
          }
        });
  }

  @Override
  public Point computeSize(int width, int height, boolean changed) {
    return new Point(WIDTH, 0);
  }

  /** The place of a tool's row. Rows shrink to fit a low window. */
  public Box row(Tool tool) {
    double height =
        Math.min(
            TALLEST_ROW,
            (getClientArea().height - 8) / (Tool.values().length + HEADINGS.size() * HEADING_ROWS));
    long headings = HEADINGS.keySet().stream().filter(first -> first.compareTo(tool) <= 0).count();
    double top = 4 + height * (tool.ordinal() + headings * HEADING_ROWS);
    return new Box(4, top, WIDTH - 5, top + height);
  }

  private void pick(Event event) {
    toolAt(event.y)
        .ifPresent(
            tool -> {
              diagram.choose(tool);
              diagram.forceFocus();
              carrying = tool.creates();
            });
  }

  private Optional<Tool> toolAt(int y) {
    return Stream.of(Tool.values())
        .filter(tool -> row(tool).contains(new Vec(WIDTH / 2.0, y)))
        .findFirst();
  }

  private Optional<Vec> carried(Event event) {
    var at = getDisplay().map(this, diagram, event.x, event.y);
    return carrying && diagram.getClientArea().contains(at)
        ? Optional.of(new Vec(at.x, at.y))
        : Optional.empty();
  }

  private void paint(GC gc) {
    gc.setBackground(GcSurface.colour(Colours.PANEL));
    gc.fillRectangle(getClientArea());
    new GcSurface(gc, Viewport.IDENTITY, fonts)
        .line(
            List.of(new Vec(WIDTH - 1, 0), new Vec(WIDTH - 1, getClientArea().height)),
            Pen.solid(0xD9DEE5, 1));
    for (Tool tool : Tool.values()) {
      Box row = row(tool);
      Surface surface = new GcSurface(gc, Viewport.IDENTITY, fonts);
      if (tool == shown) {
        surface.polygon(row.corners(), Colours.SELECTED_FILL, Pen.solid(Colours.SELECTED, 1));
      }
      double y = row.centre().y();
      surface.text(
          String.valueOf(Character.toUpperCase(tool.key())),
          new Vec(WIDTH - 15, y),
          9.5,
          Colours.FAINT,
          false);
      if (HEADINGS.containsKey(tool)) {
        write(
            gc,
            HEADINGS.get(tool),
            new Vec(9, row.top() - row.height() * HEADING_ROWS / 2 + 1),
            fonts.get(9.5, true),
            Colours.QUIET);
      }
      write(gc, tool.label(), new Vec(38, y), fonts.get(12, false), Colours.INK);
      double scale = Math.min(0.95, row.height() / 26);
      icon(new GcSurface(gc, Viewport.pinning(Vec.ZERO, scale, new Vec(20, y)), fonts), tool);
    }
  }

  private static void write(GC gc, String text, Vec left, Font font, int colour) {
    gc.setFont(font);
    gc.setForeground(GcSurface.colour(colour));
    gc.drawString(text, (int) left.x(), (int) left.y() - gc.stringExtent(text).y / 2, true);
  }

  private static void icon(Surface surface, Tool tool) {
    Symbols symbols = new Symbols(surface);
    int colour = Colours.level(161);
    Pen pen = Pen.solid(colour, 1.4);
    Vec left = new Vec(-12, 0);
    Vec right = new Vec(12, 0);
    if (tool.drawsBranch()) {
      surface.line(List.of(left, right), Pen.solid(colour, 1.8));
    }
    switch (tool) {
      case SELECT ->
          surface.polygon(
              List.of(
                  new Vec(-4, -8),
                  new Vec(-4, 6),
                  new Vec(0, 3),
                  new Vec(3, 9),
                  new Vec(5, 8),
                  new Vec(3, 2),
                  new Vec(7, 2)),
              Colours.INK,
              Pen.solid(Colours.INK, 0));
      case PAN ->
          Stream.of(Vec.RIGHT, Vec.DOWN, Vec.RIGHT.times(-1), Vec.DOWN.times(-1))
              .forEach(
                  way -> {
                    surface.line(List.of(Vec.ZERO, way.times(7)), Pen.solid(Colours.INK, 1));
                    symbols.arrow(way.times(7), way, Colours.INK, 0.5);
                  });
      case BUS -> symbols.bar(left, right, colour, false);
      case LINE ->
          Stream.of(left, right)
              .forEach(
                  end ->
                      surface.line(
                          List.of(end.plus(Vec.DOWN, -5), end.plus(Vec.DOWN, 5)),
                          Pen.solid(colour, 2)));
      case TRANSFORMER ->
          symbols.transformer(Vec.ZERO, Vec.RIGHT, pen, Pen.solid(Colours.level(69), 1.4));
      case THREE_WINDINGS ->
          symbols.threeWindings(
              new Vec(0, 3),
              List.of(pen, Pen.solid(Colours.level(69), 1.4), Pen.solid(Colours.level(20), 1.4)));
      case STATUS, TAP -> symbols.point(Vec.ZERO, IndicationType.valueOf(tool.name()), true, 1.25);
      case SWITCH -> symbols.breaker(Vec.ZERO, Vec.RIGHT, colour, true);
      case GENERATOR, LOAD, SHUNT ->
          symbols.equipment(tool.kind().orElseThrow(), Vec.ZERO, Vec.DOWN, pen);
      default ->
          symbols.meter(
              Vec.ZERO, Symbols.letter(tool.meterType().orElseThrow()), Overlay.Mark.GOOD, 1.25);
    }
  }
}
