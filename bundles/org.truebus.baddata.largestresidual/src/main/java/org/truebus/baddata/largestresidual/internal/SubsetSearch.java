package org.truebus.baddata.largestresidual.internal;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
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

  /**
   * A set of meters to remove from the pool.
   *
   * @param extraCost its objective plus its price, less those of the set that is removed now
   */
  record Explanation(BitSet meters, double extraCost) {}

  /** A subset, with the pool's residuals and variances once it is gone, in units of sigma. */
  private record Node(
      long set, double cost, double[] r, double[] variance, List<double[]> factor) {}

  private record Move(Node from, int member, double cost) {
    long set() {
      return from.set() | 1L << member;
    }
  }

  private final List<Integer> pool;
  private final double price;
  private final double[][] omega;
  private final double[] r;
  private long removedNow;
  private double costNow;

  SubsetSearch(Residuals residuals, List<Integer> pool, double threshold) {
    this.pool = pool;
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

  /** A sweep on one pivot: Woodbury's identity for giving a meter its weight again. */
  private void takeBack(int k) {
    double pivot = omega[k][k];
    double[] column = omega[k].clone();
    double own = r[k];
    costNow += price + own * own / pivot;
    for (int a = 0; a < r.length; a++) {
      r[a] -= column[a] * own / pivot;
      for (int b = 0; b < r.length; b++) {
        omega[a][b] -= column[a] * column[b] / pivot;
      }
    }
    for (int a = 0; a < r.length; a++) {
      omega[a][k] = -column[a] / pivot;
      omega[k][a] = omega[a][k];
    }
    omega[k][k] = -1 / pivot;
    r[k] = -own / pivot;
  }

  /** The explanations found, cheapest first. */
  List<Explanation> rank() {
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
    return all.stream()
        .sorted(Comparator.comparingDouble(Node::cost))
        .limit(BEAM)
        .map(this::explanation)
        .toList();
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

  private Explanation explanation(Node node) {
    BitSet meters = new BitSet();
    BitSet.valueOf(new long[] {node.set()}).stream().map(pool::get).forEach(meters::set);
    return new Explanation(meters, node.set() == removedNow ? 0 : node.cost() - costNow);
  }
}
