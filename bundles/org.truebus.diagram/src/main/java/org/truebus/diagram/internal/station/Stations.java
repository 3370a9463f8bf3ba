package org.truebus.diagram.internal.station;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Line;
import org.truebus.model.Network;
import org.truebus.model.Substation;
import org.truebus.model.edit.internal.Parts;

/**
 * Groups buses into stations: by the network's substations, and where it has none, by what
 * transformers and switches join and by names such as "HOUSTON 4 0" and "HOUSTON 4 1".
 */
public final class Stations {
  private static final int MOST_BUSES = 1000;
  private static final int MOST_NAMESAKES = 40;
  private static final Pattern NUMBERED = Pattern.compile("(.*\\S)\\s+\\d{1,2}");

  private final Map<Bus, Group> groups = new HashMap<>();
  private final Map<Bus, Station> byBus = new HashMap<>();
  private final List<Station> all = new ArrayList<>();

  private static final class Group {
    final List<Bus> buses = new ArrayList<>();
    final List<Branch> branches = new ArrayList<>();
    Substation site;
    String stem;
  }

  public Stations(Network network) {
    Map<Substation, Bus> firsts = new HashMap<>();
    for (Bus bus : network.getBuses()) {
      Group group = new Group();
      group.buses.add(bus);
      group.site = bus.getVoltageLevel() == null ? null : bus.getVoltageLevel().getSubstation();
      groups.put(bus, group);
      if (group.site != null) {
        join(firsts.computeIfAbsent(group.site, site -> bus), bus);
      }
    }
    joinNamesakes(network.getBuses());
    List<Branch> branches =
        network.getBranches().stream()
            .filter(
                branch ->
                    groups.containsKey(branch.getFrom()) && groups.containsKey(branch.getTo()))
            .toList();
    branches.stream()
        .filter(branch -> !(branch instanceof Line))
        .forEach(branch -> join(branch.getFrom(), branch.getTo()));
    Map<Bus, Integer> degrees = new HashMap<>();
    for (Branch branch : branches) {
      List<Bus> ends = List.of(branch.getFrom(), branch.getTo());
      ends.forEach(end -> degrees.merge(end, 1, Integer::sum));
      ends.stream().map(groups::get).distinct().forEach(group -> group.branches.add(branch));
    }
    Comparator<Bus> rank =
        Comparator.comparing(Bus::isStarPoint)
            .thenComparingDouble(bus -> -bus.getBaseKv())
            .thenComparing(bus -> !bus.isBusbar())
            .thenComparingInt(bus -> -degrees.getOrDefault(bus, 0));
    network.getBuses().stream().map(groups::get).distinct().forEach(group -> add(group, rank));
  }

  /** A count from 0 tells the buses of one station from "Bus 1", "Bus 2" and so on. */
  private void joinNamesakes(List<Bus> buses) {
    Map<String, List<Bus>> byStem = new LinkedHashMap<>();
    for (Bus bus : buses) {
      Matcher name = NUMBERED.matcher(Parts.caption(bus).strip());
      if (groups.get(bus).site == null && name.matches()) {
        byStem.computeIfAbsent(name.group(1), stem -> new ArrayList<>()).add(bus);
      }
    }
    byStem.forEach(
        (stem, namesakes) -> {
          if (namesakes.size() <= Math.min(MOST_NAMESAKES, buses.size() / 2)
              && namesakes.stream().anyMatch(bus -> Parts.caption(bus).strip().endsWith(" 0"))) {
            groups.get(namesakes.get(0)).stem = stem;
            namesakes.forEach(bus -> join(namesakes.get(0), bus));
          }
        });
  }

  private void join(Bus first, Bus second) {
    Group kept = groups.get(first);
    Group other = groups.get(second);
    boolean apart = kept.site != null && other.site != null && kept.site != other.site;
    if (kept != other && !apart && kept.buses.size() + other.buses.size() <= MOST_BUSES) {
      kept.buses.addAll(other.buses);
      kept.site = kept.site == null ? other.site : kept.site;
      kept.stem = kept.stem == null ? other.stem : kept.stem;
      other.buses.forEach(bus -> groups.put(bus, kept));
    }
  }

  private void add(Group group, Comparator<Bus> rank) {
    group.buses.sort(rank);
    Optional<Substation> site = Optional.ofNullable(group.site);
    String name =
        site.map(Parts::caption)
            .orElse(Objects.requireNonNullElse(group.stem, Parts.caption(group.buses.get(0))));
    Station station = new Station(name, group.buses, group.branches, site);
    all.add(station);
    group.buses.forEach(bus -> byBus.put(bus, station));
  }

  public List<Station> all() {
    return all;
  }

  public Station of(Bus bus) {
    return byBus.get(bus);
  }

  /** The bus at which an element is; for a branch, its from end. */
  public static Optional<Bus> home(Element element) {
    return element instanceof Bus bus
        ? Optional.of(bus)
        : Parts.supports(element).stream().findFirst().flatMap(Stations::home);
  }
}
