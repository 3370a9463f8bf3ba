package org.truebus.format.cgmes.internal.read;

import java.util.List;
import java.util.Optional;
import org.truebus.format.cgmes.internal.rdf.Model;
import org.truebus.format.cgmes.internal.rdf.Resource;
import org.truebus.io.InputException;
import org.truebus.model.Branch;
import org.truebus.model.Bus;

/** Reads the permanent ratings of branches, and the limits of voltage. */
final class Limits {
  private final Conversion conversion;
  private final Model model;
  private final Nodes nodes;

  Limits(Conversion conversion) {
    this.conversion = conversion;
    model = conversion.model();
    nodes = conversion.nodes();
  }

  void read() throws InputException {
    for (Bus bus : nodes.buses().values()) {
      Optional.ofNullable(bus.getVoltageLevel())
          .flatMap(level -> model.find(level.getId()))
          .ifPresent(
              level ->
                  limitVoltage(
                      bus,
                      level.number("lowVoltageLimit", 0),
                      level.number("highVoltageLimit", 0)));
    }
    model.each(model.all("VoltageLimit"), this::readVoltageLimit);
    model.each(
        model.all("CurrentLimit", "ApparentPowerLimit", "ActivePowerLimit"), this::readRating);
    // A winding's rated power serves where the operator gives no limit.
    for (Resource end : model.all("PowerTransformerEnd")) {
      branchAt(end.link("Terminal"))
          .filter(branch -> branch.getRating() == 0)
          .ifPresent(branch -> branch.setRating(Math.max(0, end.number("ratedS", 0))));
    }
  }

  private static void limitVoltage(Bus bus, double lowKv, double highKv) {
    if (lowKv > 0 && bus.getBaseKv() > 0) {
      bus.setVmMin(lowKv / bus.getBaseKv());
    }
    if (highKv > 0 && bus.getBaseKv() > 0) {
      bus.setVmMax(highKv / bus.getBaseKv());
    }
  }

  private void readVoltageLimit(Resource limit) {
    Resource type = limit.link("OperationalLimitType");
    boolean low = "low".equals(type.text("direction")) || "lowVoltage".equals(kind(type));
    for (Resource terminal : terminals(limit)) {
      limitVoltage(nodes.bus(terminal), low ? value(limit) : 0, low ? 0 : value(limit));
    }
  }

  private void readRating(Resource limit) {
    if (!isPermanent(limit.link("OperationalLimitType")) || value(limit) <= 0) {
      return;
    }
    for (Resource terminal : terminals(limit)) {
      double kv = nodes.bus(terminal).getBaseKv();
      double mva = value(limit) * (limit.is("CurrentLimit") ? Math.sqrt(3) * kv / 1000 : 1);
      branchAt(terminal)
          .filter(branch -> branch.getRating() == 0 || mva < branch.getRating())
          .ifPresent(branch -> branch.setRating(mva));
    }
  }

  private Optional<Branch> branchAt(Resource terminal) {
    return Optional.ofNullable(conversion.attachments().get(terminal))
        .map(Conversion.Attachment::element)
        .filter(Branch.class::isInstance)
        .map(Branch.class::cast);
  }

  private static String kind(Resource type) {
    return type.has("kind") ? type.text("kind") : type.text("limitType");
  }

  private static boolean isPermanent(Resource type) {
    return kind(type).isEmpty() ? !type.has("acceptableDuration") : "patl".equals(kind(type));
  }

  private static double value(Resource limit) {
    return limit.number("value", limit.number("normalValue", 0));
  }

  private List<Resource> terminals(Resource limit) {
    Resource set = limit.link("OperationalLimitSet");
    return set.optional("Terminal")
        .map(terminal -> nodes.hasNode(terminal) ? List.of(terminal) : List.<Resource>of())
        .or(() -> set.optional("Equipment").map(nodes::terminals))
        .orElse(List.of());
  }
}
