package org.truebus.engine.internal.assess;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.math3.util.Precision;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.PiSection;
import org.truebus.core.grid.Shunt;
import org.truebus.core.plugin.Finding.Subject;
import org.truebus.engine.result.NetworkChange;
import org.truebus.engine.result.NetworkChange.Property;

/** Lists the differences between two states of one network. */
public final class NetworkChanges {
  private final NetworkChange.Source source;
  private final List<NetworkChange> changes = new ArrayList<>();

  private NetworkChanges(NetworkChange.Source source) {
    this.source = source;
  }

  public static List<NetworkChange> between(Grid before, Grid after, NetworkChange.Source source) {
    NetworkChanges list = new NetworkChanges(source);
    if (before != after) {
      for (int k = 0; k < before.branchCount(); k++) {
        if (before.branch(k) != after.branch(k)) {
          list.compare(before.branch(k), after.branch(k));
        }
      }
      if (!before.outOfService().equals(after.outOfService())
          || !before.shunts().equals(after.shunts())) {
        list.compareEquipment(before, after);
      }
    }
    return list.changes;
  }

  private void compare(Branch before, Branch after) {
    Subject subject = Subject.BRANCH;
    String id = before.id();
    add(subject, id, Property.FROM_CLOSED, before.fromClosed(), after.fromClosed());
    add(subject, id, Property.TO_CLOSED, before.toClosed(), after.toClosed());
    add(subject, id, Property.RATIO, before.ratio(), after.ratio());
    add(subject, id, Property.SHIFT, Math.toDegrees(before.shift()), Math.toDegrees(after.shift()));
    // What follows from a tap is no change of its own.
    if (before.ratio() == after.ratio() && before.shift() == after.shift()) {
      PiSection was = before.section();
      PiSection is = after.section();
      add(subject, id, Property.RESISTANCE, was.r(), is.r());
      add(subject, id, Property.REACTANCE, was.x(), is.x());
      add(subject, id, Property.SUSCEPTANCE, was.bFrom() + was.bTo(), is.bFrom() + is.bTo());
    }
  }

  private void compareEquipment(Grid before, Grid after) {
    Set<EquipmentId> wasOff = before.outOfServiceKeys();
    Set<EquipmentId> isOff = after.outOfServiceKeys();
    Map<EquipmentId, Shunt> banks = new HashMap<>();
    after.shunts().forEach(bank -> banks.put(bank.key(), bank));
    for (Equipment each : before.equipment()) {
      Subject subject = Subject.valueOf(each.kind().name());
      add(
          subject,
          each.id(),
          Property.IN_SERVICE,
          !wasOff.contains(each.key()),
          !isOff.contains(each.key()));
      if (each instanceof Shunt bank && !bank.id().isEmpty() && banks.containsKey(bank.key())) {
        add(
            subject,
            each.id(),
            Property.SUSCEPTANCE,
            bank.b() * before.baseMva(),
            banks.get(bank.key()).b() * before.baseMva());
      }
    }
  }

  private void add(Subject subject, String id, Property property, boolean before, boolean after) {
    add(subject, id, property, before ? 1 : 0, after ? 1 : 0);
  }

  private void add(Subject subject, String id, Property property, double before, double after) {
    if (!Precision.equalsWithRelativeTolerance(before, after, 1e-12)) {
      changes.add(new NetworkChange(subject, id, property, before, after, source));
    }
  }
}
