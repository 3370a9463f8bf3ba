package org.truebus.format.psse.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.truebus.io.text.Losses;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Equipment;
import org.truebus.model.Network;
import org.truebus.model.ThreeWindingTransformer;
import org.truebus.model.Transformer;
import org.truebus.model.support.Elements;
import org.truebus.model.support.TapRange;

/** Writes transformers in per unit of the system's base, with their tap control switched off. */
final class TransformerWriter {
  static final String RENAMED = "a branch is known by its buses and circuit; renamed";

  private final Network network;
  private final RawLines lines;
  private final Map<Bus, Integer> numbers;
  private final Losses losses;
  private final Map<Transformer, ThreeWindingTransformer> groupOfLeg = new HashMap<>();

  TransformerWriter(
      Network network,
      List<ThreeWindingTransformer> groups,
      RawLines lines,
      Map<Bus, Integer> numbers,
      Losses losses) {
    this.network = network;
    this.lines = lines;
    this.numbers = numbers;
    this.losses = losses;
    groups.forEach(group -> legs(group).forEach(leg -> groupOfLeg.put(leg, group)));
  }

  /** The groups that one record can hold. The legs of the others are written one by one. */
  static List<ThreeWindingTransformer> writable(Network network) {
    Map<Bus, Long> connections =
        Stream.concat(
                network.getBranches().stream()
                    .flatMap(branch -> Stream.of(branch.getFrom(), branch.getTo())),
                Stream.<List<? extends Equipment>>of(
                        network.getLoads(), network.getGenerators(), network.getShunts())
                    .flatMap(List::stream)
                    .map(Equipment::getBus))
            .collect(Collectors.groupingBy(bus -> bus, Collectors.counting()));
    return network.getThreeWindingTransformers().stream()
        .filter(group -> connections.get(group.getFirst().getTo()) == 3 && isPlainStar(legs(group)))
        .toList();
  }

  private static boolean isPlainStar(List<Transformer> legs) {
    Transformer first = legs.get(0);
    return legs.stream()
            .allMatch(
                leg ->
                    leg.getTo().equals(first.getTo())
                        && !hasShuntAtTo(leg)
                        && (leg.equals(first)
                            || leg.getGFrom() == 0
                                && leg.getBFrom() == 0
                                && leg.getG() == 0
                                && leg.getB() == 0))
        && legs.stream().map(Branch::getFrom).distinct().count() == 3
        && legs.stream().filter(Branch::isFromClosed).count() != 1
        && (first.getTo().isInService() || legs.stream().noneMatch(Branch::isFromClosed));
  }

  private static boolean hasShuntAtTo(Transformer leg) {
    return leg.getGTo() + leg.getG() / 2 != 0 || leg.getBTo() + leg.getB() / 2 != 0;
  }

  private static List<Transformer> legs(ThreeWindingTransformer group) {
    return List.of(group.getFirst(), group.getSecond(), group.getThird());
  }

  /** Writes a transformer, or with its first leg a whole group, and adds what it holds to a set. */
  void write(Transformer transformer, Identifiers circuits, Set<Element> held) {
    ThreeWindingTransformer group = groupOfLeg.get(transformer);
    if (group == null) {
      writeTwoWindings(transformer, circuits);
    } else if (held.add(group)) {
      writeThreeWindings(group, circuits);
    }
    if (hasLadder(transformer)) {
      held.add(transformer);
    }
  }

  private void writeTwoWindings(Transformer transformer, Identifiers circuits) {
    int from = numbers.get(transformer.getFrom());
    int to = numbers.get(transformer.getTo());
    String circuit = circuits.next(transformer.getCircuit(), from, to);
    if (!transformer.getId().equals(from + "_" + to + "_" + circuit)) {
      losses.add(RENAMED, transformer);
    }
    writeHead(
        List.of(from, to, 0, circuit),
        transformer,
        transformer,
        transformer.isFromClosed() ? 1 : 0);
    lines.add(Section.TRANSFORMER, transformer.getR(), transformer.getX(), network.getBaseMva());
    writeWinding(transformer);
    lines.add(Section.TRANSFORMER, 1, 0);
    if (hasShuntAtTo(transformer)) {
      losses.add(
          "the shunt at its second winding moves to the bus, changing its flow", transformer);
      double g = network.getBaseMva() * (transformer.getGTo() + transformer.getG() / 2);
      double b = network.getBaseMva() * (transformer.getBTo() + transformer.getB() / 2);
      Elements.addShunt(network, "of-" + transformer.getId(), transformer.getTo(), g, b)
          .setInService(transformer.isToClosed() && transformer.getFrom().isInService());
    }
  }

  private void writeThreeWindings(ThreeWindingTransformer group, Identifiers circuits) {
    List<Transformer> legs = legs(group);
    Integer[] buses = legs.stream().map(leg -> numbers.get(leg.getFrom())).toArray(Integer[]::new);
    String circuit = circuits.next(group.getFirst().getCircuit(), buses);
    if (!group.getId().equals(buses[0] + "_" + buses[1] + "_" + buses[2] + "_" + circuit)) {
      losses.add(RENAMED, group);
    }
    List<Boolean> closed = legs.stream().map(Branch::isFromClosed).toList();
    int status =
        closed.contains(true)
            ? closed.contains(false) ? Transformers.OPENED_BY.get(closed.indexOf(false)) : 1
            : 0;
    writeHead(List.of(List.of(buses), circuit), group, group.getFirst(), status);
    List<Double> pairs = new ArrayList<>();
    for (int k = 0; k < 3; k++) {
      Transformer next = legs.get((k + 1) % 3);
      pairs.addAll(
          List.of(
              legs.get(k).getR() + next.getR(),
              legs.get(k).getX() + next.getX(),
              network.getBaseMva()));
    }
    Bus star = group.getFirst().getTo();
    lines.add(Section.TRANSFORMER, pairs, star.getVm(), star.getVa());
    legs.forEach(this::writeWinding);
  }

  /** The magnetizing admittance is all that bus I sees of the first winding's shunts. */
  private void writeHead(List<Object> key, Element named, Transformer first, int status) {
    double square = first.getRatio() * first.getRatio();
    List<Double> magnetizing =
        List.of(
            first.getGFrom() + first.getG() / 2 / square,
            first.getBFrom() + first.getB() / 2 / square);
    lines.add(
        Section.TRANSFORMER,
        key,
        List.of(1, 1, 1),
        magnetizing,
        2,
        lines.name(named, lines.is35() ? 40 : 12),
        status,
        RawWriter.OWNERS,
        "",
        lines.since35(0));
  }

  /** Whether its steps are equal, and change only the ratio or only the shift. */
  private static boolean hasLadder(Transformer transformer) {
    return TapRange.of(transformer).isPresent()
        && transformer.getTapTable().isEmpty()
        && (transformer.getTapStep() == 0 || transformer.getShiftStep() == 0);
  }

  private void writeWinding(Transformer winding) {
    int control = 0;
    List<Object> range = List.of(1.1, 0.9, 1.1, 0.9, 33);
    if (hasLadder(winding)) {
      TapRange steps = TapRange.of(winding).orElseThrow();
      boolean shifts = winding.getTapStep() == 0;
      double first =
          shifts
              ? TapRange.shiftAt(winding, steps.lowest())
              : TapRange.ratioAt(winding, steps.lowest());
      double last =
          shifts
              ? TapRange.shiftAt(winding, steps.highest())
              : TapRange.ratioAt(winding, steps.highest());
      // A negative code keeps the range, and leaves the tap where it is.
      control = shifts ? -3 : -1;
      range = List.of(Math.max(first, last), Math.min(first, last), 1.1, 0.9, steps.size());
      double stepsToNeutral =
          Math.rint(((shifts ? 0 : 1) - first) / (last - first) * (steps.size() - 1));
      if (last < first
          || Math.max(0, Math.min(steps.size() - 1, stepsToNeutral)) != -steps.lowest()) {
        losses.add(
            "RAW has no tap positions, so they will count upwards from 0 at the neutral step",
            winding);
      }
    }
    lines.add(
        Section.TRANSFORMER,
        winding.getRatio(),
        0,
        winding.getShift(),
        lines.ratings(winding),
        control,
        0,
        lines.since35(0),
        range,
        List.of(0, 0, 0, 0));
  }
}
