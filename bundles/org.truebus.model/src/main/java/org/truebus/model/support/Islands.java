package org.truebus.model.support;

import org.truebus.model.Network;
import org.truebus.model.NetworkFactory;
import org.truebus.model.Property;

/**
 * What keeps an island live. As a rule, a reference bus or a generator that holds a voltage does.
 * In some formats only the reference does, and the network remembers that.
 */
public final class Islands {
  private static final String KEY = "truebus.islandsNeedReference";

  private Islands() {}

  /** Whether an island without a reference bus is dead, whatever generators it has. */
  public static boolean needReference(Network network) {
    return network.getSourceData().stream()
        .anyMatch(it -> KEY.equals(it.getKey()) && "true".equals(it.getValue()));
  }

  /** Makes it so. */
  public static void requireReference(Network network) {
    Property rule = NetworkFactory.eINSTANCE.createProperty();
    rule.setKey(KEY);
    rule.setValue("true");
    network.getSourceData().add(rule);
  }
}
