package org.truebus.diagram.internal.station;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.truebus.diagram.internal.scene.Box;
import org.truebus.diagram.internal.scene.Plan;
import org.truebus.diagram.internal.scene.Route;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.diagram.internal.station.Tree.Node;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Equipment;
import org.truebus.model.Generator;
import org.truebus.model.Meter;
import org.truebus.model.Network;
import org.truebus.model.Switch;
import org.truebus.model.SwitchType;
import org.truebus.model.edit.internal.Parts;
import org.truebus.model.edit.internal.TransformerData;

/**
 * Lays out one station with its neighbours. Busbars lie in rows, and each bay has a strip of the
 * sheet to itself, from its busbar outwards. Wires run down their own strips, and across only
 * between the rows, so none can meet a foreign busbar.
 */
public final class StationLayout {
  private static final double BAY = 76;
  private static final double SHORTEST_SIGN = 104;
  private static final double LONGEST_SIGN = 156;
  private static final double LETTER = 13;
  private static final double EQUIPMENT = 44;
  private static final double NAME_ROOM = 84;
  private static final double DROP = 34;
  private static final double DIAL = 16;
  private static final double TRACK = 16;
  private static final double BRANCH_HEIGHT = 130;
  private static final double SWITCH_HEIGHT = 44;

  private final Tree tree;
  private final Stations stations;
  private final Plan plan = Plan.blank();
  private final Map<Element, Integer> meters = new HashMap<>();
  private final Map<Node, Integer> order = new HashMap<>();
  private final Map<Node, Double> widths = new HashMap<>();

  /** Where along its busbar each branch and each piece of equipment connects. */
  private final Map<Node, Map<Element, Double>> taps = new HashMap<>();

  /** For each tie, how far above the next row it runs across. */
  private final Map<Branch, Double> tracks = new HashMap<>();

  private final Map<Integer, Double> levels = new HashMap<>();

  private StationLayout(Network network, Stations stations, Station station) {
    this.stations = stations;
    tree = new Tree(network, station);
    for (Meter meter : network.getMeters()) {
      if (tree.nodes.containsKey(meter.getBus())) {
        Element host = meter.getBranch() == null ? meter.getEquipment() : meter.getBranch();
        meters.merge(host == null ? meter.getBus() : host, 1, Integer::sum);
      }
    }
    for (Node root : tree.roots) {
      root.family().forEach(node -> order.put(node, order.size()));
    }
    tree.nodes.values().forEach(node -> taps.put(node, new HashMap<>()));
  }

  public static Plan of(Network network, Stations stations, Station station) {
    StationLayout layout = new StationLayout(network, stations, station);
    double left = 0;
    for (Node root : layout.tree.roots) {
      layout.balance(root);
      layout.place(root, left);
      left += layout.width(root);
    }
    layout.stackRows();
    layout.tree.nodes.values().forEach(layout::draw);
    station.branches().forEach(layout::draw);
    return layout.plan;
  }

  /** Turns lines and then generating units upwards, while that makes the station narrower. */
  private void balance(Node root) {
    double above = 0;
    double below = sideWidth(root, 1);
    for (Node child :
        root.children.stream().sorted(Comparator.comparing(each -> !isFeeder(each))).toList()) {
      boolean free =
          child.family().stream()
              .allMatch(
                  node ->
                      node.ties.isEmpty()
                          && (isFeeder(child) || !node.neighbour)
                          && !node.bus.isStarPoint()
                          && node.equipment.stream().allMatch(Generator.class::isInstance));
      if (free && (above + width(child) < below || above == 0 && isFeeder(child))) {
        child.family().forEach(node -> node.row = -node.row);
        above += width(child);
        below -= width(child);
      }
    }
  }

  private static boolean isFeeder(Node bay) {
    return bay.family().stream().allMatch(node -> node.neighbour || isJunction(node));
  }

  /** A node between the switches of a bay, which is no busbar. */
  private static boolean isJunction(Node node) {
    List<Branch> branches =
        Stream.concat(
                node.feeds.stream(), node.children.stream().flatMap(child -> child.feeds.stream()))
            .toList();
    return node.parent != null
        && !node.neighbour
        && !node.bus.isBusbar()
        && branches.size() + node.ties.size() + node.equipment.size() <= 3
        && branches.stream().anyMatch(Switch.class::isInstance);
  }

  private double width(Node node) {
    if (!widths.containsKey(node)) {
      widths.put(
          node,
          leftMargin(node)
              + span(node)
              + (node.neighbour ? 0 : DIAL * meters.getOrDefault(node.bus, 0)));
    }
    return widths.get(node);
  }

  private static double leftMargin(Node node) {
    return isEnd(node) || isJunction(node) || node.bus.isStarPoint() ? 0 : NAME_ROOM;
  }

  /** The last bus of a bay, whose name goes beyond it. */
  private static boolean isEnd(Node node) {
    return node.neighbour
        || node.parent != null
            && node.children.isEmpty()
            && node.ties.isEmpty()
            && !isJunction(node);
  }

  /** A neighbour goes by its substation's name, since a node of a bay seldom has one of use. */
  private String name(Node node) {
    return stations
        .of(node.bus)
        .site()
        .filter(site -> node.neighbour)
        .map(Parts::caption)
        .orElse(Parts.caption(node.bus));
  }

  private double span(Node node) {
    double sign = Math.min(LONGEST_SIGN, Math.max(SHORTEST_SIGN, LETTER * name(node).length()));
    return Math.max(
        Math.max(isEnd(node) ? sign : BAY, BAY * arrivals(node).size()),
        Math.max(sideWidth(node, 1), sideWidth(node, -1)));
  }

  private double sideWidth(Node node, int side) {
    return children(node, side).stream().mapToDouble(this::width).sum()
        + EQUIPMENT * equipment(node, side).size()
        + (side > 0 ? BAY * (ties(node, false, -1).size() + ties(node, false, 1).size()) : 0);
  }

  private static List<Node> children(Node node, int side) {
    return node.children.stream().filter(child -> child.row * side > 0).toList();
  }

  private static List<Equipment> equipment(Node node, int side) {
    return node.equipment.stream().filter(item -> side(node, item) == side).toList();
  }

  private static int side(Node node, Equipment item) {
    return node.row < 0 || node.row == 0 && item instanceof Generator ? -1 : 1;
  }

  /** The ties that arrive from a higher row, or the others, whose far end is left or right. */
  private List<Branch> ties(Node node, boolean arriving, int hand) {
    return node.ties.stream()
        .distinct()
        .filter(tie -> tree.other(tie, node).row < node.row == arriving)
        .filter(tie -> order.get(tree.other(tie, node)) < order.get(node) == hand < 0)
        .toList();
  }

  private List<Branch> arrivals(Node node) {
    return Stream.of(ties(node, true, -1), node.feeds, ties(node, true, 1))
        .flatMap(List::stream)
        .toList();
  }

  private void place(Node node, double left) {
    Map<Element, Double> own = taps.get(node);
    double middle = left + leftMargin(node) + span(node) / 2;
    for (int side : new int[] {1, -1}) {
      double x = middle - sideWidth(node, side) / 2;
      x = spread(own, side > 0 ? ties(node, false, -1) : List.of(), x, BAY);
      for (Node child : children(node, side)) {
        place(child, x);
        child.feeds.forEach(feed -> own.put(feed, taps.get(child).get(feed)));
        x += width(child);
      }
      x = spread(own, equipment(node, side), x, EQUIPMENT);
      spread(own, side > 0 ? ties(node, false, 1) : List.of(), x, BAY);
    }
    List<Branch> arrivals = arrivals(node);
    double first = middle - BAY * arrivals.size() / 2;
    if (own.size() == 1 && arrivals.size() == 1) {
      first = own.values().iterator().next() - BAY / 2; // A bay runs straight through.
    }
    spread(own, arrivals, first, BAY);
    own.put(node.bus, arrivals.isEmpty() ? middle : own.get(arrivals.get(0)));
  }

  private static double spread(
      Map<Element, Double> own, List<? extends Element> elements, double left, double pitch) {
    for (int i = 0; i < elements.size(); i++) {
      own.put(elements.get(i), left + (i + 0.5) * pitch);
    }
    return left + elements.size() * pitch;
  }

  /** The row above which a tie runs across. */
  private int channel(Branch tie) {
    int from = tree.nodes.get(tie.getFrom()).row;
    int to = tree.nodes.get(tie.getTo()).row;
    return from == to ? from + 1 : Math.max(from, to);
  }

  private double tap(Bus bus, Element element) {
    return taps.get(tree.nodes.get(bus)).get(element);
  }

  /** Makes each gap between rows as high as its symbols, meters and tracks need. */
  private void stackRows() {
    Map<Integer, Double> gaps = new HashMap<>();
    for (Node node : tree.nodes.values()) {
      for (Branch feed : node.feeds) {
        gaps.merge(
            node.row,
            (feed instanceof Switch ? SWITCH_HEIGHT : BRANCH_HEIGHT)
                + DIAL * meters.getOrDefault(feed, 0),
            Math::max);
      }
    }
    Map<Integer, List<Box>> taken = new HashMap<>();
    for (Branch tie : tree.ties) {
      List<Box> others = taken.computeIfAbsent(channel(tie), row -> new ArrayList<>());
      double rise = 2 * TRACK + DIAL * Math.min(2, meters.getOrDefault(tie, 0));
      while (others.stream().anyMatch(run(tie, rise)::overlaps)) {
        rise += TRACK;
      }
      others.add(run(tie, rise));
      tracks.put(tie, rise);
      // The symbols of the bays that it crosses are half way up.
      gaps.merge(channel(tie), 2 * (rise + DROP), Math::max);
    }
    levels.put(0, 0.0);
    for (int side : new int[] {1, -1}) {
      for (int row = side; gaps.containsKey(row); row += side) {
        levels.put(row, levels.get(row - side) + side * gaps.get(row));
      }
    }
  }

  private Box run(Branch tie, double rise) {
    return Box.spanning(
            new Vec(tap(tie.getFrom(), tie), rise), new Vec(tap(tie.getTo(), tie), rise))
        .grown(TRACK / 2);
  }

  private void draw(Node node) {
    double y = levels.get(node.row);
    var reach = taps.get(node).values().stream().mapToDouble(x -> x).summaryStatistics();
    double overhang = isJunction(node) ? 2 : 20;
    Vec hub = new Vec(tap(node.bus, node.bus), y);
    plan.bars()
        .put(
            node.bus,
            new Route(
                isHub(node)
                    ? List.of(hub, hub)
                    : List.of(
                        new Vec(reach.getMin() - overhang, y),
                        new Vec(reach.getMax() + overhang, y))));
    for (Equipment item : node.equipment) {
      Vec anchor = new Vec(tap(node.bus, item), y);
      plan.drops()
          .put(item, new Route(List.of(anchor, anchor.plus(Vec.DOWN, side(node, item) * DROP))));
    }
    if (isEnd(node)) {
      Vec outwards = Vec.DOWN.times(Math.signum(node.row));
      double clear =
          node.equipment.stream()
              .mapToDouble(item -> DROP + DIAL * (1 + meters.getOrDefault(item, 0)))
              .max()
              .orElse(DIAL / 4);
      plan.signs()
          .put(
              node.bus,
              new Route.Station(
                  new Vec((reach.getMin() + reach.getMax()) / 2, y).plus(outwards, clear),
                  outwards));
    }
    if (node.neighbour) {
      plan.bare().add(node.bus);
      plan.titles().put(node.bus, name(node));
    } else if (isJunction(node)) {
      plan.titles().put(node.bus, "");
    }
  }

  private static boolean isHub(Node node) {
    return !node.neighbour && TransformerData.of(node.bus).isPresent();
  }

  private void draw(Branch branch) {
    Node from = tree.nodes.get(branch.getFrom());
    Node to = tree.nodes.get(branch.getTo());
    Vec start = new Vec(tap(from.bus, branch), levels.get(from.row));
    Vec end = new Vec(tap(to.bus, branch) + (from == to ? TRACK : 0), levels.get(to.row));
    List<Vec> points = new ArrayList<>(List.of(start, end));
    if (tracks.containsKey(branch)) {
      double y = levels.get(channel(branch)) - tracks.get(branch);
      points.addAll(1, List.of(new Vec(start.x(), y), new Vec(end.x(), y)));
    }
    if (isHub(from)) {
      points.add(0, plan.bars().get(from.bus).start());
    }
    if (isHub(to)) {
      points.add(plan.bars().get(to.bus).start());
    }
    plan.wires().put(branch, Route.through(points));
    if (branch instanceof Switch device && device.getSwitchType() == SwitchType.DISCONNECTOR) {
      plan.titles().put(branch, "");
    }
  }
}
