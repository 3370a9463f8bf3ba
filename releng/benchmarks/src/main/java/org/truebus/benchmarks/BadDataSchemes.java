package org.truebus.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.LeastSquares;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.BadDataScheme;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.Plugin;
import org.truebus.engine.TrueBus;
import org.truebus.engine.run.Pipeline;

/**
 * The time that each bad-data scheme takes on 1,354 buses, and its success on 14. A trial's
 * readings are those of a reference case's estimate, with fresh noise and errors of 20 sigmas on
 * meters that the scheme can name.
 *
 * <p>Arguments: the shared folder and, for one table alone, {@code time} or {@code rates}.
 */
public final class BadDataSchemes {
  private static final double ERROR_SIZE = 20;
  private static final int TIMED_TRIALS = 5;
  private static final int TIMED_ERRORS = 10;
  private static final int RATED_TRIALS = 1000;
  private static final TrueBus TRUEBUS = new TrueBus();

  private final Problem problem;
  private final Residuals residuals;
  private final double[] truth;

  private record Trial(Set<Integer> planted, List<BadMeter> named, double seconds) {
    long found() {
      return named.stream().filter(bad -> planted.contains(bad.meter())).count();
    }

    boolean isExact() {
      return found() == planted.size() && found() == named.size();
    }
  }

  private BadDataSchemes(Path shared, String network, String meters) throws IOException {
    Grid grid = TRUEBUS.readGrid(shared.resolve("public/matpower/" + network));
    Scan scan = TRUEBUS.readScan(shared.resolve("cases/reference/" + meters + "/meters.csv"), grid);
    problem = Problem.of(grid, scan);
    Estimate estimate = new LeastSquares().solve(problem, Cancellation.NEVER);
    residuals = estimate.residuals();
    truth = problem.equations().readings(estimate.state());
  }

  public static void main(String[] args) throws IOException {
    Path shared = Path.of(args[0]);
    List<String> tables = args.length > 1 ? List.of(args[1]) : List.of("time", "rates");
    List<Plugin<BadDataScheme>> schemes =
        TRUEBUS.plugins().badDataSchemes().stream()
            .filter(scheme -> scheme.create().doubtsReadings())
            .toList();
    if (tables.contains("time")) {
      BadDataSchemes large = new BadDataSchemes(shared, "case1354pegase.m", "pegase1354");
      System.out.println("| Scheme | Slowest, s | Planted and named | Named wrongly |");
      schemes.forEach(large::printTime);
    }
    if (tables.contains("rates")) {
      BadDataSchemes small = new BadDataSchemes(shared, "case14.m", "ieee14");
      System.out.println(
          "| Scheme | Clean | One error | Five | One, unreviewed | Five, unreviewed |");
      schemes.stream().filter(BadDataSchemes::hasReview).forEach(small::printRates);
    }
  }

  private static boolean hasReview(Plugin<BadDataScheme> scheme) {
    return scheme.create().options().stream().anyMatch(option -> option.key().equals("review"));
  }

  private void printTime(Plugin<BadDataScheme> scheme) {
    List<Trial> trials = trials(scheme, Settings.DEFAULTS, TIMED_ERRORS, TIMED_TRIALS);
    long found = trials.stream().mapToLong(Trial::found).sum();
    System.out.printf(
        Locale.ROOT,
        "| `%s` | %.2f | %d of %d | %d |%n",
        scheme.id(),
        trials.stream().mapToDouble(Trial::seconds).max().orElseThrow(),
        found,
        TIMED_ERRORS * TIMED_TRIALS,
        trials.stream().mapToLong(trial -> trial.named().size()).sum() - found);
  }

  private void printRates(Plugin<BadDataScheme> scheme) {
    Settings unreviewed = Settings.of("review", "false");
    System.out.printf(
        Locale.ROOT,
        "| `%s` | %.1f%% | %.1f%% | %.1f%% | %.1f%% | %.1f%% |%n",
        scheme.id(),
        percent(scheme, Settings.DEFAULTS, 0),
        percent(scheme, Settings.DEFAULTS, 1),
        percent(scheme, Settings.DEFAULTS, 5),
        percent(scheme, unreviewed, 1),
        percent(scheme, unreviewed, 5));
  }

  private double percent(Plugin<BadDataScheme> scheme, Settings settings, int errors) {
    List<Trial> trials = trials(scheme, settings, errors, RATED_TRIALS);
    return 100.0 * trials.stream().filter(Trial::isExact).count() / RATED_TRIALS;
  }

  private List<Trial> trials(
      Plugin<BadDataScheme> scheme, Settings settings, int errors, int count) {
    BadDataScheme method = scheme.create();
    int[] pool =
        problem
            .metersInUse()
            .filter(i -> method.canName(problem.meter(i)) && !residuals.isCritical(i))
            .toArray();
    Pipeline.Builder builder =
        TRUEBUS.pipeline(problem.grid(), "wls", scheme.id()).settings(settings).modelErrors(false);
    return IntStream.range(0, count)
        .mapToObj(seed -> trial(builder.build(), pool, errors, new SplittableRandom(seed)))
        .toList();
  }

  private Trial trial(Pipeline pipeline, int[] pool, int errors, SplittableRandom random) {
    double[] values = new double[truth.length];
    Arrays.setAll(values, i -> truth[i] + problem.sigma(i) * random.nextGaussian());
    Set<Integer> planted = new HashSet<>();
    while (planted.size() < errors) {
      int meter = pool[random.nextInt(pool.length)];
      if (planted.add(meter)) {
        values[meter] += (random.nextBoolean() ? ERROR_SIZE : -ERROR_SIZE) * problem.sigma(meter);
      }
    }
    long start = System.nanoTime();
    List<BadMeter> named = pipeline.estimate(problem.scan().withValues(values)).badMeters();
    return new Trial(planted, named, (System.nanoTime() - start) / 1e9);
  }
}
