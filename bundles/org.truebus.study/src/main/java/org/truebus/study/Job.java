package org.truebus.study;

import org.truebus.core.plugin.Cancellation;

/**
 * The trials of a study, cut into blocks that can run anywhere, in any order, and more than once.
 * The cut depends on the request alone, and a block's tally on its number alone. Thread-safe.
 */
public interface Job {

  int blocks();

  /** How many threads the user allows on one machine. */
  int threads();

  Tally run(int block, Cancellation cancellation);

  /** All that another machine needs to make the same job, given the same plug-ins. */
  byte[] pack();
}
