package org.truebus.audit.internal.calibration;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.truebus.core.diagnosis.Case;
import org.truebus.core.estimation.Problem;
import org.truebus.core.meter.Meter;
import org.truebus.core.plugin.Cancellation;

/**
 * Finds meters that are reversed together, such as both ends of a line or all of an RTU. They agree
 * with each other, and drag the state so far that no linear test finds the way back. So each such
 * group near a bad reading is turned round in a few scans, which are then fitted anew.
 */
final class Polarities {
  /** What a reading that is set aside adds to the cost of a fit. */
  private static final double PRICE = 25;

  /** In sigmas: the sign of a smaller reading hardly matters. */
  private static final double LARGE = 10;

  /** Each trial is a fit of the whole network. */
  private static final int MOST_TRIALS = 300;

  private final List<Sample> samples = new ArrayList<>();
  private final Cancellation cancellation;

  /** A scan, with the readings that are barred from it and its best fit so far. */
  private record Sample(RobustFitter fitter, Case given, BitSet barred, RobustFit fit) {
    Optional<Sample> reversing(List<Integer> group) {
      double[] values = given.scan().values();
      group.forEach(i -> values[i] = -values[i]);
      Case turned = given.with(given.scan().withValues(values));
      fitter.resumeFrom(fit);
      return fitter
          .fit(turned, barred)
          .map(better -> new Sample(fitter, turned, barred, better))
          .filter(better -> better.cost() < cost() - PRICE);
    }

    double cost() {
      return fit.problem()
          .metersInUse()
          .filter(fit::has)
          .mapToDouble(
              i ->
                  fit.aside().get(i)
                      ? PRICE
                      : Math.pow(fit.residuals()[i] / fit.problem().sigma(i), 2))
          .sum();
    }
  }

  Polarities(Cancellation cancellation) {
    this.cancellation = cancellation;
  }

  void add(Case given, BitSet barred) {
    RobustFitter fitter = new RobustFitter(cancellation);
    fitter.fit(given, barred).ifPresent(fit -> samples.add(new Sample(fitter, given, barred, fit)));
  }

  /** The meters that fit better reversed, in the first scan and in most of all. */
  BitSet reversed() {
    BitSet reversed = new BitSet();
    for (List<Integer> group :
        samples.isEmpty() ? List.<List<Integer>>of() : groups(samples.get(0).fit())) {
      Optional<Sample> first = samples.get(0).reversing(group);
      if (first.isPresent()) {
        List<Optional<Sample>> all =
            Stream.concat(
                    Stream.of(first),
                    samples.stream().skip(1).map(sample -> sample.reversing(group)))
                .toList();
        if (2 * all.stream().filter(Optional::isPresent).count() > all.size()) {
          samples.clear();
          all.forEach(sample -> sample.ifPresent(samples::add));
          group.forEach(reversed::flip);
        }
      }
    }
    return reversed;
  }

  /** The large powers of each branch and of each bus near trouble: all, and those of one type. */
  private static List<List<Integer>> groups(RobustFit fit) {
    Problem problem = fit.problem();
    Map<Integer, Double> trouble = new HashMap<>();
    fit.aside().stream()
        .filter(fit::has)
        .forEach(
            i ->
                buses(problem, i)
                    .forEach(bus -> trouble.merge(bus, Math.abs(fit.normalized(i)), Math::max)));
    ToDoubleFunction<Integer> near =
        i -> buses(problem, i).mapToDouble(bus -> trouble.getOrDefault(bus, 0.0)).max().orElse(0);
    Map<List<Object>, List<Integer>> groups = new LinkedHashMap<>();
    problem
        .metersInUse()
        .filter(
            i ->
                fit.has(i)
                    && problem.meter(i).type().isPower()
                    && Math.abs(problem.value(i)) > LARGE * problem.sigma(i))
        .forEach(
            i -> {
              Meter meter = problem.meter(i);
              List<String> places = new ArrayList<>(List.of("bus " + meter.bus()));
              if (meter.isFlow()) {
                places.add("branch " + meter.branch());
              }
              if (!meter.device().isEmpty()) {
                places.add("device " + meter.device());
              }
              places.stream()
                  .flatMap(
                      place ->
                          Stream.of(List.<Object>of(place), List.<Object>of(place, meter.type())))
                  .forEach(key -> groups.computeIfAbsent(key, k -> new ArrayList<>()).add(i));
            });
    ToDoubleFunction<List<Integer>> worst =
        group -> group.stream().mapToDouble(near).max().orElse(0);
    return groups.values().stream()
        .distinct()
        .filter(group -> group.size() > 1 && worst.applyAsDouble(group) > LARGE)
        .sorted(Comparator.comparingDouble(worst).thenComparingInt(List::size).reversed())
        .limit(MOST_TRIALS)
        .toList();
  }

  private static IntStream buses(Problem problem, int index) {
    Meter meter = problem.meter(index);
    return meter.isFlow()
        ? IntStream.of(meter.bus(), problem.grid().branch(meter.branch()).farBus(meter.bus()))
        : IntStream.of(meter.bus());
  }
}
