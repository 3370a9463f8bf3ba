package org.truebus.replay.internal.programme;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.truebus.core.meter.Indication;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Quality;
import org.truebus.io.MeterRow;
import org.truebus.io.MeterTable;
import org.truebus.replay.internal.programme.Switching.Outage;

/** A network that runs for ever: its load swings, its meters are noisy, and things happen to it. */
public final class Simulation implements Programme {
  /** Meters go bad in the second quarter of each cycle, and a switch moves for the second half. */
  private static final double CYCLE_SECONDS = 60;

  private static final double ERROR_SIGMAS = 25;

  private final MeterTable table;
  private final Plan plan;
  private final Instant start = Instant.ofEpochSecond(Instant.now().getEpochSecond());
  private final SplittableRandom noise;
  private final Random draws;
  private final Switching switching;
  private final List<Outage> outages;
  private final double[] scales;
  private final Quality[] good;
  private final Map<Integer, Double> errors = new TreeMap<>();
  private Optional<Outage> outage = Optional.empty();
  private double[] points;
  private long takes;
  private long quarter;

  /**
   * What is simulated.
   *
   * @param step the seconds between two takes
   * @param day the seconds in which the load goes through its daily curve
   * @param noise as a multiple of each meter's sigma
   * @param badMeters how many go bad at a time
   * @param outages how many elements are switched in turn
   */
  public record Plan(
      double step, double day, double noise, int badMeters, int outages, long seed) {}

  public Simulation(MeterTable table, Plan plan) {
    this.table = table;
    this.plan = plan;
    noise = new SplittableRandom(plan.seed());
    draws = new Random(noise.nextLong());
    switching = Switching.of(table);
    outages = switching.outages(plan.outages(), draws);
    scales = table.rows().stream().mapToDouble(row -> Delivery.scale(row, table.grid())).toArray();
    points = pointValues();
    good = new Quality[scales.length + points.length];
    Arrays.fill(good, Quality.GOOD);
  }

  @Override
  public Instant start() {
    return start;
  }

  @Override
  public double step() {
    return plan.step();
  }

  @Override
  public Optional<Take> next() {
    double elapsed = takes++ * plan.step();
    List<String> events = advance((long) (4 * elapsed / CYCLE_SECONDS));
    double[] truth = operation().readings(level(elapsed));
    double[] values = new double[good.length];
    for (int i = 0; i < truth.length; i++) {
      values[i] = plan.noise() * noise.nextGaussian();
    }
    errors.forEach((meter, sigmas) -> values[meter] += sigmas);
    for (int i = 0; i < truth.length; i++) {
      MeterRow row = table.rows().get(i);
      double reading = truth[i] * scales[i];
      reading += values[i] * row.accuracy().sigmaAt(reading, row.unit());
      boolean isMagnitude = row.type() == MeterType.V || row.type() == MeterType.I;
      values[i] = Delivery.of(row.channel(), isMagnitude ? Math.abs(reading) : reading);
    }
    System.arraycopy(points, 0, values, truth.length, points.length);
    return Optional.of(new Take(elapsed, values, good, events));
  }

  /**
   * The load as a share of the case's. It starts at dawn, and has a morning and an evening peak.
   */
  private double level(double elapsed) {
    double angle = 2 * Math.PI * elapsed / plan.day();
    double share = 0.56 + 0.38 * Math.sin(angle) + 0.16 * Math.cos(2 * angle + 0.3);
    return switching.lowestLevel() + (1 - switching.lowestLevel()) * share;
  }

  private Operation operation() {
    return outage.map(Outage::operation).orElse(switching.normal());
  }

  private double[] pointValues() {
    List<Indication> said = operation().indications();
    return IntStream.range(0, said.size())
        .mapToDouble(k -> Delivery.of(table.points().get(k), said.get(k)))
        .toArray();
  }

  /** Goes on to a quarter of a cycle, and says what that changes. */
  private List<String> advance(long next) {
    List<String> events = new ArrayList<>();
    if (next != quarter) {
      quarter = next;
      errors
          .keySet()
          .forEach(meter -> events.add("Meter " + table.rows().get(meter).id() + " is good again"));
      errors.clear();
      if (quarter % 4 == 1) {
        spoilMeters(events);
      }
      Optional<Outage> due =
          quarter % 4 < 2 || outages.isEmpty()
              ? Optional.empty()
              : Optional.of(outages.get((int) (quarter / 4 % outages.size())));
      if (!due.equals(outage)) {
        outage.ifPresent(
            it -> events.add(it.element() + (it.opens() ? " is switched in" : " is switched out")));
        due.ifPresent(
            it -> events.add(it.element() + (it.opens() ? " is switched out" : " is switched in")));
        outage = due;
        points = pointValues();
      }
    }
    return events;
  }

  private void spoilMeters(List<String> events) {
    List<Integer> meters = new ArrayList<>();
    for (int i = 0; i < scales.length; i++) {
      MeterRow row = table.rows().get(i);
      if (row.accuracy().sigma() != 0 && !row.channel().address().isEmpty()) {
        meters.add(i);
      }
    }
    for (int k = 0; k < plan.badMeters() && !meters.isEmpty(); k++) {
      int meter = meters.remove(draws.nextInt(meters.size()));
      boolean high = draws.nextBoolean();
      errors.put(meter, high ? ERROR_SIGMAS : -ERROR_SIGMAS);
      events.add(
          "Meter %s reads %.0f sigmas too %s"
              .formatted(table.rows().get(meter).id(), ERROR_SIGMAS, high ? "high" : "low"));
    }
  }
}
