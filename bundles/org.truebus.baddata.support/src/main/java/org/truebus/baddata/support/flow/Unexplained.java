package org.truebus.baddata.support.flow;

import java.util.List;

/**
 * What each of some causes could still explain of a mismatch, as others are taken to be at work. It
 * keeps two numbers for each cause, which costs far less than keeping their remainders. No effect
 * is longer than 1, so round-off stays far below what can be seen.
 */
final class Unexplained {
  private final List<double[]> effects;
  private final double[] mismatch;

  /** Of each effect's remainder: its squared length, and its dot product with the mismatch. */
  private final double[] squares;

  private final double[] overlaps;
  private int taken;

  Unexplained(List<double[]> effects, double[] mismatch) {
    this.effects = effects;
    this.mismatch = mismatch;
    squares = effects.stream().mapToDouble(effect -> Vectors.dot(effect, effect)).toArray();
    overlaps = effects.stream().mapToDouble(effect -> Vectors.dot(effect, mismatch)).toArray();
  }

  /** Leaves out what a span explains. It must have grown from the one that was given last. */
  void exclude(Span explained) {
    for (; taken < explained.rank(); taken++) {
      double[] direction = explained.basis().get(taken);
      double ofMismatch = Vectors.dot(direction, mismatch);
      for (int k = 0; k < squares.length; k++) {
        double shared = Vectors.dot(direction, effects.get(k));
        squares[k] -= shared * shared;
        overlaps[k] -= shared * ofMismatch;
      }
    }
  }

  /** How far a cause would lower the squared mismatch; 0 if less than a length of it is new. */
  double fall(int cause, double least) {
    return squares[cause] > least * least ? overlaps[cause] * overlaps[cause] / squares[cause] : 0;
  }
}
