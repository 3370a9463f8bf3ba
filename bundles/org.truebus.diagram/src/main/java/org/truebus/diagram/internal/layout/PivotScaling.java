package org.truebus.diagram.internal.layout;

import java.util.Arrays;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * Finds the overall shape of a large network from the distances of all buses to a few of them
 * (Brandes and Pich, "Eigensolver methods for progressive multidimensional scaling", 2006).
 */
final class PivotScaling {
  private static final int PIVOTS = 40;

  private PivotScaling() {}

  /** The x and the y coordinates of the buses, on no particular scale. */
  static double[][] coordinates(Topology topology) {
    double[][] centred = squaredDistances(topology);
    centre(centred);
    double[][] gram = new double[PIVOTS][PIVOTS];
    for (int a = 0; a < PIVOTS; a++) {
      for (int b = 0; b < PIVOTS; b++) {
        gram[a][b] =
            new ArrayRealVector(centred[a], false)
                .dotProduct(new ArrayRealVector(centred[b], false));
      }
    }
    EigenDecomposition axes = new EigenDecomposition(new Array2DRowRealMatrix(gram, false));
    RealMatrix projection = new Array2DRowRealMatrix(centred, false);
    return new double[][] {
      projection.preMultiply(axes.getEigenvector(0).toArray()),
      projection.preMultiply(axes.getEigenvector(1).toArray())
    };
  }

  /** Each pivot is the bus farthest from the earlier ones. Other islands count as just beyond. */
  private static double[][] squaredDistances(Topology topology) {
    double[][] rows = new double[PIVOTS][];
    int[] nearest = new int[topology.size()];
    Arrays.fill(nearest, Integer.MAX_VALUE);
    int pivot = topology.reference;
    for (int row = 0; row < PIVOTS; row++) {
      int[] hops = topology.depthsFrom(pivot);
      rows[row] = Arrays.stream(hops).mapToDouble(hop -> (double) hop * hop).toArray();
      Arrays.setAll(nearest, bus -> Math.min(nearest[bus], hops[bus]));
      for (int bus = 0; bus < hops.length; bus++) {
        pivot = nearest[bus] > nearest[pivot] ? bus : pivot;
      }
    }
    return rows;
  }

  private static void centre(double[][] rows) {
    double[] columnMeans = new double[rows[0].length];
    for (double[] row : rows) {
      double mean = Arrays.stream(row).average().orElse(0);
      Arrays.setAll(row, i -> row[i] - mean);
      Arrays.setAll(columnMeans, i -> columnMeans[i] + row[i] / rows.length);
    }
    for (double[] row : rows) {
      Arrays.setAll(row, i -> row[i] - columnMeans[i]);
    }
  }
}
