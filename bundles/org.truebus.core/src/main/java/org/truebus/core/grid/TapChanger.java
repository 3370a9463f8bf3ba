package org.truebus.core.grid;

import java.util.List;

/**
 * What a transformer becomes as its tap moves.
 *
 * @param lowest the position of the first step
 * @param position the present position
 * @param steps one for each position; empty if the positions are not known
 * @param gOutside the part of the from shunt that lies outside the tap, as the bus sees it at any
 *     ratio
 * @param bOutside likewise
 */
public record TapChanger(
    int lowest, int position, List<Step> steps, double gOutside, double bOutside) {
  /** That of a branch of whose taps nothing is known. */
  public static final TapChanger NONE = new TapChanger(0, 0, List.of(), 0, 0);

  /**
   * The transformer at one position. Its resistance, its reactance, and its conductances and
   * susceptances behind the tap are each proportional to their scale.
   *
   * @param shift in radians
   */
  public record Step(
      double ratio, double shift, double rScale, double xScale, double gScale, double bScale) {
    /** A step that scales the series impedance, and the shunts inversely. */
    public Step(double ratio, double shift, double impedanceScale) {
      this(ratio, shift, impedanceScale, impedanceScale, 1 / impedanceScale, 1 / impedanceScale);
    }
  }

  /** Copies the list, so that the tap changer cannot change. */
  public TapChanger {
    steps = List.copyOf(steps);
  }

  public int highest() {
    return lowest + steps.size() - 1;
  }

  public boolean hasPosition(int other) {
    return other >= lowest && other <= highest();
  }

  /** The step at one of its positions. */
  public Step step(int at) {
    return steps.get(at - lowest);
  }

  TapChanger at(int other) {
    return new TapChanger(lowest, other, steps, gOutside, bOutside);
  }
}
