package org.truebus.sparse.internal;

/**
 * Where the elimination of each column leaves its mark: for each pair of its rows b ≤ a below the
 * diagonal, the place of block (a, b) in the factor. The factorization writes there, and the
 * selected inversion reads there. A column's list is the tail of the one before it in its
 * supernode. Immutable.
 */
final class Updates {
  /** Four times the slot of each pair, by b and then by a. */
  final int[] offsets;

  /** Where each column's pairs begin. */
  final int[] start;

  Updates(SymbolicFactor shape) {
    start = new int[shape.size];
    int count = 0;
    for (int j = 0; j < shape.size; j++) {
      long below = shape.height(j) - 1;
      int pairs = Math.toIntExact(below * (below + 1) / 2);
      count = Math.addExact(count, shape.leader[j] == j ? pairs : 0);
      start[j] = count - pairs;
    }
    offsets = new int[count];
    for (int j = 0; j < shape.size; j++) {
      if (shape.leader[j] == j) {
        list(shape, j);
      }
    }
  }

  private void list(SymbolicFactor shape, int j) {
    int[] rows = shape.rowOfSlot;
    int end = shape.columnStart[j + 1];
    int next = start[j];
    for (int b = shape.columnStart[j] + 1; b < end; b++) {
      int slot = shape.columnStart[rows[b]];
      for (int a = b; a < end; a++) {
        while (rows[slot] != rows[a]) {
          slot++;
        }
        offsets[next++] = 4 * slot;
      }
    }
  }
}
