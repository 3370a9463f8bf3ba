package org.truebus.model.edit.internal;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EStructuralFeature;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.truebus.core.meter.Unit;
import org.truebus.io.MeterMapping;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Equipment;
import org.truebus.model.Generator;
import org.truebus.model.ImpedanceBranch;
import org.truebus.model.Indication;
import org.truebus.model.Line;
import org.truebus.model.Meter;
import org.truebus.model.MeterType;
import org.truebus.model.MeterUnit;
import org.truebus.model.Network;
import org.truebus.model.NetworkPackage.Literals;
import org.truebus.model.Shunt;
import org.truebus.model.Transformer;

/** What must change with a value that a user has entered, for the equipment to stay what it is. */
final class Consequences {
  /** Base voltages further apart than this factor belong to different voltage levels. */
  private static final double SAME_LEVEL = 1.2;

  private final Edit edit;
  private final Network network;
  private final Map<Bus, Double> oldKv = new LinkedHashMap<>();

  private Consequences(Edit edit) {
    this.edit = edit;
    network = edit.network();
  }

  static boolean sameLevel(double kv, double otherKv) {
    return kv > 0 && otherKv > 0 && Math.max(kv / otherKv, otherKv / kv) <= SAME_LEVEL;
  }

  /** Makes them, through an edit that acts at once, given the values that were replaced. */
  static void follow(Edit edit, Map<Edit.Slot, Object> replaced) {
    Consequences consequences = new Consequences(edit);
    replaced.forEach((slot, old) -> consequences.follow(slot.owner(), slot.feature(), old));
    if (!consequences.oldKv.isEmpty()) {
      consequences.rebaseVoltages();
    }
  }

  private void follow(EObject owner, EStructuralFeature feature, Object old) {
    if (feature == Literals.NETWORK__BASE_MVA) {
      rebasePower(edit, Parts.all(network).toList(), network.getBaseMva() / (Double) old);
    } else if (feature == Literals.NETWORK__FREQUENCY) {
      network.getBranches().stream()
          .filter(branch -> branch instanceof Line line && LineData.hasSheet(line))
          .forEach(
              line ->
                  edit.scale(
                      line, network.getFrequency() / (Double) old, Literals.IMPEDANCE_BRANCH__B));
    } else if (feature == Literals.BUS__BASE_KV) {
      oldKv.put((Bus) owner, (Double) old);
    } else if (feature == Literals.METER__UNIT) {
      convert((Meter) owner, (MeterUnit) old);
    } else if (feature == Literals.GENERATOR__VOLTAGE_SETPOINT) {
      edit.regulate(((Generator) owner).getBus());
    } else if (feature == Literals.TRANSFORMER__TAP_POSITION) {
      Taps.moved(edit, (Transformer) owner, (Integer) old);
    } else if (old instanceof Bus bus && owner instanceof ImpedanceBranch branch) {
      if (Units.kv(bus) != Units.kv((Bus) owner.eGet(feature))) {
        boolean from = feature == Literals.BRANCH__FROM;
        rebase(
            branch, Units.kv(from ? bus : branch.getFrom()), Units.kv(from ? branch.getTo() : bus));
      }
    } else if (owner instanceof Line line) {
      LineData.follow(edit, line, feature);
    }
  }

  private void convert(Meter meter, MeterUnit old) {
    Meter before = EcoreUtil.copy(meter);
    before.setUnit(old);
    var type = org.truebus.core.meter.MeterType.valueOf(meter.getType().name());
    Unit from = MeterMapping.unit(before);
    Unit to = MeterMapping.unit(meter);
    // Between multiples of one unit the base cancels, even if it is unknown.
    double kv = from.needsBaseKv() && to.needsBaseKv() ? 1 : Units.kv(meter.getBus());
    if (from.fits(type) && to.fits(type)) {
      scale(meter, to.scale(network.getBaseMva(), kv) / from.scale(network.getBaseMva(), kv));
    }
  }

  private void scale(Meter meter, double factor) {
    edit.scale(
        meter,
        factor,
        Literals.METER__VALUE,
        Literals.METER__SIGMA,
        Literals.METER__FULL_SCALE,
        Literals.METER__BIAS_SIGMA,
        Literals.METER__MIN,
        Literals.METER__MAX,
        Literals.METER__CORRECTION);
  }

  /** Converts elements to a base power that is so many times theirs. */
  static void rebasePower(Edit edit, Collection<? extends Element> elements, double factor) {
    Consequences consequences = new Consequences(edit);
    for (Element element : elements) {
      if (element instanceof ImpedanceBranch branch) {
        consequences.scaleImpedance(branch, factor, factor);
      } else if (element instanceof Meter meter
          && MeterMapping.unit(meter) == Unit.PU
          && meter.getType() != MeterType.V) {
        consequences.scale(meter, 1 / factor);
      }
    }
  }

  private void scaleImpedance(Branch branch, double atFrom, double factor) {
    edit.scale(branch, factor, Literals.IMPEDANCE_BRANCH__R, Literals.IMPEDANCE_BRANCH__X)
        .scale(
            branch,
            1 / factor,
            Literals.IMPEDANCE_BRANCH__G,
            Literals.IMPEDANCE_BRANCH__B,
            Literals.IMPEDANCE_BRANCH__GTO,
            Literals.IMPEDANCE_BRANCH__BTO)
        .scale(
            branch, 1 / atFrom, Literals.IMPEDANCE_BRANCH__GFROM, Literals.IMPEDANCE_BRANCH__BFROM);
  }

  private double before(Bus bus) {
    return oldKv.getOrDefault(bus, Units.kv(bus));
  }

  /**
   * What a voltage in pu is multiplied by. A bus that moves to another level takes its limits,
   * set-points and banks along, so they stay as they are in pu.
   */
  private double rescale(Bus bus) {
    return sameLevel(before(bus), Units.kv(bus)) ? before(bus) / Units.kv(bus) : 1;
  }

  private void rebaseVoltages() {
    for (Bus bus : oldKv.keySet()) {
      edit.scale(bus, rescale(bus), Literals.BUS__VM, Literals.BUS__VM_MIN, Literals.BUS__VM_MAX);
    }
    for (Branch branch : network.getBranches()) {
      if (branch instanceof ImpedanceBranch pi
          && Parts.supports(pi).stream().anyMatch(oldKv::containsKey)) {
        rebase(pi, before(pi.getFrom()), before(pi.getTo()));
      }
    }
    Parts.equipment(network).forEach(item -> rebase(item, rescale(item.getBus())));
    for (Meter meter : network.getMeters()) {
      if (MeterMapping.unit(meter) == Unit.PU && meter.getType() == MeterType.V) {
        scale(meter, rescale(meter.getBus()));
      } else if (MeterMapping.unit(meter) == Unit.PU && meter.getType() == MeterType.I) {
        scale(meter, 1 / rescale(meter.getBus()));
      }
    }
    for (Indication point : network.getIndications()) {
      if (point.getUnit() == MeterUnit.PU && point.getBranch() instanceof Transformer tapped) {
        edit.scale(
            point,
            rescale(tapped.getFrom()) / rescale(tapped.getTo()),
            Literals.INDICATION__VALUE,
            Literals.INDICATION__CORRECTION);
      }
    }
    Sites.regroup(
        edit,
        oldKv.keySet().stream().filter(bus -> !sameLevel(before(bus), Units.kv(bus))).toList());
  }

  private void rebase(Equipment item, double factor) {
    double square = 1 / (factor * factor);
    if (item instanceof Generator) {
      edit.scale(item, factor, Literals.GENERATOR__VOLTAGE_SETPOINT);
    } else if (item instanceof Shunt bank) {
      edit.scale(bank, square, Literals.SHUNT__G, Literals.SHUNT__B);
      bank.getBlocks()
          .forEach(
              block -> edit.scale(block, square, Literals.BANK_BLOCK__G, Literals.BANK_BLOCK__B));
    } else {
      edit.scale(item, 1 / factor, Literals.LOAD__PCURRENT, Literals.LOAD__QCURRENT)
          .scale(item, square, Literals.LOAD__PIMPEDANCE, Literals.LOAD__QIMPEDANCE);
    }
  }

  /** Follows a change of the base voltages at the ends of a branch, from the given ones. */
  private void rebase(ImpedanceBranch branch, double fromKv, double toKv) {
    double from = fromKv / Units.kv(branch.getFrom());
    double to = toKv / Units.kv(branch.getTo());
    if (branch instanceof Line line) {
      scaleImpedance(line, to * to, to * to);
      if (LineData.hasSheet(line)
          && Units.kv(line.getTo()) > 0
          && !sameLevel(toKv, Units.kv(line.getTo()))) {
        LineData.apply(edit, line, line.getNameplate());
      } else if (LineData.hasSheet(line)) {
        edit.scale(line, 1 / to, Literals.BRANCH__RATING);
      }
    } else if (sameLevel(from, 1) && sameLevel(to, 1)) {
      scaleImpedance(branch, from * from, to * to);
      Taps.scale(edit, (Transformer) branch, from / to, 0);
    } else {
      TransformerData.of(branch)
          .filter(data -> data.hasBases() && data.nameplate().isPresent())
          .ifPresent(data -> data.apply(edit, data.sheet()));
    }
  }
}
