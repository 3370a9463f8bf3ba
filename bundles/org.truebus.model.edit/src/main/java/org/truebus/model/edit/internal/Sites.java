package org.truebus.model.edit.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Network;
import org.truebus.model.NetworkFactory;
import org.truebus.model.NetworkPackage.Literals;
import org.truebus.model.Substation;
import org.truebus.model.VoltageLevel;

/** Puts buses into substations. Each substation has a voltage level for each of its voltages. */
final class Sites {
  private Sites() {}

  static Optional<Substation> of(Bus bus) {
    return Optional.ofNullable(bus.getVoltageLevel()).map(VoltageLevel::getSubstation);
  }

  /** Moves buses to the substation of a name, which is made if need be; to none, if it is empty. */
  static void assign(Edit edit, List<Bus> buses, String name) {
    Optional<Substation> site =
        edit.network().getSubstations().stream()
            .filter(each -> Parts.caption(each).equalsIgnoreCase(name))
            .findFirst();
    if (site.isEmpty() && !name.isEmpty()) {
      Substation fresh = new Ids(edit.network()).name(NetworkFactory.eINSTANCE.createSubstation());
      fresh.setName(name);
      edit.add(List.of(fresh));
      site = Optional.of(fresh);
    }
    Optional<Substation> chosen = site;
    move(edit, buses, bus -> chosen);
  }

  /** Moves buses to the levels of their own substations that suit their voltages. */
  static void regroup(Edit edit, List<Bus> buses) {
    move(edit, buses.stream().filter(bus -> of(bus).isPresent()).toList(), Sites::of);
  }

  private static void move(Edit edit, List<Bus> buses, Function<Bus, Optional<Substation>> sites) {
    Network network = edit.network();
    Ids ids = new Ids(network);
    List<VoltageLevel> levels = new ArrayList<>(network.getVoltageLevels());
    int known = levels.size();
    Set<VoltageLevel> left = new HashSet<>();
    Map<Bus, Optional<VoltageLevel>> moves = new HashMap<>();
    for (Bus bus : buses) {
      Optional.ofNullable(bus.getVoltageLevel()).ifPresent(left::add);
      moves.put(bus, sites.apply(bus).map(site -> level(site, bus.getBaseKv(), levels, ids)));
    }
    network
        .getBuses()
        .forEach(
            bus ->
                moves
                    .getOrDefault(bus, Optional.ofNullable(bus.getVoltageLevel()))
                    .ifPresent(left::remove));
    // What the last bus has left goes too, or every slip of the keys would leave a substation
    // behind.
    Set<Element> empty = new HashSet<>(left);
    left.stream()
        .map(VoltageLevel::getSubstation)
        .filter(Objects::nonNull)
        .filter(
            site ->
                levels.stream()
                    .noneMatch(level -> level.getSubstation() == site && !left.contains(level)))
        .forEach(empty::add);
    if (!empty.isEmpty()) {
      edit.delete(empty);
    }
    edit.add(levels.subList(known, levels.size()));
    moves.forEach(
        (bus, level) ->
            level.ifPresentOrElse(
                it -> edit.set(bus, Literals.BUS__VOLTAGE_LEVEL, it),
                () -> edit.unset(bus, Literals.BUS__VOLTAGE_LEVEL)));
  }

  private static VoltageLevel level(
      Substation site, double kv, List<VoltageLevel> levels, Ids ids) {
    for (VoltageLevel level : levels) {
      if (level.getSubstation() == site
          && (level.getNominalKv() == kv || Consequences.sameLevel(level.getNominalKv(), kv))) {
        return level;
      }
    }
    VoltageLevel level = ids.name(NetworkFactory.eINSTANCE.createVoltageLevel());
    level.setSubstation(site);
    level.setNominalKv(kv);
    level.setName(kv > 0 ? Field.plain(kv) + " kV" : "");
    levels.add(level);
    return level;
  }
}
