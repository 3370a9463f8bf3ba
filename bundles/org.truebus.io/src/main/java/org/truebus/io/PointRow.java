package org.truebus.io;

import java.util.Optional;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.meter.Indication;
import org.truebus.core.meter.Quality;

/**
 * A status, tap or sections point and its value as a file states them.
 *
 * @param branch index of its branch; {@link Indication#NONE} if it is on equipment
 * @param bus index of the bus at the branch end that a status is for; else {@link Indication#NONE}
 * @param value as it was delivered, a phase shift in degrees; NaN if there is none
 * @param quality that of the value
 */
public record PointRow(
    String id,
    Indication.Kind kind,
    int branch,
    int bus,
    Optional<EquipmentId> equipment,
    double value,
    Quality quality,
    Channel channel) {

  /** The point that reports an indication, with that value. */
  public static PointRow of(Indication said) {
    boolean angle = said.kind() == Indication.Kind.TAP_SHIFT;
    double value = angle ? Math.toDegrees(said.value()) : said.value();
    return new PointRow(
        said.id(),
        said.kind(),
        said.branch(),
        said.bus(),
        said.equipment(),
        value,
        Quality.GOOD,
        Channel.DIRECT);
  }

  /** What it says of the network; empty if it has no value, or a bad one. */
  public Optional<Indication> indication() {
    return Double.isNaN(value) || quality == Quality.BAD
        ? Optional.empty()
        : Optional.of(indication(value));
  }

  /** What it says of the network when it delivers a value. */
  public Indication indication(double delivered) {
    double reading = channel.reading(delivered);
    double whole = Math.rint(reading) + 0.0;
    double said =
        switch (kind) {
          case TAP_SHIFT -> Math.toRadians(reading);
          case TAP_RATIO -> reading;
          // A multiplier such as 0.1 leaves a rounding error in a count.
          case STATUS, TAP_POSITION, SECTIONS -> Math.abs(reading - whole) < 1e-9 ? whole : reading;
        };
    return new Indication(id, kind, branch, bus, equipment, said);
  }

  /** The word for its kind in a meter file's column {@code type}. */
  public String type() {
    return switch (kind) {
      case STATUS -> "status";
      case TAP_POSITION, TAP_RATIO, TAP_SHIFT -> "tap";
      case SECTIONS -> "sections";
    };
  }

  /** This point under another id. */
  public PointRow withId(String other) {
    return new PointRow(other, kind, branch, bus, equipment, value, quality, channel);
  }

  /** This point with another value. */
  public PointRow withValue(double other, Quality itsQuality) {
    return new PointRow(id, kind, branch, bus, equipment, other, itsQuality, channel);
  }
}
