package org.truebus.baddata.support.flow;

import java.util.ArrayList;
import java.util.List;

/** The mismatches that some causes could produce, as an orthonormal basis. Immutable. */
record Span(List<double[]> basis) {
  static final Span EMPTY = new Span(List.of());

  /** The part of a vector that these causes cannot produce. */
  double[] remainder(double[] vector) {
    double[] rest = vector.clone();
    for (double[] direction : basis) {
      Vectors.add(-Vectors.dot(direction, rest), direction, rest);
    }
    return rest;
  }

  /** This span with one more cause, unless less than a given length of its effect is new. */
  Span with(double[] effect, double least) {
    // The second projection removes the round-off of the first, which stiff branches make large.
    double[] rest = remainder(remainder(effect));
    double length = Vectors.length(rest);
    if (!(length > least)) {
      return this;
    }
    List<double[]> wider = new ArrayList<>(basis);
    wider.add(Vectors.times(1 / length, rest));
    return new Span(wider);
  }

  int rank() {
    return basis.size();
  }
}
