package org.truebus.audit.internal.calibration;

import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which errors are faults, and how large the ordinary ones are. The latter is learnt from the
 * series for each quantity, by MacKay's rule: spread² = Σθ² / Σγ, where γ is the share of an
 * error's variance that the readings remove.
 */
final class Priors {
  /**
   * -2 ln of the prior odds that a given meter has a given fault, with room for an imperfect fit.
   */
  private static final double METER_PRICE = 20;

  /** Instruments fail more often than a record is grossly wrong. */
  private static final double BRANCH_PRICE = 24;

  /** The gain of a meter with reversed polarity. */
  static final double REVERSED = -2;

  /** In standard deviations: the evidence needed that a quantity has ordinary errors at all. */
  private static final double PLAIN = 5;

  private static final double NARROWEST = 0.05;
  private static final double GREATEST_GROWTH = 2;

  final BitSet faults = new BitSet();
  private final Tuning tuning;
  private final Map<Quantity, Double> spreads = new EnumMap<>(Quantity.class);
  private final Set<Quantity> inexact = new HashSet<>();

  Priors(Tuning tuning) {
    this.tuning = tuning;
    Stream.of(Quantity.values()).forEach(quantity -> spreads.put(quantity, quantity.usualSpread));
  }

  double[] variances() {
    return IntStream.range(0, tuning.size())
        .mapToDouble(j -> faults.get(j) ? wide(j, tuning.errors[j]) : narrow(j))
        .toArray();
  }

  double narrow(int j) {
    double spread = spreads.get(tuning.quantity(j));
    return spread * spread;
  }

  /** A fault has no upper size: MW for kW takes a multiplier of 1,000. */
  double wide(int j, double size) {
    double spread = tuning.quantity(j).faultSpread;
    return Math.max(spread * spread, Double.isNaN(size) ? 0 : size * size);
  }

  /** 2 ln of the odds that an error is a fault, and not an ordinary one. */
  double odds(int j, Likelihood likelihood) {
    Quantity quantity = tuning.quantity(j);
    double price = quantity.isOfMeter() ? METER_PRICE : BRANCH_PRICE;
    if (likelihood.precision() == 0) {
      return -price;
    }
    double asFault = likelihood.evidence(wide(j, likelihood.estimate()));
    double asReversal = quantity == Quantity.GAIN ? likelihood.support(REVERSED) : asFault;
    return Math.max(asFault, asReversal) - likelihood.evidence(narrow(j)) - price;
  }

  void learn(Posterior posterior) {

    for (Quantity quantity : Quantity.values()) {
      double squares = 0;
      double determined = 0;
      double byChance = 0;
      double doubt = 0;
      for (int j = 0; j < tuning.size(); j++) {
        if (tuning.quantity(j) == quantity && tuning.exists(j) && !faults.get(j)) {
          double share = Math.max(0, 1 - posterior.variance(j) / posterior.prior(j));
          squares += posterior.mean(j) * posterior.mean(j) / posterior.prior(j);
          determined += share;
          byChance += share * (1 - share);
          doubt += 2 * Math.pow(share * (1 - share), 2);
        }
      }
      inexact.remove(quantity);
      if (squares - byChance > PLAIN * Math.sqrt(doubt) && determined > 1) {
        inexact.add(quantity);
      }
      double growth =
          determined > 0 ? Math.min(GREATEST_GROWTH, Math.sqrt(squares / determined)) : 1;
      spreads.put(
          quantity,
          Math.max(
              NARROWEST * quantity.usualSpread,
              Math.min(quantity.widestSpread, growth * spreads.get(quantity))));
    }
  }

  /** The spread of a quantity's ordinary errors; 0 if the readings show none. */
  double spread(Quantity quantity) {
    return inexact.contains(quantity) ? spreads.get(quantity) : 0;
  }
}
