package org.truebus.source.c37118.internal;

import java.util.List;

/**
 * How the data frames of a stream are laid out.
 *
 * @param size that of a data frame's body
 * @param period the seconds between frames
 */
record Configuration(int timeBase, List<Pmu> pmus, int size, double period) {

  /**
   * One block of a data frame.
   *
   * @param at the offset of its STAT word in the frame's body
   * @param channels its phasors, then its analog values, then its digital bits
   */
  record Pmu(int id, int at, List<Channel> channels) {}
}
