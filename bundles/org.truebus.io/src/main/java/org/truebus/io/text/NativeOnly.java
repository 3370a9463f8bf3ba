package org.truebus.io.text;

import org.truebus.model.Branch;
import org.truebus.model.Line;
import org.truebus.model.Network;
import org.truebus.model.Shunt;
import org.truebus.model.Switch;
import org.truebus.model.SwitchType;
import org.truebus.model.Transformer;
import org.truebus.model.support.TapRange;

/** What of a network only the native format writes. */
public final class NativeOnly {
  private static final String DESCRIPTIVE = "not written, as no computation depends on them";

  private NativeOnly() {}

  /** Notes all that a writer of plain buses and branches leaves out. */
  public static void note(Network network, Losses losses) {
    network
        .getIndications()
        .forEach(point -> losses.add("status, tap and sections points are left out", point));
    for (Branch branch : network.getBranches()) {
      if (branch instanceof Transformer transformer && TapRange.of(transformer).isPresent()) {
        losses.add("written at its present tap, without its steps", branch);
      }
      if (branch instanceof Line line && line.getNameplate() != null
          || branch instanceof Transformer transformer && transformer.getNameplate() != null) {
        losses.add(DESCRIPTIVE, "nameplates");
      } else if (branch instanceof Switch device
          && device.getSwitchType() != SwitchType.UNSPECIFIED) {
        losses.add(DESCRIPTIVE, "kinds of switch");
      }
    }
    for (Shunt shunt : network.getShunts()) {
      if (!shunt.getBlocks().isEmpty()) {
        losses.add("written as it is now switched, without its sections", shunt);
      }
    }
    if (network.getSubstations().size() + network.getVoltageLevels().size() > 0) {
      losses.add(DESCRIPTIVE, "substations");
    }
    if (!network.getThreeWindingTransformers().isEmpty()) {
      losses.add(DESCRIPTIVE, "groups of three windings");
    }
    if (network.getLineTypes().size() + network.getTransformerTypes().size() > 0) {
      losses.add(DESCRIPTIVE, "types");
    }
    network.getStudyCases().forEach(study -> losses.add("study cases are left out", study));
  }
}
