package org.truebus.io;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Quality;
import org.truebus.core.meter.Unit;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Indication;
import org.truebus.model.Meter;
import org.truebus.model.MeterType;
import org.truebus.model.MeterUnit;
import org.truebus.model.Network;
import org.truebus.model.NetworkFactory;

/** Carries meters and points between the model and the computations. */
public final class MeterMapping {
  private static final int AT_BUS = org.truebus.core.meter.Meter.AT_BUS;

  private MeterMapping() {}

  /**
   * The enabled meters and points of a valid network, in its order.
   *
   * @param grid made from this network by {@link GridMapping#toGrid}
   */
  public static MeterTable toTable(Network network, Grid grid) {
    Map<Bus, Integer> buses = GridMapping.indices(network.getBuses());
    Map<Branch, Integer> branches = GridMapping.indices(network.getBranches());
    List<MeterRow> rows = new ArrayList<>();
    for (Meter meter : network.getMeters()) {
      if (meter.isEnabled()) {
        var type = org.truebus.core.meter.MeterType.valueOf(meter.getType().name());
        rows.add(
            new MeterRow(
                meter.getId(),
                type,
                buses.get(meter.getBus()),
                type.isVoltage() ? AT_BUS : branches.getOrDefault(meter.getBranch(), AT_BUS),
                unit(meter),
                meter.getValue(),
                accuracy(meter),
                meter.getBiasSigma(),
                meter.getMin(),
                meter.getMax(),
                EquipmentIndex.id(meter.getEquipment()),
                Quality.valueOf(meter.getQuality().name()),
                new Channel(
                    meter.getMultiplier(),
                    meter.getCorrection(),
                    GridMapping.text(meter.getDevice()),
                    GridMapping.text(meter.getAddress()))));
      }
    }
    List<PointRow> points =
        network.getIndications().stream()
            .filter(Indication::isEnabled)
            .map(point -> PointMapping.toRow(point, buses, branches))
            .toList();
    return new MeterTable(grid, rows, points);
  }

  /** The unit in which a meter reads, with the default of its type filled in. */
  public static Unit unit(Meter meter) {
    return switch (meter.getUnit()) {
      case DEFAULT ->
          org.truebus.core.meter.MeterType.valueOf(meter.getType().name()).defaultUnit();
      case PU -> Unit.PU;
      case KV -> Unit.KV;
      case V -> Unit.VOLT;
      case MW -> Unit.MW;
      case KW -> Unit.KW;
      case MVAR -> Unit.MVAR;
      case KVAR -> Unit.KVAR;
      case A -> Unit.AMPERE;
      case KA -> Unit.KA;
      case DEG -> Unit.DEGREE;
      case RAD -> Unit.RADIAN;
    };
  }

  private static Accuracy accuracy(Meter meter) {
    return new Accuracy(
        meter.getSigma(),
        meter.getPercentOfReading(),
        meter.getPercentOfScale(),
        meter.getFullScale());
  }

  /** Replaces the meters and points of a network by those of a table that was read for its grid. */
  public static void setMeters(Network network, MeterTable table) {
    List<Element> elements = toElements(network, table);
    network.getMeters().clear();
    network.getIndications().clear();
    for (Element element : elements) {
      if (element instanceof Meter meter) {
        network.getMeters().add(meter);
      } else {
        network.getIndications().add((Indication) element);
      }
    }
  }

  /**
   * The meters of a table and then its points, as {@link Meter}s and {@link Indication}s that are
   * not yet added to the network, so that an editor can add them by a command.
   */
  public static List<Element> toElements(Network network, MeterTable table) {
    EquipmentIndex equipment = new EquipmentIndex(network);
    List<Element> elements = new ArrayList<>();
    table.rows().forEach(row -> elements.add(toMeter(network, equipment, row)));
    table.points().forEach(row -> elements.add(PointMapping.toIndication(network, equipment, row)));
    return elements;
  }

  /** A meter for a network, not yet added to it, so that an editor can add it by a command. */
  public static Meter toMeter(Network network, MeterRow row) {
    return toMeter(network, new EquipmentIndex(network), row);
  }

  private static Meter toMeter(Network network, EquipmentIndex equipment, MeterRow row) {
    Meter meter = NetworkFactory.eINSTANCE.createMeter();
    meter.setId(row.id());
    meter.setType(MeterType.valueOf(row.type().name()));
    meter.setBus(network.getBuses().get(row.bus()));
    if (row.branch() != AT_BUS) {
      meter.setBranch(network.getBranches().get(row.branch()));
    }
    if (row.unit() != row.type().defaultUnit()) {
      meter.setUnit(MeterUnit.get(row.unit().symbol()));
    }
    if (!Double.isNaN(row.value())) {
      meter.setValue(row.value());
    }
    Accuracy accuracy = row.accuracy();
    if (!Double.isNaN(accuracy.sigma())) {
      meter.setSigma(accuracy.sigma());
    }
    meter.setPercentOfReading(accuracy.percentOfReading());
    meter.setPercentOfScale(accuracy.percentOfScale());
    meter.setFullScale(accuracy.fullScale());
    meter.setBiasSigma(row.biasSigma());
    meter.setMin(row.min());
    meter.setMax(row.max());
    row.equipment().map(equipment::find).ifPresent(meter::setEquipment);
    meter.setQuality(org.truebus.model.Quality.valueOf(row.quality().name()));
    meter.setMultiplier(row.channel().multiplier());
    meter.setCorrection(row.channel().correction());
    meter.setDevice(row.channel().device());
    meter.setAddress(row.channel().address());
    return meter;
  }
}
