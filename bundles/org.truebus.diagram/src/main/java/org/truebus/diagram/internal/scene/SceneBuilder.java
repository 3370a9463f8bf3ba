package org.truebus.diagram.internal.scene;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.truebus.diagram.internal.scene.Busbar.Tap;
import org.truebus.diagram.internal.scene.Figure.Bar;
import org.truebus.diagram.internal.scene.Figure.Breaker;
import org.truebus.diagram.internal.scene.Figure.Dial;
import org.truebus.diagram.internal.scene.Figure.Symbol;
import org.truebus.diagram.internal.scene.Figure.Wire;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Equipment;
import org.truebus.model.Generator;
import org.truebus.model.Meter;
import org.truebus.model.Network;
import org.truebus.model.Switch;
import org.truebus.model.edit.internal.Parts;
import org.truebus.model.edit.internal.TransformerData;

/** Works out every figure from the positions of the buses and the bends of the branches. */
final class SceneBuilder {
  private static final double DIAL_PITCH = 2 * Dial.RADIUS + 1;
  private static final double DROP = 34;
  private static final double PARALLEL_GAP = 18;

  private final Map<Bus, Busbar> bars = new LinkedHashMap<>();
  private final Map<Element, List<Meter>> meters = new IdentityHashMap<>();
  private final Map<Set<Bus>, Integer> circuits = new HashMap<>();
  private final List<Figure> figures = new ArrayList<>();
  private final List<Figure> dials = new ArrayList<>();
  private boolean planned;

  /** The figures in the order of painting. Elements with a loose end have none. */
  List<Figure> build(Network network, List<Meter> suggested) {
    network.getBuses().forEach(bus -> bars.put(bus, new Busbar(bus)));
    network
        .getThreeWindingTransformers()
        .forEach(
            group -> TransformerData.star(group).map(bars::get).ifPresent(bar -> bar.hub = true));
    Stream.concat(network.getMeters().stream(), suggested.stream())
        .filter(meter -> bars.containsKey(meter.getBus()))
        .forEach(
            meter -> meters.computeIfAbsent(host(meter), key -> new ArrayList<>(4)).add(meter));
    // Everything asks for its taps first, and takes shape once the bars have placed them all.
    List<Supplier<Figure>> pending = new ArrayList<>();
    for (Branch branch : network.getBranches()) {
      if (bars.containsKey(branch.getFrom()) && bars.containsKey(branch.getTo())) {
        pending.add(connect(branch));
      }
    }
    Parts.equipment(network)
        .filter(item -> bars.containsKey(item.getBus()))
        .forEach(item -> pending.add(hang(item)));
    bars.values().forEach(Busbar::arrange);
    pending.forEach(figure -> figures.add(figure.get()));
    bars.values().forEach(bar -> addBar(bar.bus, bar.start(), bar.end(), bar.along));
    figures.addAll(Tags.beside(figures, network.getIndications()));
    figures.addAll(dials);
    return figures;
  }

  /** The figures of a plan, which ignore the stored drawing. */
  List<Figure> build(Network network, List<Meter> suggested, Plan plan) {
    planned = true;
    Stream.concat(network.getMeters().stream(), suggested.stream())
        .forEach(
            meter -> meters.computeIfAbsent(host(meter), key -> new ArrayList<>(4)).add(meter));
    plan.bare().forEach(meters::remove);
    plan.wires()
        .forEach(
            (branch, route) ->
                figures.add(
                    wire(
                        branch,
                        route,
                        isHub(plan, branch.getFrom()),
                        isHub(plan, branch.getTo()))));
    plan.drops().forEach((item, drop) -> figures.add(symbol(item, drop.start(), drop.end())));
    plan.bars().forEach((bus, bar) -> addBar(bus, bar.start(), bar.end(), Vec.RIGHT));
    figures.addAll(Tags.beside(figures, network.getIndications()));
    figures.addAll(dials);
    return figures;
  }

  private static boolean isHub(Plan plan, Bus bus) {
    return plan.bars().containsKey(bus) && plan.bars().get(bus).length() == 0;
  }

  private static Element host(Meter meter) {
    Branch branch = meter.getBranch();
    boolean onBranch =
        branch != null && (branch.getFrom() == meter.getBus() || branch.getTo() == meter.getBus());
    Equipment item = meter.getEquipment();
    return onBranch
        ? branch
        : item != null && item.getBus() == meter.getBus() ? item : meter.getBus();
  }

  private Supplier<Figure> connect(Branch branch) {
    Busbar from = bars.get(branch.getFrom());
    Busbar to = bars.get(branch.getTo());
    List<Vec> bends = branch.getBendPoints().stream().map(Vec::of).toList();
    if (!bends.isEmpty()) {
      Tap start = from.tap(bends.get(0), true);
      Tap end = to.tap(bends.get(bends.size() - 1), true);
      return () -> wire(branch, start, end, bends, 0);
    }
    Tap start = from.tap(to.centre, to.hub);
    Tap end = to.tap(from.centre, from.hub);
    int circuit = circuits.merge(new HashSet<>(List.of(from.bus, to.bus)), 1, Integer::sum) - 1;
    if (circuit > 0 && start.side == end.side && from.along == to.along) {
      // Side by side, parallel branches nest like the letter U.
      start.wish *= 1 - 1e-6 * circuit;
      end.wish *= 1 - 1e-6 * circuit;
    }
    return () -> wire(branch, start, end, bends, circuit);
  }

  private Wire wire(Branch branch, Tap start, Tap end, List<Vec> bends, int circuit) {
    Busbar from = bars.get(branch.getFrom());
    Busbar to = bars.get(branch.getTo());
    List<Meter> near = metersAt(branch, from.bus);
    List<Meter> far = from == to ? List.of() : metersAt(branch, to.bus);
    double startStub = stub(near.size());
    double endStub = stub(far.size());
    if (start.side == end.side && from.along == to.along) {
      startStub =
          Math.max(DROP + 2 * Symbol.RADIUS, Math.max(startStub, endStub)) + circuit * PARALLEL_GAP;
      endStub = startStub;
    } else if (circuit > 0) {
      // On a slant, equal stubs would squeeze parallel branches together.
      double slant =
          Math.signum(to.centre.minus(from.centre).dot(from.along)) * circuit * PARALLEL_GAP / 2;
      startStub = Math.max(DIAL_PITCH / 2, startStub - slant);
      endStub = Math.max(DIAL_PITCH / 2, endStub + slant);
    }
    List<Vec> points = new ArrayList<>(List.of(from.at(start)));
    if (!start.fixed) {
      points.add(from.out(start, startStub));
    }
    points.addAll(bends);
    if (!end.fixed) {
      points.add(to.out(end, endStub));
    }
    points.add(to.at(end));
    if (from.hub != to.hub) {
      // A leg turns once more, to reach the middle of the symbol at a right angle.
      int at = from.hub ? 1 : points.size() - 1;
      Vec last = points.get(from.hub ? at : at - 1);
      Vec across = (from.hub ? to : from).across;
      points.add(at, last.plus(across, (from.hub ? from : to).centre.minus(last).dot(across)));
    }
    return wire(branch, Route.through(points), from.hub, to.hub);
  }

  private Wire wire(Branch branch, Route route, boolean fromHub, boolean toHub) {
    List<Meter> near = metersAt(branch, branch.getFrom());
    List<Meter> far =
        branch.getFrom() == branch.getTo() ? List.of() : metersAt(branch, branch.getTo());
    double length = route.length();
    for (int i = 0; i < near.size(); i++) {
      Vec place = route.at((i + 1) * DIAL_PITCH).at();
      addDial(near.get(i), place, place);
    }
    for (int i = 0; i < far.size(); i++) {
      Vec place = route.at(length - (i + 1) * DIAL_PITCH).at();
      addDial(far.get(i), place, place);
    }
    double middle =
        route.roomiest((near.size() + 0.5) * DIAL_PITCH, length - (far.size() + 0.5) * DIAL_PITCH);
    List<Breaker> breakers = new ArrayList<>(2);
    if (branch instanceof Switch) {
      breakers.add(new Breaker(route.at(middle), true, true));
    }
    if (!(branch instanceof Switch) && !fromHub) {
      breakers.add(new Breaker(route.at(setBack(near.size(), middle)), true, false));
    }
    if (!(branch instanceof Switch) && !toHub) {
      breakers.add(
          new Breaker(route.at(length - setBack(far.size(), length - middle)), false, true));
    }
    return new Wire(branch, route, middle, route.bounds().grown(Symbol.RADIUS), breakers);
  }

  /** How far a breaker is from its busbar: past the meters, but short of the branch's symbol. */
  private static double setBack(int meterCount, double room) {
    return Math.max(
        meterCount * DIAL_PITCH + Dial.RADIUS,
        Math.min((meterCount + 1) * DIAL_PITCH - 1, room - DIAL_PITCH));
  }

  private static double stub(int meterCount) {
    return (Math.max(1, meterCount) + 0.75) * DIAL_PITCH;
  }

  private List<Meter> metersAt(Branch branch, Bus bus) {
    return meters.getOrDefault(branch, List.of()).stream()
        .filter(meter -> meter.getBus() == bus)
        .toList();
  }

  private Supplier<Figure> hang(Equipment item) {
    Busbar bar = bars.get(item.getBus());
    if (item.getOffset() == null) {
      Tap tap = bar.tap(item instanceof Generator ? -1 : 1);
      return () -> symbol(item, bar.at(tap), bar.out(tap, DROP));
    }
    Vec centre = bar.centre.plus(Vec.of(item.getOffset()));
    if (bar.faces(centre)) {
      bar.tap(centre, true);
    }
    return () -> symbol(item, centre.nearestOn(bar.start(), bar.end()), centre);
  }

  private Symbol symbol(Equipment item, Vec anchor, Vec centre) {
    Vec outwards = anchor.towards(centre);
    Vec edge = centre.plus(outwards, Symbol.RADIUS);
    for (Meter meter : meters.getOrDefault(item, List.of())) {
      addDial(meter, edge, edge.plus(outwards, Dial.RADIUS + 2));
      edge = edge.plus(outwards, DIAL_PITCH + 1);
    }
    return new Symbol(item, anchor, centre, Box.spanning(anchor, centre).grown(Symbol.RADIUS));
  }

  private void addBar(Bus bus, Vec start, Vec end, Vec along) {
    figures.add(
        new Bar(
            bus,
            start,
            end,
            Box.spanning(start, end)
                .grown(start.equals(end) ? Bar.HUB_RADIUS : Bar.THICKNESS / 2)));
    Vec anchor = end;
    for (Meter meter : meters.getOrDefault(bus, List.of())) {
      if (planned || meter.getOffset() == null) {
        Vec place = anchor.plus(along, anchor.equals(end) ? DIAL_PITCH : Dial.RADIUS + 1);
        addDial(meter, anchor, place);
        anchor = place.plus(along, Dial.RADIUS);
      } else {
        addDial(meter, end, end);
      }
    }
  }

  private void addDial(Meter meter, Vec anchor, Vec usual) {
    Vec centre =
        planned || meter.getOffset() == null
            ? usual
            : bars.get(meter.getBus()).centre.plus(Vec.of(meter.getOffset()));
    dials.add(new Dial(meter, anchor, centre, Box.spanning(anchor, centre).grown(Dial.RADIUS)));
  }
}
