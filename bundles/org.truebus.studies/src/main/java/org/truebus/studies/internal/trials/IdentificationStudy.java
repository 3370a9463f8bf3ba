package org.truebus.studies.internal.trials;

import static org.truebus.report.table.Column.number;
import static org.truebus.report.table.Column.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.interval.ConfidenceInterval;
import org.apache.commons.math3.stat.interval.IntervalUtils;
import org.truebus.core.meter.Meter;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Phrases;
import org.truebus.engine.Plugin;
import org.truebus.engine.Plugins;
import org.truebus.report.document.Document;
import org.truebus.report.table.Column;
import org.truebus.report.table.Numbers;
import org.truebus.report.table.Table;
import org.truebus.studies.internal.common.Lists;
import org.truebus.studies.internal.common.Methods;
import org.truebus.studies.internal.common.Truth;
import org.truebus.studies.internal.trials.Plan.Row;
import org.truebus.studies.internal.trials.Score.Figure;
import org.truebus.study.Request;

/** How often bad-data schemes name exactly the meters that were made bad, after Zou. */
public final class IdentificationStudy extends TrialStudy {
  private static final Option<String> SCHEMES =
      Option.text("schemes", "largest-residual", "The bad-data schemes to score, as A,B; or all")
          .withValueName("IDS");
  private static final int HARDEST_SHOWN = 5;

  private static final Score SUCCESS =
      new Score(
          "successRate",
          "Success rate",
          "%",
          1,
          "confidenceInterval",
          tally -> rate(tally, GrossErrors.EXACT));
  private static final Score FALSE_ALARMS =
      new Score(
          "falseAlarmRate",
          "False alarms",
          "%",
          1,
          "falseAlarmInterval",
          tally -> rate(tally, GrossErrors.FALSE_ALARM));

  private record Hard(String scheme, Meter meter, double planted, double missed) {}

  @Override
  String title() {
    return "Identification of bad meters";
  }

  @Override
  Option<String> candidates() {
    return SCHEMES;
  }

  @Override
  String candidateName() {
    return "Scheme";
  }

  @Override
  List<? extends Plugin<?>> installed(Plugins plugins, List<Meter> meters) {
    return plugins.badDataSchemes();
  }

  @Override
  Methods method(Request request, String candidate) {
    return new Methods(request, request.get(Methods.ESTIMATOR), candidate);
  }

  @Override
  List<Option<?>> conditions() {
    return Lists.join(GrossErrors.OPTIONS, List.of(Methods.ESTIMATOR));
  }

  @Override
  List<Sweep> usualSweeps() {
    return List.of(
        Sweep.usual("size", "Error size (sigmas)", "2,4,6,10,20,40,60"),
        Sweep.usual("errors", "Number of errors (in a scan)", "1,2,3,4,5"),
        Sweep.usual("redundancy", "Redundancy (meters for each state)", "1.2,1.5,2,2.5,3"),
        Sweep.usual("meter-class", "Meter class (multiple of the sigmas)", "1,2,3,4"),
        Sweep.usual("plant", "Kind of bad meter", "voltages,injections,flows"),
        Sweep.usual("perturbation-size", "Perturbation size (%)", "0.1,0.5,1,5"),
        Sweep.usual("perturbations", "Number of perturbations", "2,3,5,10"));
  }

  @Override
  Experiment experiment(Request request, Truth truth) {
    return new GrossErrors(request, truth);
  }

  @Override
  List<Score> scores() {
    return List.of(
        SUCCESS,
        FALSE_ALARMS,
        Score.plain("missRate", "Missed", "%", 1, tally -> rate(tally, GrossErrors.MISS).value()),
        Score.plain(
            "rankedFirstRate", "First", "%", 1, tally -> rate(tally, GrossErrors.FIRST).value()));
  }

  /** Wilson's interval, which stays honest at rates near 0 and 1. */
  private static Figure rate(Tally tally, String name) {
    if (Scoreboard.isRefused(tally)) {
      return Figure.NONE;
    }
    int trials = (int) tally.sum(Plan.DONE);
    double rate = tally.sum(name) / trials;
    ConfidenceInterval interval =
        IntervalUtils.getWilsonScoreInterval(trials, (int) tally.sum(name), 0.95);
    return new Figure(
        rate, rate == 0 ? 0 : interval.getLowerBound(), rate == 1 ? 1 : interval.getUpperBound());
  }

  @Override
  List<String> verdict(List<Row> rows) {
    Row best = rows.get(0);
    List<String> asGood = outdoneOnlyByALimit(rows);
    List<String> verdict = new ArrayList<>();
    verdict.add(
        "%s named exactly the planted meters in %s%% of the trials (%s), and a healthy one in %s%%."
            .formatted(
                rows.size() > 1 && asGood.isEmpty() ? best.id() + " did best: it" : best.id(),
                Numbers.fixed(SUCCESS.shown(best.tally()).value(), 1),
                SUCCESS.interval(best.tally()),
                Numbers.fixed(FALSE_ALARMS.shown(best.tally()).value(), 1)));
    if (!asGood.isEmpty()) {
      verdict.add(
          "It leads only because it never named more than one meter: %s ranked a planted meter first about as often."
              .formatted(Phrases.listed(asGood, 10)));
    }
    double floor = SUCCESS.shown(best.tally()).low();
    List<String> close =
        rows.stream()
            .skip(1)
            .filter(row -> SUCCESS.shown(row.tally()).high() >= floor)
            .map(Row::id)
            .toList();
    if (!close.isEmpty()) {
      verdict.add(
          "Its interval overlaps with " + Phrases.named("that of", "those of", close, 10) + ".");
    }
    return verdict;
  }

  /** A scheme that names one meter at most cannot add a healthy one to the right one. */
  private static List<String> outdoneOnlyByALimit(List<Row> rows) {
    Tally best = rows.get(0).tally();
    return rows.stream()
        .filter(
            row -> best.sum(GrossErrors.SEVERAL) == 0 && row.tally().sum(GrossErrors.SEVERAL) > 0)
        .filter(row -> SUCCESS.shown(row.tally()).high() < SUCCESS.shown(best).low())
        .filter(
            row ->
                rate(row.tally(), GrossErrors.FIRST).high() >= rate(best, GrossErrors.FIRST).low())
        .map(Row::id)
        .toList();
  }

  @Override
  List<Document.Section> details(List<Row> rows, Experiment experiment) {
    List<Meter> meters = experiment.truth().exact().meters();
    List<Hard> hardest = new ArrayList<>();
    for (Row row : rows) {
      Tally tally = row.tally();
      IntStream.range(0, meters.size())
          .mapToObj(
              i ->
                  new Hard(
                      row.id(),
                      meters.get(i),
                      tally.sum(GrossErrors.PLANTED + i),
                      tally.sum(GrossErrors.MISSED + i)))
          .filter(hard -> hard.missed() > 0)
          .sorted(Comparator.comparingDouble(hard -> -hard.missed()))
          .limit(HARDEST_SHOWN)
          .forEach(hardest::add);
    }
    List<Column<Hard>> columns =
        List.of(
            text("scheme", "Scheme", Hard::scheme),
            text("id", "Meter", hard -> hard.meter().id()),
            text("place", "Place", hard -> hard.meter().place(experiment.truth().grid())),
            number("planted", "Errors", 0, Hard::planted),
            number("missed", "Missed", 0, Hard::missed));
    return List.of(
        new Document.Section(
            "Meters whose errors were missed most",
            "",
            new Table<>("missed", columns, hardest)
                .about(Finding.Subject.METER, hard -> hard.meter().id()),
            true));
  }
}
