package org.truebus.engine.result;

import static java.lang.Double.NaN;

/**
 * The balance of all live islands, in MW and Mvar: generation is load plus shunts plus losses. What
 * the data do not determine is NaN. Where a bus has both, its injection is divided between load and
 * generation as in the {@link SolvedCase}.
 *
 * @param pShunt what the banks and other bus shunts consume
 * @param qShunt negative where capacitors prevail
 * @param qLoss what the branches consume, less their charging
 */
public record Totals(
    double pGeneration,
    double qGeneration,
    double pLoad,
    double qLoad,
    double pShunt,
    double qShunt,
    double pLoss,
    double qLoss) {
  /** Those of a result without a state. */
  public static final Totals UNKNOWN = new Totals(NaN, NaN, NaN, NaN, NaN, NaN, NaN, NaN);
}
