package org.truebus.format.pandapower.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.truebus.io.importer.Json;
import org.truebus.io.text.Decimals;

/** A characteristic of pandapower 2: points that straight lines or a quadratic spline join. */
final class Curve {
  private static final int MAX_POINTS = 256;
  private static final int MAX_WRAPPINGS = 4;

  private final List<Double> xs = new ArrayList<>();
  private final List<Double> ys = new ArrayList<>();
  private String type = "";
  private String kind = "quadratic";
  private double[] weights = {};

  static Curve read(Json json) throws IOException {
    Curve curve = new Curve();
    curve.readMembers(json, 0);
    return curve;
  }

  private void readMembers(Json json, int depth) throws IOException {
    if (json.atString() && json.text().startsWith("{") && depth < MAX_WRAPPINGS) {
      json.embedded(inner -> readMembers(inner, depth + 1));
    } else if (json.atObject()) {
      json.members(
          key -> {
            switch (key) {
              case "_class" -> type = json.text();
              case "_object", "kwargs" -> readMembers(json, depth + 1);
              case "x_vals" -> readNumbers(json, xs);
              case "y_vals" -> readNumbers(json, ys);
              case "kind" -> kind = json.text();
              case "interpolator_kind" ->
                  kind = "interp1d".equals(json.text()) ? kind : json.text();
              default -> json.skip();
            }
          });
    }
    json.skip();
  }

  /** A list, and each number in it, may be in NumPy's wrapping. */
  private static void readNumbers(Json json, List<Double> numbers) throws IOException {
    if (json.atArray()) {
      json.elements(element -> readNumbers(element, numbers));
    } else if (json.atObject()) {
      json.members(
          key -> {
            if ("_object".equals(key)) {
              readNumbers(json, numbers);
            }
            json.skip();
          });
    } else if (numbers.size() <= MAX_POINTS) {
      numbers.add(Decimals.parse(json.text()));
    }
  }

  /** The memory that it takes. */
  int bytes() {
    return 200 + 32 * (xs.size() + ys.size());
  }

  /** NaN if the points are faulty, or if another kind of curve joins them there. */
  double at(double x) {
    int size = xs.size();
    boolean rising = IntStream.range(1, size).allMatch(i -> xs.get(i) > xs.get(i - 1));
    if (size < 2 || size > MAX_POINTS || ys.size() != size || !rising) {
      return Double.NaN;
    }
    if (xs.contains(x)) {
      return ys.get(xs.indexOf(x));
    }
    if ("Characteristic".equals(type)) {
      return straight(Math.max(xs.get(0), Math.min(x, xs.get(size - 1))));
    }
    if ("linear".equals(kind)) {
      return straight(x);
    }
    return "quadratic".equals(kind) && size > 2 ? quadratic(x) : Double.NaN;
  }

  private double straight(double x) {
    int i = 1;
    while (i < xs.size() - 1 && xs.get(i) < x) {
      i++;
    }
    double share = (x - xs.get(i - 1)) / (xs.get(i) - xs.get(i - 1));
    return ys.get(i - 1) + share * (ys.get(i) - ys.get(i - 1));
  }

  private double quadratic(double x) {
    if (weights.length == 0) {
      double[][] rows = xs.stream().map(this::basis).toArray(double[][]::new);
      DecompositionSolver solver =
          new LUDecomposition(MatrixUtils.createRealMatrix(rows)).getSolver();
      weights = new double[rows.length];
      Arrays.fill(weights, Double.NaN);
      if (solver.isNonSingular()) {
        weights = solver.solve(new ArrayRealVector(ys.toArray(Double[]::new))).toArray();
      }
    }
    return new ArrayRealVector(basis(x)).dotProduct(new ArrayRealVector(weights));
  }

  /** A parabola, whose curvature may change midway between inner points, as SciPy's does. */
  private double[] basis(double x) {
    double[] terms = new double[xs.size()];
    for (int i = 0; i < terms.length; i++) {
      terms[i] =
          i < 3
              ? Math.pow(x - xs.get(0), i)
              : Math.pow(Math.max(0, x - (xs.get(i - 2) + xs.get(i - 1)) / 2), 2);
    }
    return terms;
  }
}
