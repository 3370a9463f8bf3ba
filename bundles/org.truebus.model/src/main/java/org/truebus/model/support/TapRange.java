package org.truebus.model.support;

import java.util.List;
import java.util.Optional;
import org.truebus.model.TapStep;
import org.truebus.model.Transformer;

/** The positions of a tap changer. */
public record TapRange(int lowest, int highest) {
  /** A tap with more positions is as good as continuous, and is reported by its ratio or shift. */
  public static final int MAX_POSITIONS = 256;

  /** The positions of a transformer; empty unless the network says what each of them means. */
  public static Optional<TapRange> of(Transformer transformer) {
    List<TapStep> table = transformer.getTapTable();
    if (!table.isEmpty()) {
      int first = table.get(0).getPosition();
      return Optional.of(new TapRange(first, first + table.size() - 1));
    }
    TapRange range = new TapRange(transformer.getTapMin(), transformer.getTapMax());
    boolean moves = transformer.getTapStep() != 0 || transformer.getShiftStep() != 0;
    return moves
            && range.isStepped()
            && ratioAt(transformer, range.lowest) > 0
            && ratioAt(transformer, range.highest) > 0
        ? Optional.of(range)
        : Optional.empty();
  }

  /** The ratio of a linear tap changer at a position. */
  public static double ratioAt(Transformer transformer, int position) {
    return transformer.getRatio() + stepsTo(transformer, position) * transformer.getTapStep();
  }

  /** The shift of a linear tap changer at a position, in degrees. */
  public static double shiftAt(Transformer transformer, int position) {
    return transformer.getShift() + stepsTo(transformer, position) * transformer.getShiftStep();
  }

  private static double stepsTo(Transformer transformer, int position) {
    return (double) position - transformer.getTapPosition() - transformer.getTapOffset();
  }

  /** Whether it has at least two positions, and at most {@link #MAX_POSITIONS}. */
  public boolean isStepped() {
    return highest > lowest && (long) highest - lowest < MAX_POSITIONS;
  }

  /** The number of positions. */
  public int size() {
    return highest - lowest + 1;
  }
}
