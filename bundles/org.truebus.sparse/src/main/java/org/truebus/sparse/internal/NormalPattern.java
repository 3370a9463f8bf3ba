package org.truebus.sparse.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The symbolic analysis of the normal equations of a block matrix A: an order, the factor's
 * pattern, and the slot into which each product of two entries of A falls. Immutable.
 *
 * <p>Some block rows may be <em>bordered</em>: each gets a block of Lagrange multipliers. No
 * pivoting is needed if those are eliminated after all the unknowns in their row. The factor is
 * sparser if they go {@linkplain MultiplierPlaces earlier}, but whether they may depends on the
 * numbers, as does which rows may be {@linkplain AugmentedRows augmented}. So {@link #factorize}
 * checks both each time.
 */
public final class NormalPattern {
  /** A pivot this many times its diagonal shows that a multiplier went too early. */
  private static final double MOST_GROWTH = 1e5;

  /** A smaller share of its diagonal may show that an augmented row has lost its ties. */
  private static final double LEAST_PIVOT = 1e-8;

  final SplitRows split;

  /** The pattern of A once its long rows are split. The other fields refer to this one. */
  final RowPattern rows;

  final AugmentedRows augmented;
  final SymbolicFactor shape;
  final Updates updates;
  final double[] sign;

  /** The entries of each row of A, by the position of their column. */
  final int[] sortedEntries;

  /**
   * For each row and each pair b ≤ a of its sorted entries, four times the slot of AₐᵀA_b. An
   * augmented row has, for each sorted entry, that of its link to the multipliers.
   */
  final int[] productOffset;

  /** For each bordered or augmented row of A, the position of its multipliers. */
  final int[] multiplierAt;

  final int[] borderedRows;

  /** The same without the rows that define partial sums. */
  final int[] givenBorderedRows;

  private final Optional<MultiplierPlaces> early;

  /** Analyses a pattern, for any numbers, in which the given block rows are bordered. */
  public NormalPattern(RowPattern given, BitSet bordered) {
    this(given, bordered, Optional.empty());
  }

  private NormalPattern(RowPattern given, BitSet bordered, Optional<WeightedRows> numbers) {
    split = new SplitRows(given);
    rows = split.rows;
    givenBorderedRows = bordered.stream().toArray();
    borderedRows =
        IntStream.concat(bordered.stream(), IntStream.range(given.rows(), rows.rows())).toArray();
    augmented =
        numbers.map(split::of).map(AugmentedRows::new).orElseGet(() -> new AugmentedRows(rows));
    RowPattern graph = augmented.graph(new int[0]);
    int[] order = augmented.leading(MinimumFill.order(graph));
    int[] position = SymbolicFactor.inverse(order);
    early =
        numbers
            .filter(problem -> borderedRows.length > 0)
            .map(problem -> new MultiplierPlaces(split.of(problem), position));
    shape =
        borderedRows.length == 0
            ? new SymbolicFactor(graph, order)
            : new SymbolicFactor(augmented.graph(borderedRows), withMultipliers(position));
    updates = new Updates(shape);
    sign = new double[shape.size];
    Arrays.fill(sign, 1);
    multiplierAt = new int[rows.rows()];
    int[] multiplied =
        IntStream.concat(IntStream.of(augmented.chosen), IntStream.of(borderedRows)).toArray();
    for (int k = 0; k < multiplied.length; k++) {
      multiplierAt[multiplied[k]] = shape.positionOf[rows.columns() + k];
      sign[multiplierAt[multiplied[k]]] = -1;
    }
    sortedEntries = sortEntries();
    productOffset = mapProducts();
  }

  /**
   * Factorizes a problem with the first analysis that proves sound: one that is known, one for
   * these numbers, or one for any.
   *
   * @param known an analysis that {@link #serves} the problem
   * @param factorizer factorizes the problem with the analysis that it is given
   */
  public static NormalFactor factorize(
      WeightedRows problem,
      Optional<NormalPattern> known,
      Function<NormalPattern, NormalFactor> factorizer) {
    RowPattern given = problem.a().pattern;
    Function<NormalPattern, Optional<NormalFactor>> ifSound =
        factorizer.andThen(Optional::of).andThen(made -> made.filter(f -> isSound(f, problem)));
    return known
        .flatMap(ifSound)
        .or(() -> ifSound.apply(new NormalPattern(given, problem.bordered(), Optional.of(problem))))
        .orElseGet(() -> factorizer.apply(new NormalPattern(given, problem.bordered())));
  }

  /**
   * Whether no unknown went too early for its pivot, and no multiplier so early that a constraint
   * was lost or a pivot swollen.
   */
  private static boolean isSound(NormalFactor factor, WeightedRows given) {
    NormalPattern pattern = factor.pattern;
    if (pattern.augmented.chosen.length > 0 && factor.leastPivot() < LEAST_PIVOT) {
      return false;
    }
    if (pattern.early.isEmpty()) {
      return true;
    }
    WeightedRows problem = pattern.split.of(given);
    for (int r : pattern.borderedRows) {
      for (int row = 2 * r; row < 2 * r + 2; row++) {
        if (problem.hasMultiplier(row)
            && factor.pivot(pattern.multiplierAt[r], row % 2) == 0
            && !pattern.early.get().dependent.get(row)
            && problem.a().squaredNorm(row) > 0) {
          return false;
        }
      }
    }
    double[] variances = problem.loneVariances();
    for (int k = 0; k < variances.length; k++) {
      if (factor.pivot(pattern.shape.positionOf[k / 2], k % 2) * variances[k] > MOST_GROWTH) {
        return false;
      }
    }
    return true;
  }

  /** The number of 2×2 blocks in the factor. */
  public int factorBlocks() {
    return shape.slots();
  }

  /** Whether this is the analysis of a pattern in which at least the given rows are bordered. */
  public boolean serves(RowPattern other, BitSet bordered) {
    return split.given.isSameAs(other)
        && bordered.stream().allMatch(row -> Arrays.binarySearch(borderedRows, row) >= 0);
  }

  int positionOfEntry(int entry) {
    return shape.positionOf[rows.column[entry]];
  }

  /** The order of all blocks. At one place, a constraint that may follow from others goes last. */
  private int[] withMultipliers(int[] position) {
    int n = position.length;
    long[] keyed = new long[n + borderedRows.length];
    for (int c = 0; c < n; c++) {
      keyed[c] = 2L * position[c] << Integer.SIZE | c;
    }
    for (int k = 0; k < borderedRows.length; k++) {
      int r = borderedRows[k];
      long place;
      if (early.isPresent()) {
        BitSet dependent = early.get().dependent;
        place =
            2L * early.get().after[r] + (dependent.get(2 * r) || dependent.get(2 * r + 1) ? 1 : 0);
      } else {
        IntStream entries = IntStream.range(rows.start(r), rows.end(r));
        place = 2L * entries.map(e -> position[rows.column[e]]).max().orElse(0);
      }
      keyed[n + k] = place << Integer.SIZE | n + k;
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
      long length = rows.length(r);
      count += augmented.contains(r) ? length : length * (length + 1) / 2;
    }
    int[] offsets = new int[Math.toIntExact(count)];
    int next = 0;
    for (int r = 0; r < rows.rows(); r++) {
      for (int b = rows.start[r]; b < rows.start[r + 1]; b++) {
        int position = positionOfEntry(sortedEntries[b]);
        if (augmented.contains(r)) {
          offsets[next++] =
              4
                  * shape.slot(
                      Math.max(position, multiplierAt[r]), Math.min(position, multiplierAt[r]));
          continue;
        }
        int slot = shape.columnStart[position];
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
