package org.truebus.io.text;

import java.util.function.Predicate;
import org.truebus.core.grid.Topology;
import org.truebus.io.GridMapping;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.BusType;
import org.truebus.model.Element;
import org.truebus.model.Line;
import org.truebus.model.Network;
import org.truebus.model.Shunt;
import org.truebus.model.Switch;
import org.truebus.model.SwitchType;
import org.truebus.model.Transformer;
import org.truebus.model.support.Islands;
import org.truebus.model.support.TapRange;

/** What of a network only the native format writes. */
public final class NativeOnly {
  private static final String DESCRIPTIVE = "not written, as no computation depends on them";

  private NativeOnly() {}

  /** Notes all that a writer of plain buses and branches leaves out. */
  public static void note(Network network, Losses losses) {
    note(network, losses, element -> false);
  }

  /**
   * The same for a writer that holds more.
   *
   * @param held whether it has written the steps of a transformer, the sections of a bank, the kind
   *     of a switch, or a group of three windings
   */
  public static void note(Network network, Losses losses, Predicate<Element> held) {
    network
        .getIndications()
        .forEach(point -> losses.add("status, tap and sections points are left out", point));
    for (Branch branch : network.getBranches()) {
      if (branch instanceof Transformer transformer
          && TapRange.of(transformer).isPresent()
          && !held.test(branch)) {
        losses.add("written at its present tap, without its steps", branch);
      }
      if (branch instanceof Line line && line.getNameplate() != null
          || branch instanceof Transformer transformer && transformer.getNameplate() != null) {
        losses.add(DESCRIPTIVE, "nameplates");
      } else if (branch instanceof Switch device
          && device.getSwitchType() != SwitchType.UNSPECIFIED
          && !held.test(branch)) {
        losses.add(DESCRIPTIVE, "kinds of switch");
      }
    }
    for (Shunt shunt : network.getShunts()) {
      if (!shunt.getBlocks().isEmpty() && !held.test(shunt)) {
        losses.add("written as it is now switched, without its sections", shunt);
      }
    }
    noteGroups(network, losses, held);
  }

  private static void noteGroups(Network network, Losses losses, Predicate<Element> held) {
    if (network.getSubstations().size() + network.getVoltageLevels().size() > 0) {
      losses.add(DESCRIPTIVE, "substations");
    }
    if (!network.getThreeWindingTransformers().stream().allMatch(held)) {
      losses.add(DESCRIPTIVE, "groups of three windings");
    }
    if (network.getLineTypes().size() + network.getTransformerTypes().size() > 0) {
      losses.add(DESCRIPTIVE, "types");
    }
    network.getStudyCases().forEach(study -> losses.add("study cases are left out", study));
  }

  /**
   * Notes the dead sections that will be live in a format where any regulating generator is a
   * source.
   */
  public static void noteRevived(Network network, Losses losses) {
    if (Islands.needReference(network)) {
      Topology topology = Topology.of(GridMapping.toGrid(network));
      for (var unit : topology.grid().generators()) {
        Bus bus = network.getBuses().get(unit.bus());
        if (!topology.isLive(unit.bus()) && bus.isInService() && bus.getType() == BusType.PV) {
          losses.add(
              "dead for want of a reference bus, but here its generator will keep it live", bus);
        }
      }
    }
  }
}
