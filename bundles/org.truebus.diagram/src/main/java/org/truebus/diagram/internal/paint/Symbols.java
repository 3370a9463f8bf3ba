package org.truebus.diagram.internal.paint;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.emf.ecore.EClass;
import org.truebus.diagram.internal.paint.Overlay.Mark;
import org.truebus.diagram.internal.paint.Surface.Pen;
import org.truebus.diagram.internal.scene.Box;
import org.truebus.diagram.internal.scene.Figure;
import org.truebus.diagram.internal.scene.Figure.Dial;
import org.truebus.diagram.internal.scene.Figure.Symbol;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.model.IndicationType;
import org.truebus.model.MeterType;
import org.truebus.model.NetworkPackage.Literals;

/** The symbols of a one-line diagram. The diagram, its legend and the palette all draw these. */
public record Symbols(Surface surface) {
  static final double HALO = 15;
  private static final double R = Symbol.RADIUS;

  public void bar(Vec start, Vec end, int colour, boolean hollow) {
    Vec half = start.towards(end).perpendicular().times(Figure.Bar.THICKNESS / 2 - 0.5);
    List<Vec> corners =
        List.of(start.plus(half), end.plus(half), end.minus(half), start.minus(half));
    surface.polygon(corners, hollow ? Colours.PAPER : colour, new Pen(colour, 1, hollow));
  }

  /** Draws a generator, load or shunt that is fed along a direction. */
  public void equipment(EClass kind, Vec centre, Vec direction, Pen pen) {
    Vec side = direction.perpendicular();
    if (kind == Literals.GENERATOR) {
      surface.disc(centre, R, Colours.PAPER);
      surface.ring(centre, R, pen);
      List<Vec> wave =
          IntStream.rangeClosed(-6, 6)
              .mapToObj(i -> centre.plus(new Vec(i, 3.2 * Math.sin(i * Math.PI / 6))))
              .toList();
      surface.line(wave, Pen.solid(pen.colour(), pen.width()));
    } else if (kind == Literals.LOAD) {
      Vec base = centre.plus(direction, -5);
      surface.polygon(
          List.of(base.plus(side, 7), base.plus(side, -7), centre.plus(direction, 9)),
          pen.dashed() ? Colours.PAPER : pen.colour(),
          pen);
    } else {
      stroke(centre.plus(direction, -R), side, 8, pen);
      stroke(centre.plus(direction, -6), side, 8, pen);
      surface.line(List.of(centre.plus(direction, -6), centre.plus(direction, 2)), pen);
      earth(centre, direction, pen);
    }
  }

  /** A shunt that absorbs reactive power: a coil to earth. */
  public void reactor(Vec centre, Vec direction, Pen pen) {
    Vec side = direction.perpendicular();
    surface.line(
        IntStream.rangeClosed(0, 18)
            .mapToObj(
                i ->
                    centre
                        .plus(direction, -R + i * (R + 2) / 18)
                        .plus(side, 5 * Math.abs(Math.sin(i * Math.PI / 6))))
            .toList(),
        pen);
    earth(centre, direction, pen);
  }

  private void earth(Vec centre, Vec direction, Pen pen) {
    for (int i = 0; i < 3; i++) {
      stroke(centre.plus(direction, 2 + 3.5 * i), direction.perpendicular(), 7 - 2.5 * i, pen);
    }
  }

  public void transformer(Vec centre, Vec direction, Pen from, Pen to) {
    Vec first = centre.plus(direction, -5);
    Vec second = centre.plus(direction, 5);
    surface.disc(first, 8.5, Colours.PAPER);
    surface.disc(second, 8.5, Colours.PAPER);
    surface.ring(first, 8.5, from);
    surface.ring(second, 8.5, to);
  }

  /** Three circles: one above, one left and one right. */
  public void threeWindings(Vec centre, List<Pen> pens) {
    List<Vec> middles =
        Stream.of(new Vec(0, -8), new Vec(-6, 2), new Vec(6, 2)).map(centre::plus).toList();
    middles.forEach(middle -> surface.disc(middle, 8.5, Colours.PAPER));
    IntStream.range(0, 3).forEach(k -> surface.ring(middles.get(k), 8.5, pens.get(k)));
  }

  /** A point that reports a status, a tap or a number of sections: a letter in a hexagon. */
  public void point(Vec centre, IndicationType type, boolean used, double scale) {
    int ink = used ? Colours.QUIET : Colours.FAINT;
    surface.polygon(
        IntStream.range(0, 6)
            .mapToObj(
                i ->
                    centre.plus(
                        new Vec(Math.cos(i * Math.PI / 3), Math.sin(i * Math.PI / 3)),
                        (Figure.Tag.RADIUS + 1) * scale))
            .toList(),
        Colours.PAPER,
        new Pen(ink, 1, !used));
    surface.text(
        type == IndicationType.SECTIONS ? "N" : type.name().substring(0, 1),
        centre,
        8.5 * scale,
        ink,
        true);
  }

  /** A breaker: filled if it is closed, and hollow if it is open. */
  public void breaker(Vec centre, Vec direction, int colour, boolean closed) {
    Vec ahead = direction.times(5.5);
    Vec side = ahead.perpendicular();
    List<Vec> corners =
        List.of(
            centre.plus(ahead).plus(side),
            centre.plus(ahead).minus(side),
            centre.minus(ahead).minus(side),
            centre.minus(ahead).plus(side));
    surface.polygon(corners, closed ? colour : Colours.PAPER, Pen.solid(colour, 1.5));
  }

  /** An open arrowhead, which cannot be taken for a load. */
  public void arrow(Vec at, Vec direction, int colour, double scale) {
    Vec back = at.plus(direction, -5 * scale);
    Vec side = direction.perpendicular().times(4.5 * scale);
    surface.polygon(
        List.of(
            at.plus(direction, 6 * scale),
            back.plus(side),
            at.plus(direction, -2 * scale),
            back.minus(side)),
        colour,
        Pen.solid(colour, 0.5));
  }

  /** A pie whose filled part is the loading. */
  public void gauge(Vec centre, double percent, int colour) {
    surface.disc(centre, 6.5, Colours.PAPER);
    List<Vec> slice = new ArrayList<>(List.of(centre));
    for (int i = 0; i <= 16; i++) {
      double angle = Math.min(1, percent / 100) * i * Math.PI / 8;
      slice.add(centre.plus(new Vec(Math.sin(angle), -Math.cos(angle)), 6.5));
    }
    surface.polygon(slice, colour, Pen.solid(colour, 0.5));
    surface.ring(centre, 6.5, Pen.solid(colour, 1));
  }

  /** Each mark has its own shape: a circle, a diamond, a square and a dashed circle. */
  public void meter(Vec centre, String letter, Mark mark, double scale) {
    double radius = Dial.RADIUS * scale;
    int ink = Colours.INK;
    switch (mark) {
      case BAD -> {
        double reach = 1.6 * radius;
        List<Vec> diamond =
            List.of(
                centre.plus(Vec.RIGHT, reach),
                centre.plus(Vec.DOWN, reach),
                centre.plus(Vec.RIGHT, -reach),
                centre.plus(Vec.DOWN, -reach));
        surface.polygon(diamond, Colours.BAD, Pen.solid(Colours.PAPER, scale));
        ink = Colours.PAPER;
      }
      case CRITICAL ->
          surface.polygon(
              Box.around(centre, 1.9 * radius, 1.9 * radius).corners(),
              Colours.CAUTION_FILL,
              Pen.solid(Colours.CAUTION, 1.2));
      case GOOD, UNUSED -> {
        ink = mark == Mark.GOOD ? Colours.QUIET : Colours.FAINT;
        surface.disc(centre, radius, Colours.PAPER);
        surface.ring(centre, radius, new Pen(ink, 1, mark == Mark.UNUSED));
      }
    }
    surface.text(letter, centre, (letter.length() > 1 ? 7.5 : 9.5) * scale, ink, true);
  }

  public void suggestion(Vec centre, double scale) {
    surface.disc(centre, Dial.RADIUS * scale, Colours.SUGGESTED);
    Pen pen = Pen.solid(Colours.PAPER, 2 * scale);
    stroke(centre, Vec.RIGHT, 4.5 * scale, pen);
    stroke(centre, Vec.DOWN, 4.5 * scale, pen);
  }

  /** The hatching of an unobservable area. */
  public void hatch(Box area) {
    surface.polygon(area.corners(), Colours.UNSEEN_FILL, new Pen(Colours.CAUTION, 1, true));
    for (double x = area.left() - area.height(); x < area.right(); x += 9) {
      List<Vec> piece =
          area.clip(new Vec(x, area.bottom()), new Vec(x + area.height(), area.top()));
      if (!piece.isEmpty()) {
        surface.line(piece, Pen.solid(0xE0B95C, 0.8));
      }
    }
  }

  /** Goes behind an element that is not as on record. A correction's is dashed. */
  public void halo(Vec centre, boolean corrected, double scale) {
    surface.disc(centre, HALO * scale, corrected ? Colours.CAUTION_FILL : Colours.CHANGED_FILL);
    surface.ring(
        centre,
        HALO * scale,
        new Pen(corrected ? Colours.CAUTION : Colours.CHANGED, scale, corrected));
  }

  /** The sign of an element that has a problem. */
  public void alert(Vec centre, double scale) {
    List<Vec> corners =
        Stream.of(new Vec(0, -8), new Vec(8, 6), new Vec(-8, 6))
            .map(corner -> centre.plus(corner, scale))
            .toList();
    surface.polygon(corners, Colours.BAD, Pen.solid(Colours.PAPER, scale));
    surface.text("!", centre.plus(Vec.DOWN, scale), 9 * scale, Colours.PAPER, true);
  }

  public static String letter(MeterType type) {
    return switch (type) {
      case VA -> "θ";
      case IA -> "Iθ";
      case V, P, Q, I -> type.name();
    };
  }

  private void stroke(Vec middle, Vec direction, double reach, Pen pen) {
    surface.line(List.of(middle.plus(direction, -reach), middle.plus(direction, reach)), pen);
  }
}
