package org.truebus.diagram.internal.layout;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.eclipse.elk.alg.layered.LayeredLayoutProvider;
import org.eclipse.elk.alg.layered.options.LayeredMetaDataProvider;
import org.eclipse.elk.alg.layered.options.LayeredOptions;
import org.eclipse.elk.alg.layered.options.NodePlacementStrategy;
import org.eclipse.elk.core.data.LayoutMetaDataService;
import org.eclipse.elk.core.options.Direction;
import org.eclipse.elk.core.options.EdgeRouting;
import org.eclipse.elk.core.options.PortAlignment;
import org.eclipse.elk.core.options.PortConstraints;
import org.eclipse.elk.core.options.PortSide;
import org.eclipse.elk.core.util.BasicProgressMonitor;
import org.eclipse.elk.graph.ElkEdge;
import org.eclipse.elk.graph.ElkEdgeSection;
import org.eclipse.elk.graph.ElkNode;
import org.eclipse.elk.graph.ElkPort;
import org.eclipse.elk.graph.util.ElkGraphUtil;
import org.truebus.core.plugin.Cancellation;
import org.truebus.diagram.internal.scene.Scene;
import org.truebus.diagram.internal.scene.Vec;

/** The classic one-line diagram, by ELK: busbars in rows, and branches at right angles. */
final class LayeredLayout {
  /** The room above and below a bar, for its symbols and for the meters of its branches. */
  private static final double HEADROOM = 44;

  private static final int FEW_BUSES = 10;
  private static final int MOST_TRIES = 6;

  /** The number of buses that the further tries may lay out in all. */
  private static final int EFFORT = 600;

  private final Topology topology;
  private final List<ElkNode> nodes;
  private final List<ElkEdge> edges = new ArrayList<>();
  private final ElkNode graph = ElkGraphUtil.createGraph();

  /** The best of some layouts with different buses at the top. */
  static Arrangement best(Topology topology, Cancellation cancellation) {
    int tries =
        topology.size() < FEW_BUSES ? 1 : Math.min(MOST_TRIES, 1 + EFFORT / topology.size());
    LayeredLayout best = new LayeredLayout(topology, topology.reference);
    for (int i = 1; i < tries; i++) {
      cancellation.check();
      LayeredLayout other = new LayeredLayout(topology, i * topology.size() / tries);
      best = other.cost() < best.cost() ? other : best;
    }
    return best.arrangement();
  }

  private LayeredLayout(Topology topology, int top) {
    this.topology = topology;
    graph.setProperty(LayeredOptions.DIRECTION, Direction.DOWN);
    graph.setProperty(LayeredOptions.EDGE_ROUTING, EdgeRouting.ORTHOGONAL);
    graph.setProperty(
        LayeredOptions.NODE_PLACEMENT_STRATEGY, NodePlacementStrategy.NETWORK_SIMPLEX);
    graph.setProperty(LayeredOptions.THOROUGHNESS, topology.size() < 130 ? 15 : 5);
    graph.setProperty(LayeredOptions.SPACING_NODE_NODE, 140.0);
    graph.setProperty(LayeredOptions.SPACING_COMPONENT_COMPONENT, 140.0);
    graph.setProperty(LayeredOptions.SPACING_EDGE_NODE, 80.0);
    graph.setProperty(LayeredOptions.SPACING_EDGE_EDGE, Scene.PITCH);
    graph.setProperty(LayeredOptions.SPACING_PORT_PORT, Scene.PITCH);
    graph.setProperty(LayeredOptions.SPACING_NODE_NODE_BETWEEN_LAYERS, 80.0);
    graph.setProperty(LayeredOptions.SPACING_EDGE_NODE_BETWEEN_LAYERS, 28.0);
    graph.setProperty(LayeredOptions.SPACING_EDGE_EDGE_BETWEEN_LAYERS, 20.0);
    nodes = IntStream.range(0, topology.size()).mapToObj(this::node).toList();
    run(topology.depthsFrom(top));
  }

  private void run(int[] depth) {
    for (int[] ends : topology.ends) {
      boolean downwards =
          (depth[ends[0]] == depth[ends[1]] ? ends[0] - ends[1] : depth[ends[0]] - depth[ends[1]])
              < 0;
      ElkPort upper = port(nodes.get(ends[downwards ? 0 : 1]), PortSide.SOUTH);
      ElkPort lower = port(nodes.get(ends[downwards ? 1 : 0]), PortSide.NORTH);
      edges.add(ElkGraphUtil.createSimpleEdge(upper, lower));
    }
    nodes.forEach(LayeredLayout::size);
    LayoutMetaDataService.getInstance()
        .registerLayoutMetaDataProviders(new LayeredMetaDataProvider());
    new LayeredLayoutProvider().layout(graph, new BasicProgressMonitor());
  }

  /** Short branches cross less, and a drawing that is wider than high suits a screen. */
  private double cost() {
    double length = 0;
    for (ElkEdge edge : edges) {
      ElkEdgeSection way = edge.getSections().get(0);
      length +=
          Math.abs(way.getEndX() - way.getStartX())
              + Math.abs(way.getEndY() - way.getStartY())
              + 2 * HEADROOM;
    }
    return length * Math.max(graph.getWidth() / 2, graph.getHeight());
  }

  private Arrangement arrangement() {

    Arrangement arrangement = new Arrangement();
    for (int bus = 0; bus < nodes.size(); bus++) {
      ElkNode node = nodes.get(bus);
      arrangement.place(
          topology.buses.get(bus),
          whole(node.getX() + node.getWidth() / 2, node.getY() + HEADROOM),
          node.getWidth());
    }
    for (int i = 0; i < edges.size(); i++) {
      ElkEdge edge = edges.get(i);
      List<Vec> bends = bends(edge.getSections().get(0));
      if (ElkGraphUtil.getSourceNode(edge) != nodes.get(topology.ends.get(i)[0])) {
        Collections.reverse(bends);
      }
      arrangement.route(topology.branches.get(i), bends);
    }
    return arrangement;
  }

  private ElkNode node(int bus) {
    ElkNode node = ElkGraphUtil.createNode(graph);
    node.setProperty(LayeredOptions.PORT_CONSTRAINTS, PortConstraints.FIXED_SIDE);
    node.setProperty(LayeredOptions.PORT_ALIGNMENT_DEFAULT, PortAlignment.CENTER);
    // Ports without edges keep places free for the symbols.
    IntStream.range(0, topology.above[bus]).forEach(i -> port(node, PortSide.NORTH));
    IntStream.range(0, topology.below[bus]).forEach(i -> port(node, PortSide.SOUTH));
    return node;
  }

  private static ElkPort port(ElkNode node, PortSide side) {
    ElkPort port = ElkGraphUtil.createPort(node);
    port.setProperty(LayeredOptions.PORT_SIDE, side);
    return port;
  }

  private static void size(ElkNode node) {
    long north =
        node.getPorts().stream()
            .filter(port -> port.getProperty(LayeredOptions.PORT_SIDE) == PortSide.NORTH)
            .count();
    long taps = Math.max(2, Math.max(north, node.getPorts().size() - north));
    node.setDimensions(taps * Scene.PITCH, 2 * HEADROOM);
  }

  /** A straight edge gets one point in its middle, which holds it straight. */
  private static List<Vec> bends(ElkEdgeSection section) {
    List<Vec> bends = new ArrayList<>();
    section.getBendPoints().forEach(bend -> bends.add(whole(bend.getX(), bend.getY())));
    if (bends.isEmpty()) {
      bends.add(whole(section.getStartX(), (section.getStartY() + section.getEndY()) / 2));
    }
    return bends;
  }

  private static Vec whole(double x, double y) {
    return new Vec(Math.round(x), Math.round(y));
  }
}
