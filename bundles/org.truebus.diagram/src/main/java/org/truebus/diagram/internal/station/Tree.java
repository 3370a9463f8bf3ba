package org.truebus.diagram.internal.station;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Equipment;
import org.truebus.model.Network;
import org.truebus.model.edit.internal.Parts;

/**
 * The buses of a station and their neighbours, each hung from the bus that feeds it. Branches that
 * close a loop are left over as ties.
 */
final class Tree {
  final List<Node> roots = new ArrayList<>();
  final List<Branch> ties = new ArrayList<>();
  final Map<Bus, Node> nodes = new LinkedHashMap<>();

  /** A bus in the tree. Its row counts from its root, and is negative above it. */
  static final class Node {
    final Bus bus;
    final Node parent;
    final boolean neighbour;
    final List<Branch> feeds = new ArrayList<>();
    final List<Node> children = new ArrayList<>();
    final List<Equipment> equipment = new ArrayList<>();
    final List<Branch> ties = new ArrayList<>();
    int row;

    Node(Bus bus, Node parent, boolean neighbour) {
      this.bus = bus;
      this.parent = parent;
      this.neighbour = neighbour;
      if (parent != null) {
        row = parent.row + 1;
        parent.children.add(this);
      }
    }

    /** This node and all that hang from it, from left to right. */
    List<Node> family() {
      List<Node> family = new ArrayList<>(List.of(this));
      children.forEach(child -> family.addAll(child.family()));
      return family;
    }
  }

  Tree(Network network, Station station) {
    Set<Bus> inside = new HashSet<>(station.buses());
    Map<Bus, List<Bus>> adjacent = new HashMap<>();
    for (Branch branch : station.branches()) {
      adjacent.computeIfAbsent(branch.getFrom(), bus -> new ArrayList<>()).add(branch.getTo());
      adjacent.computeIfAbsent(branch.getTo(), bus -> new ArrayList<>()).add(branch.getFrom());
    }
    for (Bus bus : station.buses()) {
      if (!nodes.containsKey(bus)) {
        grow(bus, inside, adjacent);
      }
    }
    // A neighbour hangs from its lowest bus, so that all its branches reach it from above.
    for (Node node :
        nodes.values().stream().sorted(Comparator.comparingInt(each -> -each.row)).toList()) {
      adjacent
          .getOrDefault(node.bus, List.of())
          .forEach(far -> nodes.computeIfAbsent(far, bus -> new Node(bus, node, true)));
    }
    station.branches().forEach(this::connect);
    Parts.equipment(network)
        .filter(item -> inside.contains(item.getBus()))
        .forEach(item -> nodes.get(item.getBus()).equipment.add(item));
  }

  private void grow(Bus root, Set<Bus> inside, Map<Bus, List<Bus>> adjacent) {
    nodes.put(root, new Node(root, null, false));
    roots.add(nodes.get(root));
    Deque<Node> queue = new ArrayDeque<>(List.of(nodes.get(root)));
    while (!queue.isEmpty()) {
      Node node = queue.remove();
      for (Bus next : adjacent.getOrDefault(node.bus, List.of())) {
        if (inside.contains(next) && !nodes.containsKey(next)) {
          nodes.put(next, new Node(next, node, false));
          queue.add(nodes.get(next));
        }
      }
    }
  }

  private void connect(Branch branch) {
    Node from = nodes.get(branch.getFrom());
    Node to = nodes.get(branch.getTo());
    if (to.parent == from || from.parent == to) {
      (to.parent == from ? to : from).feeds.add(branch);
    } else {
      ties.add(branch);
      from.ties.add(branch);
      to.ties.add(branch);
      bringTogether(from, to);
    }
  }

  /** Puts the two families that a tie joins side by side. */
  private void bringTogether(Node first, Node second) {
    Node a = first;
    Node b = second;
    while (a.parent != b.parent) {
      if (a.row >= b.row) {
        a = a.parent;
      } else {
        b = b.parent;
      }
    }
    List<Node> siblings = a.parent == null ? roots : a.parent.children;
    int left = Math.min(siblings.indexOf(a), siblings.indexOf(b));
    int right = Math.max(siblings.indexOf(a), siblings.indexOf(b));
    if (left < right) {
      siblings.add(left + 1, siblings.remove(right));
    }
  }

  Node other(Branch branch, Node end) {
    return nodes.get(branch.getFrom() == end.bus ? branch.getTo() : branch.getFrom());
  }
}
