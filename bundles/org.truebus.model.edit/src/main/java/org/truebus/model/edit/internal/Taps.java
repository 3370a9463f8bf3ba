package org.truebus.model.edit.internal;

import java.util.List;
import java.util.Optional;
import org.truebus.model.NetworkPackage.Literals;
import org.truebus.model.TapStep;
import org.truebus.model.Transformer;

/** Edits that keep a transformer's ratio, shift and steps in agreement. */
final class Taps {
  private Taps() {}

  /** Gives it a tap changer: by the size of a step where all are alike, or else as a table. */
  static void set(Edit edit, Transformer transformer, TapStep now, List<TapStep> steps) {
    TapStep first = steps.isEmpty() ? now : steps.get(0);
    TapStep last = steps.isEmpty() ? now : steps.get(steps.size() - 1);
    boolean linear =
        steps.stream()
            .allMatch(
                step -> step.getShift() == now.getShift() && step.getXScale() == now.getXScale());
    edit.set(transformer, Literals.TRANSFORMER__RATIO, now.getRatio())
        .set(transformer, Literals.TRANSFORMER__SHIFT, now.getShift())
        .set(transformer, Literals.TRANSFORMER__TAP_POSITION, now.getPosition())
        .set(transformer, Literals.TRANSFORMER__TAP_MIN, first.getPosition())
        .set(transformer, Literals.TRANSFORMER__TAP_MAX, last.getPosition())
        .set(
            transformer,
            Literals.TRANSFORMER__TAP_STEP,
            Units.rounded((last.getRatio() - first.getRatio()) / Math.max(1, steps.size() - 1), 12))
        .set(transformer, Literals.TRANSFORMER__TAP_TABLE, linear ? List.of() : steps)
        .unset(transformer, Literals.TRANSFORMER__SHIFT_STEP)
        .unset(transformer, Literals.TRANSFORMER__TAP_OFFSET);
  }

  /** Multiplies the ratio, and adds to the shift, at every position. */
  static void scale(Edit edit, Transformer transformer, double factor, double shift) {
    edit.scale(transformer, factor, Literals.TRANSFORMER__RATIO, Literals.TRANSFORMER__TAP_STEP);
    edit.set(transformer, Literals.TRANSFORMER__SHIFT, transformer.getShift() + shift);
    for (TapStep step : transformer.getTapTable()) {
      edit.scale(step, factor, Literals.TAP_STEP__RATIO)
          .set(step, Literals.TAP_STEP__SHIFT, step.getShift() + shift);
    }
  }

  /** Follows a move of the tap changer, whose position is the new one already. */
  static void moved(Edit edit, Transformer transformer, int before) {
    int position = transformer.getTapPosition();
    if (transformer.getTapTable().isEmpty()) {
      double steps = position - before - transformer.getTapOffset();
      edit.set(
          transformer,
          Literals.TRANSFORMER__RATIO,
          Units.tidy(transformer.getRatio() + steps * transformer.getTapStep()));
      edit.set(
          transformer,
          Literals.TRANSFORMER__SHIFT,
          Units.tidy(transformer.getShift() + steps * transformer.getShiftStep()));
    }
    at(transformer, position)
        .ifPresent(
            now -> {
              TapStep old = at(transformer, before).orElse(now);
              edit.set(transformer, Literals.TRANSFORMER__RATIO, now.getRatio())
                  .set(transformer, Literals.TRANSFORMER__SHIFT, now.getShift())
                  .scale(
                      transformer, now.getRScale() / old.getRScale(), Literals.IMPEDANCE_BRANCH__R)
                  .scale(
                      transformer, now.getXScale() / old.getXScale(), Literals.IMPEDANCE_BRANCH__X)
                  .scale(
                      transformer,
                      now.getGScale() / old.getGScale(),
                      Literals.IMPEDANCE_BRANCH__G,
                      Literals.IMPEDANCE_BRANCH__GTO)
                  .scale(
                      transformer,
                      now.getBScale() / old.getBScale(),
                      Literals.IMPEDANCE_BRANCH__B,
                      Literals.IMPEDANCE_BRANCH__BTO);
            });
    edit.unset(transformer, Literals.TRANSFORMER__TAP_OFFSET);
  }

  private static Optional<TapStep> at(Transformer transformer, int position) {
    return transformer.getTapTable().stream()
        .filter(step -> step.getPosition() == position)
        .findFirst();
  }
}
