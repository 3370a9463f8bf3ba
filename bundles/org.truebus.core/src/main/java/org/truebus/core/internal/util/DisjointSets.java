package org.truebus.core.internal.util;

import java.util.Arrays;

/** Union-find over the numbers 0 to n - 1. A set is named by its smallest member. */
public final class DisjointSets {
  private final int[] parent;

  public DisjointSets(int n) {
    parent = new int[n];
    Arrays.setAll(parent, i -> i);
  }

  public int find(int item) {
    int at = item;
    while (parent[at] != at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }

  /** Joins the sets of two items, and says whether they were apart. */
  public boolean join(int a, int b) {
    int first = find(a);
    int second = find(b);
    parent[Math.max(first, second)] = Math.min(first, second);
    return first != second;
  }
}
