package org.truebus.sparse.internal;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Where the Cholesky factor of a symmetric matrix has entries. Rows and columns are numbered by
 * their position in the elimination order. Each entry has a slot; a column's slots are consecutive,
 * the diagonal first and then by ascending row.
 */
final class SymbolicFactor {
  static final int ROOT = -1;

  final int size;
  final int[] vertexAt;
  final int[] positionOf;

  /** The elimination tree: the first row below the diagonal of each column. */
  final int[] parent;

  final int[] columnStart;
  final int[] rowOfSlot;

  /** The first column of each column's supernode: a run of columns with the same rows below it. */
  final int[] leader;

  /** The most blocks in one column. */
  final int greatestHeight;

  // The entries left of the diagonal again, row by row and by ascending column.
  final int[] rowStart;
  final int[] columnInRow;
  final int[] slotInRow;

  /** Analyses a graph for the given order, or for an equivalent one with better locality. */
  SymbolicFactor(RowPattern graph, int[] order) {
    size = graph.rows();
    int[] tree = eliminationTree(graph, order, inverse(order));
    int[] rank = postorderRank(tree);
    vertexAt = new int[size];
    parent = new int[size];
    for (int j = 0; j < size; j++) {
      vertexAt[rank[j]] = order[j];
      parent[rank[j]] = tree[j] == ROOT ? ROOT : rank[tree[j]];
    }
    positionOf = inverse(vertexAt);
    rowStart = new int[size + 1];
    columnInRow = findRows(graph);
    columnStart = new int[size + 1];
    rowOfSlot = new int[size + columnInRow.length];
    slotInRow = new int[columnInRow.length];
    fillColumns();
    sortRows();
    leader = new int[size];
    for (int j = 1; j < size; j++) {
      leader[j] = parent[j - 1] == j && height(j - 1) == height(j) + 1 ? leader[j - 1] : j;
    }
    greatestHeight = IntStream.range(0, size).map(this::height).max().orElse(0);
  }

  /** The number of blocks in a column, with the diagonal one. */
  int height(int column) {
    return columnStart[column + 1] - columnStart[column];
  }

  int slots() {
    return rowOfSlot.length;
  }

  /** The slot of an entry on or below the diagonal; negative if the factor has none there. */
  int slot(int row, int column) {
    return Arrays.binarySearch(rowOfSlot, columnStart[column], columnStart[column + 1], row);
  }

  private static int[] eliminationTree(RowPattern graph, int[] order, int[] position) {
    int[] tree = new int[order.length];
    int[] ancestor = new int[order.length];
    for (int i = 0; i < order.length; i++) {
      tree[i] = ROOT;
      ancestor[i] = i;
      for (int e = graph.start[order[i]]; e < graph.start[order[i] + 1]; e++) {
        int j = position[graph.column[e]];
        while (j < i) {
          int above = ancestor[j];
          ancestor[j] = i;
          if (above == j) {
            tree[j] = i;
            break;
          }
          j = above;
        }
      }
    }
    return tree;
  }

  /** Numbers the tree so that each subtree is consecutive, with its root last. */
  private static int[] postorderRank(int[] tree) {
    int[] subtree = new int[tree.length];
    for (int j = 0; j < tree.length; j++) {
      subtree[j]++;
      if (tree[j] != ROOT) {
        subtree[tree[j]] += subtree[j];
      }
    }
    int[] rank = new int[tree.length];
    int[] highestFree = new int[tree.length];
    int highestForRoots = tree.length - 1;
    for (int j = tree.length - 1; j >= 0; j--) {
      if (tree[j] == ROOT) {
        rank[j] = highestForRoots;
        highestForRoots -= subtree[j];
      } else {
        rank[j] = highestFree[tree[j]];
        highestFree[tree[j]] -= subtree[j];
      }
      highestFree[j] = rank[j] - 1;
    }
    return rank;
  }

  /** Row i has an entry in every column on the way up the tree from one of its neighbours. */
  private int[] findRows(RowPattern graph) {
    int[] found = new int[graph.entries() + size];
    int[] seenBy = new int[size];
    int count = 0;
    for (int i = 0; i < size; i++) {
      if (count + size > found.length) {
        found = Arrays.copyOf(found, 2 * found.length);
      }
      for (int e = graph.start[vertexAt[i]]; e < graph.start[vertexAt[i] + 1]; e++) {
        for (int j = positionOf[graph.column[e]]; j < i && seenBy[j] != i; j = parent[j]) {
          seenBy[j] = i;
          found[count++] = j;
        }
      }
      rowStart[i + 1] = count;
    }
    return Arrays.copyOf(found, count);
  }

  private void fillColumns() {
    for (int j : columnInRow) {
      columnStart[j + 1]++;
    }
    for (int j = 0; j < size; j++) {
      columnStart[j + 1] += columnStart[j] + 1;
    }
    int[] next = columnStart.clone();
    for (int i = 0; i < size; i++) {
      rowOfSlot[next[i]++] = i;
      for (int e = rowStart[i]; e < rowStart[i + 1]; e++) {
        rowOfSlot[next[columnInRow[e]]++] = i;
      }
    }
  }

  private void sortRows() {
    int[] next = rowStart.clone();
    for (int j = 0; j < size; j++) {
      for (int slot = columnStart[j] + 1; slot < columnStart[j + 1]; slot++) {
        int e = next[rowOfSlot[slot]]++;
        columnInRow[e] = j;
        slotInRow[e] = slot;
      }
    }
  }

  static int[] inverse(int[] permutation) {
    int[] inverse = new int[permutation.length];
    for (int k = 0; k < permutation.length; k++) {
      inverse[permutation[k]] = k;
    }
    return inverse;
  }
}
