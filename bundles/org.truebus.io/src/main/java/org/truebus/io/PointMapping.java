package org.truebus.io;

import static org.truebus.core.meter.Indication.NONE;

import java.util.Map;
import org.truebus.core.meter.Indication.Kind;
import org.truebus.core.meter.Quality;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Indication;
import org.truebus.model.IndicationType;
import org.truebus.model.MeterUnit;
import org.truebus.model.Network;
import org.truebus.model.NetworkFactory;

/** Carries status, tap and sections points between the model and a table. */
final class PointMapping {
  private PointMapping() {}

  static PointRow toRow(Indication point, Map<Bus, Integer> buses, Map<Branch, Integer> branches) {
    // A row has its shift in degrees.
    double scale = point.getUnit() == MeterUnit.RAD ? Math.toDegrees(1) : 1;
    return new PointRow(
        point.getId(),
        kind(point),
        branches.getOrDefault(point.getBranch(), NONE),
        point.getType() == IndicationType.STATUS ? buses.getOrDefault(point.getBus(), NONE) : NONE,
        EquipmentIndex.id(point.getEquipment()),
        point.getValue(),
        Quality.valueOf(point.getQuality().name()),
        new Channel(
            point.getMultiplier() * scale,
            point.getCorrection() * scale,
            GridMapping.text(point.getDevice()),
            GridMapping.text(point.getAddress())));
  }

  private static Kind kind(Indication point) {
    return switch (point.getType()) {
      case STATUS -> Kind.STATUS;
      case SECTIONS -> Kind.SECTIONS;
      case TAP ->
          switch (point.getUnit()) {
            case PU -> Kind.TAP_RATIO;
            case DEG, RAD -> Kind.TAP_SHIFT;
            default -> Kind.TAP_POSITION;
          };
    };
  }

  static Indication toIndication(Network network, EquipmentIndex equipment, PointRow row) {
    Indication point = NetworkFactory.eINSTANCE.createIndication();
    point.setId(row.id());
    point.setType(IndicationType.get(row.type()));
    if (row.kind() == Kind.TAP_RATIO || row.kind() == Kind.TAP_SHIFT) {
      point.setUnit(row.kind() == Kind.TAP_RATIO ? MeterUnit.PU : MeterUnit.DEG);
    }
    if (row.branch() != NONE) {
      point.setBranch(network.getBranches().get(row.branch()));
    }
    if (row.bus() != NONE) {
      point.setBus(network.getBuses().get(row.bus()));
    }
    row.equipment().map(equipment::find).ifPresent(point::setEquipment);
    if (!Double.isNaN(row.value())) {
      point.setValue(row.value());
    }
    point.setQuality(org.truebus.model.Quality.valueOf(row.quality().name()));
    point.setMultiplier(row.channel().multiplier());
    point.setCorrection(row.channel().correction());
    point.setDevice(row.channel().device());
    point.setAddress(row.channel().address());
    return point;
  }
}
