package org.truebus.baddata.support.internal.flow;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.linear.RealVector;

/** The mismatches that some causes could produce, as an orthonormal basis. Immutable. */
record Span(List<RealVector> basis) {
  static final Span EMPTY = new Span(List.of());

  /** The part of a vector that these causes cannot produce. */
  RealVector remainder(RealVector vector) {
    RealVector rest = vector.copy();
    for (RealVector direction : basis) {
      rest.combineToSelf(1, -direction.dotProduct(rest), direction);
    }
    return rest;
  }

  /** This span with one more cause, unless less than a given length of its effect is new. */
  Span with(RealVector effect, double least) {
    // The second projection removes the round-off of the first, which stiff branches make large.
    RealVector rest = remainder(remainder(effect));
    double length = rest.getNorm();
    if (!(length > least)) {
      return this;
    }
    List<RealVector> wider = new ArrayList<>(basis);
    wider.add(rest.mapDivide(length));
    return new Span(wider);
  }

  int rank() {
    return basis.size();
  }
}
