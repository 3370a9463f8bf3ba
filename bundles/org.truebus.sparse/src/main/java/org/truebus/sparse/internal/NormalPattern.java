package org.truebus.sparse.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * The symbolic analysis of the normal equations of a block matrix A: an order, the factor's
 * pattern, and the slot into which each product of two entries of A falls. Immutable.
 *
 * <p>Some block rows may be <em>bordered</em>: each gets a block of Lagrange multipliers, which is
 * eliminated after all the unknowns in its row. No pivoting is then needed.
 */
public final class NormalPattern {

  final RowPattern rows;
  final SymbolicFactor shape;
  final Updates updates;
  final double[] sign;

  /** The entries of each row of A, by the position of their column. */
  final int[] sortedEntries;

  /** For each row and each pair b ≤ a of its sorted entries, four times the slot of AₐᵀA_b. */
  final int[] productOffset;

  /** For each bordered row of A, the position of its multipliers. */
  final int[] multiplierAt;

  final int[] borderedRows;

  /** Analyses a pattern in which the given block rows are bordered. */
  public NormalPattern(RowPattern rows, BitSet bordered) {
    this.rows = rows;
    borderedRows = bordered.stream().toArray();
    RowPattern graph = rows.columnGraph();
    int[] order = MinimumFill.order(graph);
    shape =
        bordered.isEmpty()
            ? new SymbolicFactor(graph, order)
            : new SymbolicFactor(withMultipliers().columnGraph(), withMultipliers(order));
    updates = new Updates(shape);
    sign = new double[shape.size];
    Arrays.fill(sign, 1);
    multiplierAt = new int[rows.rows()];

    for (int k = 0; k < borderedRows.length; k++) {
      int position = shape.positionOf[rows.columns() + k];
      multiplierAt[borderedRows[k]] = position;
      sign[position] = -1;
    }
    sortedEntries = sortEntries();
    productOffset = mapProducts();
  }

  /** The number of 2×2 blocks in the factor. */
  public int factorBlocks() {
    return shape.slots();
  }

  /** Whether this is the analysis of a pattern in which at least the given rows are bordered. */
  public boolean serves(RowPattern other, BitSet bordered) {
    return rows.isSameAs(other)
        && bordered.stream().allMatch(row -> Arrays.binarySearch(borderedRows, row) >= 0);
  }

  int positionOfEntry(int entry) {
    return shape.positionOf[rows.column[entry]];
  }

  private RowPattern withMultipliers() {
    RowPattern.Builder wider = new RowPattern.Builder(rows.columns() + borderedRows.length);
    int k = 0;
    for (int r = 0; r < rows.rows(); r++) {
      for (int e = rows.start[r]; e < rows.start[r + 1]; e++) {
        wider.add(rows.column[e]);
      }
      if (k < borderedRows.length && borderedRows[k] == r) {
        wider.add(rows.columns() + k++);
      }
      wider.endRow();
    }
    return wider.build();
  }

  private int[] withMultipliers(int[] order) {
    int n = order.length;
    long[] keyed = new long[n + borderedRows.length];
    int[] position = new int[n];
    for (int j = 0; j < n; j++) {
      position[order[j]] = j;
      keyed[j] = (long) j << Integer.SIZE | order[j];
    }
    for (int k = 0; k < borderedRows.length; k++) {
      IntStream entries = IntStream.range(rows.start(borderedRows[k]), rows.end(borderedRows[k]));
      long last = entries.map(e -> position[rows.column[e]]).max().orElse(0);
      keyed[n + k] = last << Integer.SIZE | n + k;
    }
    return Arrays.stream(keyed).sorted().mapToInt(key -> (int) key).toArray();
  }

  private int[] sortEntries() {
    int[] sorted = new int[rows.entries()];
    for (int r = 0; r < rows.rows(); r++) {
      for (int e = rows.start[r]; e < rows.start[r + 1]; e++) {
        int at = e;
        while (at > rows.start[r] && positionOfEntry(sorted[at - 1]) > positionOfEntry(e)) {
          sorted[at] = sorted[at - 1];
          at--;
        }
        sorted[at] = e;
      }
    }
    return sorted;
  }

  private int[] mapProducts() {
    long count = 0;
    for (int r = 0; r < rows.rows(); r++) {
      long length = rows.end(r) - rows.start(r);
      count += length * (length + 1) / 2;
    }
    int[] offsets = new int[Math.toIntExact(count)];
    int next = 0;
    for (int r = 0; r < rows.rows(); r++) {
      for (int b = rows.start[r]; b < rows.start[r + 1]; b++) {
        int slot = shape.columnStart[positionOfEntry(sortedEntries[b])];
        for (int a = b; a < rows.start[r + 1]; a++) {
          int row = positionOfEntry(sortedEntries[a]);
          while (shape.rowOfSlot[slot] != row) {
            slot++;
          }
          offsets[next++] = 4 * slot;
        }
      }
    }
    return offsets;
  }
}
