package org.truebus.format.cgmes.internal.read;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.truebus.format.cgmes.internal.rdf.Model;
import org.truebus.format.cgmes.internal.rdf.Resource;
import org.truebus.io.InputException;
import org.truebus.io.importer.Windings;
import org.truebus.model.Bus;
import org.truebus.model.NetworkFactory;
import org.truebus.model.TapStep;
import org.truebus.model.Transformer;
import org.truebus.model.support.Elements;
import org.truebus.model.support.TapRange;

/** Reads transformers. One of three windings becomes three legs around a star point. */
final class Transformers {
  private static final double STRAIGHT = 1e-12;

  private final Conversion conversion;
  private final Model model;
  private final Nodes nodes;

  Transformers(Conversion conversion) {
    this.conversion = conversion;
    model = conversion.model();
    nodes = conversion.nodes();
  }

  void read() throws InputException {
    model.each(model.all("PowerTransformerEnd"), end -> end.link("PowerTransformer"));
    model.each(model.all(TapChanger.KINDS.toArray(String[]::new)), it -> it.link("TransformerEnd"));
    model.each(model.all("PowerTransformer"), this::add);
  }

  private void add(Resource object) {
    List<Resource> ends =
        model.referring("PowerTransformerEnd", "PowerTransformer", object).stream()
            .sorted(Comparator.comparingDouble(end -> end.number("endNumber", 0)))
            .toList();
    switch (ends.size()) {
      case 2 -> addTwoWindings(object, ends.get(0), ends.get(1));
      case 3 -> addThreeWindings(object, ends);
      default -> throw object.fault("it has " + ends.size() + " ends; give it 2 or 3");
    }
  }

  private void addTwoWindings(Resource object, Resource first, Resource second) {
    Resource from = first.link("Terminal");
    Resource to = second.link("Terminal");
    Transformer unit =
        Elements.addTransformer(
            conversion.network(), object.id(), nodes.bus(from), conversion.farEnd(from, to));
    conversion.attach(unit, from, to);
    setParameters(unit, List.of(first, second), rated(second));
  }

  private void addThreeWindings(Resource object, List<Resource> ends) {
    Resource first = ends.get(0);
    Bus star =
        conversion.addInnerBus(
            object.id(), first.positive("ratedU"), nodes.bus(first.link("Terminal")));
    star.setName(object.name());
    List<Transformer> legs = new ArrayList<>();
    for (Resource end : ends) {
      Resource terminal = end.link("Terminal");
      Transformer leg =
          Elements.addTransformer(conversion.network(), end.id(), nodes.bus(terminal), star);
      legs.add(leg);
      leg.setName((object.name() + " " + legs.size()).strip());
      leg.setFromClosed(nodes.isConnected(terminal));
      conversion.attachments().put(terminal, new Conversion.Attachment(leg, true));
      setParameters(leg, List.of(end), 1);
    }
    Elements.addThreeWindings(conversion.network(), object.id(), legs).setName(object.name());
    solveStar(star, legs);
  }

  /** SV has no star point, but its voltage follows from those of the windings. */
  private void solveStar(Bus star, List<Transformer> legs) {
    Complex current = Complex.ZERO;
    Complex admittance = Complex.ZERO;
    for (Transformer leg : legs) {
      Bus bus = leg.getFrom();
      if (leg.isFromClosed() && nodes.isSolved(bus) && leg.getRatio() > 0) {
        Complex y = new Complex(leg.getR(), leg.getX()).reciprocal();
        double angle = Math.toRadians(bus.getVa() - leg.getShift());
        current =
            current.add(
                y.multiply(ComplexUtils.polar2Complex(bus.getVm() / leg.getRatio(), angle)));
        admittance = admittance.add(y);
      }
    }
    Complex voltage = current.divide(admittance);
    if (Double.isFinite(voltage.abs())) {
      star.setVm(voltage.abs());
      star.setVa(Math.toDegrees(voltage.getArgument()));
    }
  }

  /** The rated voltage of a winding, in per unit of its bus. */
  private double rated(Resource end) {
    return end.positive("ratedU") / nodes.kv(end.link("Terminal"));
  }

  /** An impedance of a winding, in per unit of its rated voltage. */
  private static double impedance(Resource end, String key) {
    return end.number(key, 0) / ohms(end);
  }

  private static double ohms(Resource end) {
    return Math.pow(end.positive("ratedU"), 2) / Conversion.BASE_MVA;
  }

  /**
   * The taps lie at the terminals, and each winding's admittance between its tap and the impedance.
   *
   * @param far the rated voltage at the to end, in per unit
   */
  private void setParameters(Transformer unit, List<Resource> ends, double far) {
    double r = ends.stream().mapToDouble(end -> impedance(end, "r")).sum();
    double x = ends.stream().mapToDouble(end -> impedance(end, "x")).sum();
    List<TapChanger> changers = changers(ends, x);
    Tap fixed = Tap.of(rated(ends.get(0)), 0, 1).and(Tap.of(far, 0, 1).moved());
    for (TapChanger other : changers.stream().skip(1).toList()) {
      fixed = fixed.and(other.at(other.position()));
    }
    Tap present =
        changers.isEmpty() ? fixed : fixed.and(changers.get(0).at(changers.get(0).position()));
    unit.setRatio(present.ratio());
    unit.setShift(present.angle());
    unit.setR(r * present.r());
    unit.setX(x * present.x());
    Windings.keepApart(unit);
    Resource first = ends.get(0);
    double outside = ohms(first) / Math.pow(present.ratio(), 2);
    unit.setGFrom(first.number("g", 0) * outside * present.g());
    unit.setBFrom(first.number("b", 0) * outside * present.b());
    if (ends.size() == 2) {
      Resource second = ends.get(1);
      unit.setGTo(second.number("g", 0) * ohms(second) * present.g());
      unit.setBTo(second.number("b", 0) * ohms(second) * present.b());
    }
    if (!changers.isEmpty()) {
      setSteps(unit, changers.get(0), fixed);
    }
  }

  private List<TapChanger> changers(List<Resource> ends, double x) {
    List<TapChanger> changers = new ArrayList<>();
    for (String kind : TapChanger.KINDS) {
      for (Resource end : ends) {
        for (Resource changer : model.referring(kind, "TransformerEnd", end)) {
          changers.add(new TapChanger(conversion, changer, end != ends.get(0), x * ohms(end)));
        }
      }
    }
    changers.stream()
        .skip(1)
        .forEach(
            it ->
                conversion.note(
                    "a transformer's second tap changer stays at its position", it.object()));
    return changers;
  }

  private void setSteps(Transformer unit, TapChanger changer, Tap fixed) {
    conversion.tapChangers().put(unit, changer.object());
    unit.setTapPosition((int) Math.round(changer.position()));
    unit.setTapOffset(changer.position() - unit.getTapPosition());
    TapRange range = changer.range();
    if (!range.isStepped()) {
      return;
    }
    unit.setTapMin(range.lowest());
    unit.setTapMax(range.highest());
    List<Tap> taps =
        IntStream.rangeClosed(range.lowest(), range.highest()).mapToObj(changer::at).toList();
    if (taps.stream()
        .anyMatch(
            tap -> tap.ratio() <= 0 || !(Math.abs(tap.r() * tap.x() * tap.g() * tap.b()) > 0))) {
      conversion.note(
          "some of its steps are impossible, so it stays at its position", changer.object());
    } else if (isLinear(taps)) {
      unit.setTapStep(fixed.ratio() * (taps.get(1).ratio() - taps.get(0).ratio()));
      unit.setShiftStep(taps.get(1).angle() - taps.get(0).angle());
    } else {
      taps.forEach(tap -> addStep(unit, fixed.and(tap)));
    }
  }

  private static boolean isLinear(List<Tap> taps) {
    for (int k = 0; k < taps.size(); k++) {
      Tap tap = taps.get(k);
      Tap line = taps.get(0).towards(taps.get(1), k);
      double bend = Math.abs(tap.ratio() - line.ratio()) + Math.abs(tap.angle() - line.angle());
      if (bend > STRAIGHT || tap.r() != 1 || tap.x() != 1 || tap.g() != 1 || tap.b() != 1) {
        return false;
      }
    }
    return true;
  }

  private static void addStep(Transformer unit, Tap tap) {
    TapStep step = NetworkFactory.eINSTANCE.createTapStep();
    step.setPosition(unit.getTapMin() + unit.getTapTable().size());
    step.setRatio(tap.ratio());
    step.setShift(tap.angle());
    step.setRScale(tap.r());
    step.setXScale(tap.x());
    step.setGScale(tap.g());
    step.setBScale(tap.b());
    unit.getTapTable().add(step);
  }
}
