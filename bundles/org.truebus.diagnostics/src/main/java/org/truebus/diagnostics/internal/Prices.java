package org.truebus.diagnostics.internal;

/**
 * The prior odds of each kind of fault, as what it costs beyond one bad meter. A difference of 6 is
 * odds of 20 to 1. A gross error can take any size, so it matches a given reading only by chance: a
 * fault that predicts the size of what is seen is cheaper than its rarity alone would make it.
 */
final class Prices {
  /** Statuses are the commonest error of a model, and predict the flows exactly. */
  static final double STATUS = -2;

  /** A line is seldom left open at one end, so it must fit better than one that is open at both. */
  static final double ONE_END = 3;

  static final double BANK = -2;

  /** Of the many ways to divide a bus, one fits by chance more often than a status does. */
  static final double SPLIT = 6;

  /** A split with load or generation on both busbars predicts still less. */
  static final double LOOSE_SPLIT = 20;

  /** Taps go stale more often than voltmeters drift. */
  static final double TAP = -5;

  /**
   * But not by more than ten usual steps of 5/8 percent: from there on the voltmeter is the
   * likelier.
   */
  static final double TAP_TRAVEL = 0.067;

  /** Below two usual steps, a fitted ratio is more and more likely to be fitted to noise. */
  static final double TAP_STEPS = 0.0125;

  /** A fitted impedance or shift can mimic most other faults. */
  static final double PARAMETER = 13;

  static final double CLOCK = 4;

  /** A failed RTU costs two bad meters, and this for each of its readings. */
  static final double RTU_READING = 3;

  /** A zero injection is wrong only where the case lacks a load or generator. */
  static final double EXACT_READING = 6;

  /**
   * Exact zeros at a loaded bus are likelier from its RTU than from its voltmeter alone; at an idle
   * bus it is the other way round.
   */
  static final double ZEROS = 1;

  /**
   * The whole price, in bad meters, of an outage that two readings show. One more that contradicts
   * it makes a failed RTU the likelier.
   */
  static final double OUTAGE = 0.3;

  /** One voltmeter at zero is a little likelier to have failed than to be right. */
  static final double UNCONFIRMED_OUTAGE = 4;

  /**
   * The whole price, in bad meters, of what the readings show on their face, where an estimate need
   * only not refute it.
   */
  static final double EVIDENT = -0.5;

  private Prices() {}
}
