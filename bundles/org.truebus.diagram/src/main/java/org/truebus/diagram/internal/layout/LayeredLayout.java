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
import org.truebus.diagram.internal.scene.Scene;
import org.truebus.diagram.internal.scene.Vec;

/** The classic one-line diagram, by ELK: busbars in rows, and branches at right angles. */
final class LayeredLayout {
  /** The room above and below a bar, for its symbols and for the meters of its branches. */
  private static final double HEADROOM = 44;

  private final Topology topology;
  private final ElkNode graph = ElkGraphUtil.createGraph();

  LayeredLayout(Topology topology) {
    this.topology = topology;
    graph.setProperty(LayeredOptions.DIRECTION, Direction.DOWN);
    graph.setProperty(LayeredOptions.EDGE_ROUTING, EdgeRouting.ORTHOGONAL);
    graph.setProperty(
        LayeredOptions.NODE_PLACEMENT_STRATEGY, NodePlacementStrategy.NETWORK_SIMPLEX);
    graph.setProperty(LayeredOptions.THOROUGHNESS, topology.size() < 130 ? 30 : 5);
    graph.setProperty(LayeredOptions.SPACING_NODE_NODE, 140.0);
    graph.setProperty(LayeredOptions.SPACING_COMPONENT_COMPONENT, 140.0);
    graph.setProperty(LayeredOptions.SPACING_EDGE_NODE, 80.0);
    graph.setProperty(LayeredOptions.SPACING_EDGE_EDGE, Scene.PITCH);
    graph.setProperty(LayeredOptions.SPACING_PORT_PORT, Scene.PITCH);
    graph.setProperty(LayeredOptions.SPACING_NODE_NODE_BETWEEN_LAYERS, 40.0);
    graph.setProperty(LayeredOptions.SPACING_EDGE_NODE_BETWEEN_LAYERS, 14.0);
    graph.setProperty(LayeredOptions.SPACING_EDGE_EDGE_BETWEEN_LAYERS, 16.0);
  }

  Arrangement run() {
    List<ElkNode> nodes = IntStream.range(0, topology.size()).mapToObj(this::node).toList();
    int[] depth = topology.depthsFrom(topology.reference);
    List<ElkEdge> edges = new ArrayList<>();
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
