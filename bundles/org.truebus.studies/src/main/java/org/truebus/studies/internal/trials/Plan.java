package org.truebus.studies.internal.trials;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.meter.Meter;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.PluginException;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.TrueBus;
import org.truebus.io.MeterRow;
import org.truebus.studies.internal.common.Draws;
import org.truebus.studies.internal.common.Methods;
import org.truebus.studies.internal.common.Placement;
import org.truebus.studies.internal.common.Truth;
import org.truebus.study.Job;
import org.truebus.study.Request;

/** The trials of every method at the main point and at each point of a sweep, cut into blocks. */
final class Plan implements Job<Tally> {
  /**
   * Trials that were run, and those of them that a plug-in declined, did not solve, or threw in.
   */
  static final String DONE = "trials";

  static final String REFUSED = "refused";
  static final String UNSOLVED = "unsolved";
  static final String FAILED = "failed";

  private static final int USUAL_BLOCK = 50;
  private static final int FEWEST_BLOCKS = 32;
  private static final int MOST_BLOCKS = 2000;

  private final TrialStudy study;
  private final Request request;
  private final List<Sweep> sweeps;
  private final List<String> candidates;
  private final State state;
  private final Map<List<?>, Truth> placements = new HashMap<>();
  private final Map<List<?>, Point> points = new HashMap<>();
  private final Map<List<String>, Point> bySweptValues = new LinkedHashMap<>();
  private final Set<Set<String>> checkedKeys = new HashSet<>();
  private final List<Block> blocks = new ArrayList<>();

  /** One choice of the options. */
  private record Point(int number, Experiment experiment, Draws seed, List<Methods> methods) {}

  private record Block(Point point, int candidate, int first, int count) {}

  /** The trials of one plug-in at the given values of the sweeps; none at the main point. */
  record Row(List<String> swept, String id, Tally tally) {}

  Plan(TrialStudy study, Request request) {
    this.study = study;
    this.request = request;

    sweeps = Sweep.parse(request.get(Sweep.OPTION), study.usualSweeps());
    state = Truth.loadFlow(request.grid());
    List<Meter> meters = truth(request).exact().meters();
    candidates =
        Methods.ids(
            request, study.candidates(), study.installed(request.truebus().plugins(), meters));
    int trials = request.get(TrialStudy.TRIALS);
    add(List.of(), trials);
    for (List<String> values : Sweep.combinations(sweeps)) {
      add(values, request.get(Sweep.TRIALS) > 0 ? request.get(Sweep.TRIALS) : trials);
    }
  }

  /** A point of a sweep that is the main point again is not run twice. */
  private void add(List<String> values, int trials) {
    Request varied = varied(values);
    List<?> identity =
        List.of(valuesOf(study.sweepable(), varied), varied.get(Methods.SET), trials);
    bySweptValues.put(values, points.computeIfAbsent(identity, key -> point(varied, trials)));
  }

  private static List<?> valuesOf(List<Option<?>> options, Request request) {
    return options.stream().<Object>map(request::get).toList();
  }

  private Request varied(List<String> values) {
    Map<String, String> given = new HashMap<>(request.settings().given());
    for (int k = 0; k < values.size(); k++) {
      String key = sweeps.get(k).key();
      if (study.sweepable().stream().anyMatch(option -> option.key().equals(key))) {
        given.put(key, values.get(k));
      } else if (study.options().stream().anyMatch(option -> option.key().equals(key))) {
        throw new RefusalException("option sweep: " + key + " cannot be swept");
      } else {
        given.merge(
            Methods.SET.key(), key + "=" + values.get(k), (earlier, more) -> earlier + ";" + more);
      }
    }
    return request.withSettings(new Settings(given));
  }

  private Truth truth(Request varied) {
    return placements.computeIfAbsent(
        valuesOf(Placement.OPTIONS, varied), key -> Truth.of(varied, state));
  }

  private Point point(Request varied, int trials) {
    List<Methods> methods = candidates.stream().map(id -> study.method(varied, id)).toList();
    if (checkedKeys.add(Methods.keys(varied))) {
      Methods.requireDeclared(varied, methods);
    }
    Truth truth = truth(varied);
    Point point =
        new Point(points.size(), study.experiment(varied, truth), Draws.of(varied), methods);
    int size = Math.max(Math.min(USUAL_BLOCK, trials / FEWEST_BLOCKS), 1 + trials / MOST_BLOCKS);
    for (int first = 0; first < trials; first += size) {
      for (int candidate = 0; candidate < methods.size(); candidate++) {
        blocks.add(new Block(point, candidate, first, Math.min(size, trials - first)));
      }
    }
    return point;
  }

  @Override
  public int blocks() {
    return blocks.size();
  }

  @Override
  public Class<Tally> resultType() {
    return Tally.class;
  }

  @Override
  public Tally run(int number, Cancellation cancellation) {
    Block block = blocks.get(number);
    Point point = block.point();
    Methods method = point.methods().get(block.candidate());
    Tally tally = new Tally();
    for (int trial = block.first(); trial < block.first() + block.count(); trial++) {
      cancellation.check();
      tally.add(DONE, 1);
      try {
        tally.count(
            UNSOLVED,
            !point.experiment().trial(method, point.seed().at(trial), tally, cancellation));
      } catch (RefusalException e) {
        tally.add(REFUSED, 1);
        tally.noteRefusal(e.getMessage());
      } catch (PluginException e) {
        if (candidates.size() == 1) {
          throw e; // There are no other scores to save.
        }
        tally.add(FAILED, 1);
        tally.noteFault(e.getMessage());
      }
    }
    return tally;
  }

  @Override
  public Recipe recipe() {
    return new Order(study.getClass(), request.grid(), request.meters(), request.settings());
  }

  private record Order(
      Class<? extends TrialStudy> study, Grid grid, List<MeterRow> meters, Settings settings)
      implements Recipe {
    @Override
    public Plan make(TrueBus truebus) {
      try {
        return new Plan(
            study.getConstructor().newInstance(), Request.of(truebus, grid, meters, settings));
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException(e);
      }
    }
  }

  List<Sweep> sweeps() {
    return sweeps;
  }

  Experiment main() {
    return bySweptValues.get(List.of()).experiment();
  }

  /** Adds up the tallies of all blocks, always in one order. */
  List<Row> rows(List<Tally> tallies) {
    Tally[] sums = new Tally[points.size() * candidates.size()];
    Arrays.setAll(sums, cell -> new Tally());
    for (int k = 0; k < blocks.size(); k++) {
      sums[cell(blocks.get(k).point(), blocks.get(k).candidate())].include(tallies.get(k));
    }
    List<Row> rows = new ArrayList<>();
    bySweptValues.forEach(
        (values, point) -> {
          for (int k = 0; k < candidates.size(); k++) {
            rows.add(new Row(values, candidates.get(k), sums[cell(point, k)]));
          }
        });
    return rows;
  }

  private int cell(Point point, int candidate) {
    return point.number() * candidates.size() + candidate;
  }
}
