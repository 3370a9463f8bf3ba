package org.truebus.core.loadflow;

import java.util.ArrayList;
import java.util.List;

/** Corrects the steps of an old factor by what the earlier ones showed: Broyden's update. */
final class Broyden {
  private record Step(double[] values, double squaredLength) {}

  private final List<Step> steps = new ArrayList<>();

  /** After a new factor, or a step that was not taken whole. */
  void forget() {
    steps.clear();
  }

  /** Turns the factor's step into the one to take. */
  void improve(double[] step) {
    for (int k = 0; k < steps.size(); k++) {
      double overlap = dot(steps.get(k).values(), step) / steps.get(k).squaredLength();
      boolean last = k + 1 == steps.size();
      double[] next = last ? step : steps.get(k + 1).values();
      double times = last ? overlap / (1 - overlap) : overlap;
      for (int i = 0; i < step.length; i++) {
        step[i] += times * next[i];
      }
    }
    steps.add(new Step(step.clone(), dot(step, step)));
  }

  private static double dot(double[] a, double[] b) {
    double even = 0;
    double odd = 0;
    for (int i = 0; i < a.length; i += 2) {
      even += a[i] * b[i];
      odd += a[i + 1] * b[i + 1];
    }
    return even + odd;
  }
}
