package org.truebus.io.importer;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.truebus.io.InputException;
import org.truebus.model.NetworkFactory;
import org.truebus.model.TapStep;
import org.truebus.model.Transformer;
import org.truebus.model.support.TapRange;

/**
 * Gives a transformer its steps by importing it again at each position, so that a position in a
 * scan means just what it would in the file.
 */
public final class TapSteps {
  /** Differences below this come from rounding. */
  private static final double NOISE = 1e-12;

  /** The memory of a row of a tap table, in the model and again in the grid. */
  private static final int STEP_BYTES = 160;

  /** A format's own way to work out a transformer. */
  @FunctionalInterface
  public interface Recipe {
    /** Sets the ratio, shift and impedances of a blank transformer, with its tap at a setting. */
    void fill(Transformer blank, double setting) throws InputException;
  }

  /**
   * Equally spaced ratios or shifts, as a format without positions gives them.
   *
   * @param neutral the setting whose nearest step is position 0
   */
  public record Ladder(double least, double most, double step, double neutral) {
    private int nearest(double setting) {
      return (int) Math.rint((Math.max(least, Math.min(setting, most)) - least) / step);
    }
  }

  private TapSteps() {}

  /** Numbers the steps of a ladder, of which the recipe takes the ratio or the shift. */
  public static void describe(
      Entry entry, Transformer transformer, Ladder ladder, double present, Recipe recipe)
      throws InputException {
    if (ladder.step > 0 && ladder.most > ladder.least) {
      int zero = ladder.nearest(ladder.neutral);
      describe(
          entry,
          transformer,
          new TapRange(-zero, ladder.nearest(ladder.most) - zero),
          ladder.nearest(present) - zero,
          (blank, position) -> recipe.fill(blank, ladder.least + (position + zero) * ladder.step));
    }
  }

  /**
   * Records a range of positions, which the recipe takes. One that makes no sense is passed over.
   */
  public static void describe(
      Entry entry, Transformer transformer, TapRange range, int present, Recipe recipe)
      throws InputException {
    if (!range.isStepped() || entry.isFaulty()) {
      return;
    }
    List<TapStep> steps = new ArrayList<>();
    for (int i = 0; i < range.size(); i++) {
      Transformer blank = NetworkFactory.eINSTANCE.createTransformer();
      blank.setFrom(transformer.getFrom());
      blank.setTo(transformer.getTo());
      recipe.fill(blank, range.lowest() + i);
      if (!(blank.getRatio() > 0
          && Double.isFinite(blank.getRatio() + blank.getShift() + blank.getX()))) {
        transformer.setTapStep(0);
        return;
      }
      steps.add(step(range.lowest() + i, blank, transformer));
    }
    transformer.setTapMin(range.lowest());
    transformer.setTapMax(range.highest());
    transformer.setTapPosition(present);
    if (isLinear(steps)) {
      setSlopes(transformer, steps);
    } else {
      entry.spend((long) STEP_BYTES * steps.size());
      transformer.getTapTable().addAll(steps);
    }
  }

  private static TapStep step(int position, Transformer there, Transformer now) {
    TapStep step = NetworkFactory.eINSTANCE.createTapStep();
    step.setPosition(position);
    step.setRatio(there.getRatio());
    step.setShift(there.getShift());
    step.setRScale(scale(there.getR(), now.getR()));
    step.setXScale(scale(there.getX(), now.getX()));
    step.setGScale(scale(there.getG() + there.getGTo(), now.getG() + now.getGTo()));
    step.setBScale(scale(there.getB() + there.getBTo(), now.getB() + now.getBTo()));
    return step;
  }

  private static double scale(double there, double now) {
    double scale = there / now;
    return Double.isFinite(scale) && Math.abs(scale) > NOISE && Math.abs(scale - 1) > NOISE
        ? scale
        : 1;
  }

  private static boolean isLinear(List<TapStep> steps) {
    TapStep first = steps.get(0);
    double ratioStep = slope(steps, TapStep::getRatio);
    double shiftStep = slope(steps, TapStep::getShift);
    for (int i = 0; i < steps.size(); i++) {
      TapStep step = steps.get(i);
      if (Math.abs(first.getRatio() + i * ratioStep - step.getRatio()) > NOISE
          || Math.abs(first.getShift() + i * shiftStep - step.getShift()) > NOISE
          || step.getRScale() != 1
          || step.getXScale() != 1
          || step.getGScale() != 1
          || step.getBScale() != 1) {
        return false;
      }
    }
    return true;
  }

  private static double slope(List<TapStep> steps, ToDoubleFunction<TapStep> quantity) {
    int last = steps.size() - 1;
    double rise = quantity.applyAsDouble(steps.get(last)) - quantity.applyAsDouble(steps.get(0));
    return Math.abs(rise) > NOISE ? rise / last : 0;
  }

  private static void setSlopes(Transformer transformer, List<TapStep> steps) {
    double ratioStep = slope(steps, TapStep::getRatio);
    double shiftStep = slope(steps, TapStep::getShift);
    // The step as the file states it has fewer digits.
    if (Math.abs(ratioStep - transformer.getTapStep()) > NOISE) {
      transformer.setTapStep(ratioStep);
    }
    transformer.setShiftStep(shiftStep);
    TapStep first = steps.get(0);
    double climbed =
        ratioStep == 0
            ? (transformer.getShift() - first.getShift()) / shiftStep
            : (transformer.getRatio() - first.getRatio()) / ratioStep;
    double offset = climbed + first.getPosition() - transformer.getTapPosition();
    transformer.setTapOffset(
        Double.isFinite(offset) && Math.abs(offset) > Math.sqrt(NOISE) ? offset : 0);
  }
}
