package org.truebus.baddata.largestresidual.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;

/**
 * Ranks the subsets of a small pool of meters as explanations of the residuals. To first order,
 * removing a set F lowers the objective by r<sub>F</sub>ᵀ Ω<sub>FF</sub>⁻¹ r<sub>F</sub>, so no
 * estimate is needed. A beam search grows the sets one meter at a time.
 */
final class SubsetSearch {
  /** A subset is kept as the bits of a long. */
  static final int LARGEST_POOL = 63;

  private static final int BEAM = 40;
  private static final double CRITICAL = 1e-5;

  /** No prior makes up for more than this cost. */
  private static final double HOPELESS = 35;

  /** A subset, with the pool's residuals and variances once it is gone, in units of sigma. */
  private record Node(
      long set, double cost, double[] r, double[] variance, List<double[]> factor) {}

  private record Move(Node from, int member, double cost) {
    long set() {
      return from.set() | 1L << member;
    }
  }

  private final List<Integer> pool;
  private final Problem problem;
  private final double price;
  private final double[][] omega;
  private final double[] r;
  private long removedNow;
  private double costNow;

  SubsetSearch(Residuals residuals, List<Integer> pool, double threshold) {
    this.pool = pool;
    problem = residuals.problem();
    price = threshold * threshold;
    int n = pool.size();
    omega = new double[n][n];
    r = new double[n];
    for (int a = 0; a < n; a++) {
      int meter = pool.get(a);
      double sigma = residuals.problem().sigma(meter);
      r[a] = residuals.residual(meter) / sigma;
      for (int b = 0; b <= a; b++) {
        double scale = sigma * residuals.problem().sigma(pool.get(b));
        omega[a][b] = -residuals.estimateCovariance(meter, pool.get(b)) / scale;
        omega[b][a] = omega[a][b];
      }
      boolean inUse = residuals.problem().isInUse(meter);
      omega[a][a] += inUse ? 1 : -1;
      removedNow |= inUse ? 0 : 1L << a;
    }
    for (int a = 0; a < n; a++) {
      if ((removedNow >> a & 1) == 1) {
        takeBack(a);
      }
    }
  }

  /** Woodbury's identity for giving a meter its weight again is a sweep, but for signs. */
  private void takeBack(int k) {
    costNow += price + r[k] * r[k] / omega[k][k];
    sweep(omega, r, k);
    for (int a = 0; a < r.length; a++) {
      if (a != k) {
        omega[a][k] = -omega[a][k];
        omega[k][a] = omega[a][k];
      }
    }
    r[k] = -r[k];
  }

  /** Sweeps on all pivots leave minus the inverse of a matrix, and the solution for a vector. */
  private static void sweep(double[][] matrix, double[] vector, int k) {
    double pivot = matrix[k][k];
    double[] column = matrix[k].clone();
    double own = vector[k];
    for (int a = 0; a < vector.length; a++) {
      double share = column[a] / pivot;
      vector[a] -= share * own;
      for (int b = 0; b < vector.length; b++) {
        matrix[a][b] -= share * column[b];
      }
    }
    for (int a = 0; a < vector.length; a++) {
      matrix[a][k] = column[a] / pivot;
      matrix[k][a] = matrix[a][k];
    }
    matrix[k][k] = -1 / pivot;
    vector[k] = own / pivot;
  }

  /** The other explanations that are worth a thought, cheapest first. */
  List<Explanation> rank(Prior prior) {
    double[] variance = new double[r.length];
    for (int a = 0; a < r.length; a++) {
      variance[a] = omega[a][a];
    }
    List<Node> level = List.of(new Node(0, 0, r, variance, List.of()));
    List<Node> all = new ArrayList<>(level);
    for (int size = 1; size <= Long.bitCount(removedNow) + 1; size++) {
      level = grow(level);
      all.addAll(level);
    }
    double priorNow = priorCost(removedNow, prior);
    return all.stream()
        .filter(node -> node.set() != removedNow && node.cost() < costNow + HOPELESS)
        .filter(node -> node.cost() < costNow || (node.set() & removedNow) != removedNow)
        .sorted(Comparator.comparingDouble(Node::cost))
        .limit(BEAM)
        .map(
            node ->
                new Explanation(
                    meters(node.set()),
                    node.cost() - costNow,
                    priorCost(node.set(), prior) - priorNow))
        .toList();
  }

  /**
   * The errors of a set are Ω<sub>FF</sub>⁻¹ r<sub>F</sub>, with the covariance Ω<sub>FF</sub>⁻¹.
   */
  private double priorCost(long set, Prior prior) {
    int[] members = BitSet.valueOf(new long[] {set}).stream().toArray();
    double[][] block = new double[members.length][];
    double[] errors = new double[members.length];
    for (int a = 0; a < members.length; a++) {
      double[] row = omega[members[a]];
      block[a] = Arrays.stream(members).mapToDouble(b -> row[b]).toArray();
      errors[a] = r[members[a]];
    }
    for (int a = 0; a < members.length; a++) {
      sweep(block, errors, a);
    }
    double cost = 0;
    for (int a = 0; a < members.length; a++) {
      int meter = pool.get(members[a]);
      double sigma = problem.sigma(meter);
      cost += prior.cost(meter, errors[a] * sigma, Math.sqrt(-block[a][a]) * sigma);
    }
    return cost;
  }

  /** The best sets that are one larger, and every part of the present set whatever its cost. */
  private List<Node> grow(List<Node> level) {
    PriorityQueue<Move> beam = new PriorityQueue<>((a, b) -> Double.compare(b.cost(), a.cost()));
    List<Move> chosen = new ArrayList<>();
    Set<Long> seen = new HashSet<>();
    for (Node node : level) {
      for (int a = 0; a < r.length; a++) {
        if (node.variance()[a] <= CRITICAL) {
          continue;
        }
        double cost = node.cost() - node.r()[a] * node.r()[a] / node.variance()[a] + price;
        long set = node.set() | 1L << a;
        boolean present = (set & ~removedNow) == 0;
        if ((present || beam.size() < BEAM || cost < beam.element().cost()) && seen.add(set)) {
          (present ? chosen : beam).add(new Move(node, a, cost));
          if (beam.size() > BEAM) {
            beam.remove();
          }
        }
      }
    }
    chosen.addAll(beam);
    // With the cheapest first, the next level soon has a bar that few of its moves pass.
    chosen.sort(Comparator.comparingDouble(Move::cost));
    return chosen.stream().map(this::make).toList();
  }

  private Node make(Move move) {
    Node from = move.from();
    int k = move.member();
    double[] column = omega[k].clone();
    for (double[] earlier : from.factor()) {
      for (int a = 0; a < column.length; a++) {
        column[a] -= earlier[a] * earlier[k];
      }
    }
    double deviation = Math.sqrt(from.variance()[k]);
    double[] left = from.r().clone();
    double[] variance = from.variance().clone();
    for (int a = 0; a < column.length; a++) {
      column[a] /= deviation;
      left[a] -= column[a] * from.r()[k] / deviation;
      variance[a] -= column[a] * column[a];
    }
    variance[k] = 0;
    List<double[]> factor = new ArrayList<>(from.factor());
    factor.add(column);
    return new Node(move.set(), move.cost(), left, variance, factor);
  }

  private BitSet meters(long set) {
    BitSet meters = new BitSet();
    BitSet.valueOf(new long[] {set}).stream().map(pool::get).forEach(meters::set);
    return meters;
  }
}
