package org.truebus.sparse.internal;

import java.util.Arrays;

/** A priority queue of the items 0 to n - 1, with whole-number scores from 0 up to a limit. */
final class BucketQueue {
  private static final int NONE = -1;

  private final int[] head;
  private final int[] next;
  private final int[] previous;
  private final int[] score;
  private int lowest;

  BucketQueue(int n, int highest) {
    head = new int[highest + 1];
    next = new int[n];
    previous = new int[n];
    score = new int[n];
    Arrays.fill(head, NONE);
  }

  void insert(int item, int itsScore) {
    score[item] = itsScore;
    previous[item] = NONE;
    next[item] = head[itsScore];
    if (next[item] != NONE) {
      previous[next[item]] = item;
    }
    head[itsScore] = item;
    lowest = Math.min(lowest, itsScore);
  }

  void remove(int item) {
    if (previous[item] == NONE) {
      head[score[item]] = next[item];
    } else {
      next[previous[item]] = next[item];
    }
    if (next[item] != NONE) {
      previous[next[item]] = previous[item];
    }
  }

  int removeLowest() {
    while (head[lowest] == NONE) {
      lowest++;
    }
    int item = head[lowest];
    remove(item);
    return item;
  }
}
