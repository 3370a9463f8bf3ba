package org.truebus.studies.internal.trials;

import static org.truebus.report.table.Column.number;
import static org.truebus.report.table.Column.text;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.text.Decimals;
import org.truebus.report.document.Document;
import org.truebus.report.document.Document.Section;
import org.truebus.report.document.Plot;
import org.truebus.report.document.Plot.Axis;
import org.truebus.report.document.Plot.Point;
import org.truebus.report.document.Plot.Series;
import org.truebus.report.document.Plot.Style;
import org.truebus.report.table.Column;
import org.truebus.report.table.JsonLines;
import org.truebus.report.table.Numbers;
import org.truebus.report.table.Table;
import org.truebus.studies.internal.common.Truth;
import org.truebus.studies.internal.trials.Plan.Row;
import org.truebus.studies.internal.trials.Score.Figure;
import org.truebus.study.StudyResult;

/** The result of a study made of trials. */
final class Scoreboard {
  private static final List<Score> COUNTS =
      List.of(
          Score.plain("trials", "Trials", "", 0, tally -> tally.sum(Plan.DONE)),
          Score.plain("unsolved", "Unsolved", "", 0, Scoreboard::failures));

  private final TrialStudy study;
  private final Plan plan;
  private final List<Score> scores;
  private final List<Row> main;
  private final List<Row> swept;

  Scoreboard(TrialStudy study, Plan plan, List<Row> rows) {
    this.study = study;
    this.plan = plan;
    scores = Stream.concat(study.scores().stream(), COUNTS.stream()).toList();
    main = rows.stream().filter(row -> row.swept().isEmpty()).toList();
    swept = rows.stream().filter(row -> !row.swept().isEmpty()).toList();
    if (rows.stream().allMatch(row -> isRefused(row.tally()))) {
      throw new RefusalException(rows.get(0).tally().refusal());
    }
  }

  private static double failures(Tally tally) {
    return tally.sum(Plan.UNSOLVED) + tally.sum(Plan.REFUSED) + tally.sum(Plan.FAILED);
  }

  static boolean isRefused(Tally tally) {
    return tally.sum(Plan.REFUSED) == tally.sum(Plan.DONE);
  }

  StudyResult result() {
    List<Section> sections = new ArrayList<>();
    sections.add(new Section("Scores", "", forPeople(main, List.of())));
    sections.add(new Section("Sweep", "", forPeople(swept, plan.sweeps())));
    List<Section> details = study.details(ranked(), plan.main());
    sections.addAll(details);
    List<Table<?>> data = new ArrayList<>();
    data.add(forFiles(study.candidates().key(), main, List.of()));
    data.add(forFiles("sweep", swept, plan.sweeps()));
    details.forEach(section -> data.add(section.table()));
    boolean complete =
        main.stream().allMatch(row -> failures(row.tally()) < row.tally().sum(Plan.DONE))
            && Stream.concat(main.stream(), swept.stream())
                .allMatch(row -> row.tally().fault().isEmpty());
    String title = Truth.titled(study.title(), plan.main().truth().grid());
    return new StudyResult(
        new Document(title, verdict(), complete, plots(), sections),
        data,
        json -> {
          json.objects(study.candidates().key(), main, row -> write(json, row));
          json.objects("sweep", swept, row -> write(json, row));
          for (Section section : details) {
            json.table(section.table());
          }
        });
  }

  /** The rows of the main point that have a score, best first. */
  private List<Row> ranked() {
    ToDoubleFunction<Row> merit = row -> scores.get(0).of().apply(row.tally()).value();
    return main.stream()
        .filter(row -> !Double.isNaN(merit.applyAsDouble(row)))
        .sorted(Comparator.comparingDouble(merit).reversed())
        .toList();
  }

  private List<String> verdict() {
    List<Row> ranked = ranked();
    List<String> verdict =
        new ArrayList<>(
            ranked.isEmpty()
                ? List.of(
                    "No trial could be scored: the meters in use do not give the whole state.")
                : study.verdict(ranked));
    for (Row row : main) {
      long unsolved = (long) row.tally().sum(Plan.UNSOLVED);
      if (unsolved > 0 && !ranked.isEmpty()) {
        verdict.add(
            "%s did not give the whole state in %s; 'truebus estimate' tells why."
                .formatted(row.id(), Numbers.count(unsolved, "trial")));
      }
    }
    Truth truth = plan.main().truth();
    verdict.add(
        "%s on %s (redundancy %s), with %s. Intervals have 95%% confidence."
            .formatted(
                Numbers.count((long) main.get(0).tally().sum(Plan.DONE), "trial"),
                Numbers.count(truth.exact().size(), "meter"),
                Numbers.fixed(truth.redundancy(), 2),
                plan.main().conditions()));
    verdict.addAll(plan.main().cautions(ranked.stream().map(Row::id).toList()));
    verdict.addAll(mishaps());
    return verdict;
  }

  /** The first fault and the first refusal of each plug-in. */
  private List<String> mishaps() {
    List<String> verdict = new ArrayList<>();
    Set<String> failed = new HashSet<>();
    Set<String> told = new HashSet<>();
    for (Row row : Stream.concat(main.stream(), swept.stream()).toList()) {
      String where = row.swept().isEmpty() ? "" : " at " + describe(row, 0);
      if (!row.tally().fault().isEmpty() && failed.add(row.id())) {
        String trials = Numbers.count((long) row.tally().sum(Plan.FAILED), "trial");
        verdict.add(row.id() + " failed in " + trials + where + ": " + row.tally().fault() + ".");
      }
      if (!row.tally().refusal().isEmpty() && told.add(row.id())) {
        String trials = Numbers.count((long) row.tally().sum(Plan.REFUSED), "trial");
        verdict.add(row.id() + " declined " + trials + where + ": " + row.tally().refusal() + ".");
      }
    }
    return verdict;
  }

  /** The swept values of a row, from one of the sweeps on. */
  private String describe(Row row, int from) {
    return IntStream.range(from, row.swept().size())
        .mapToObj(k -> plan.sweeps().get(k).key() + " " + row.swept().get(k))
        .collect(Collectors.joining(", "));
  }

  private void write(JsonLines json, Row row) throws IOException {
    json.text("id", row.id());
    if (!row.tally().fault().isEmpty()) {
      json.text("failure", row.tally().fault());
    }
    if (!row.swept().isEmpty()) {
      json.object(
          "at",
          () -> {
            for (int k = 0; k < row.swept().size(); k++) {
              Sweep sweep = plan.sweeps().get(k);
              if (sweep.isNumeric()) {
                json.number(sweep.key(), Decimals.parse(row.swept().get(k)));
              } else {
                json.text(sweep.key(), row.swept().get(k));
              }
            }
          });
    }
    for (Score score : scores) {
      Figure figure = score.of().apply(row.tally());
      json.number(score.key(), figure.value());
      if (score.hasInterval()) {
        json.numbers(score.intervalKey(), figure.low(), figure.high());
      }
    }
  }

  private List<Column<Row>> names(List<Sweep> sweeps) {
    List<Column<Row>> columns = new ArrayList<>();
    for (Sweep sweep : sweeps) {
      columns.add(text(sweep.key(), sweep.key(), row -> row.swept().get(sweeps.indexOf(sweep))));
    }
    columns.add(text("id", study.candidateName(), Row::id));
    return columns;
  }

  private Table<Row> forPeople(List<Row> rows, List<Sweep> sweeps) {
    List<Column<Row>> columns = names(sweeps);
    for (Score score : scores) {
      columns.add(
          number(
              score.key(),
              score.label(),
              score.decimals(),
              row -> score.shown(row.tally()).value()));
      if (score.hasInterval()) {
        columns.add(text(score.intervalKey(), "Interval", row -> score.interval(row.tally())));
      }
    }
    return new Table<>("scores", columns, rows);
  }

  private Table<Row> forFiles(String name, List<Row> rows, List<Sweep> sweeps) {
    List<Column<Row>> columns = names(sweeps);
    for (Score score : scores) {
      Function<Row, Figure> figure = row -> score.of().apply(row.tally());
      columns.add(number(score.key(), "", 0, row -> figure.apply(row).value()));
      if (score.hasInterval()) {
        columns.add(number(score.key() + "Low", "", 0, row -> figure.apply(row).low()));
        columns.add(number(score.key() + "High", "", 0, row -> figure.apply(row).high()));
      }
    }
    return new Table<>(name, columns, rows);
  }

  private List<Plot> plots() {
    List<Plot> plots = new ArrayList<>();
    List<Score> plotted = scores.stream().filter(Score::hasInterval).toList();
    if (!swept.isEmpty()) {
      plotted.forEach(score -> plots.add(curves(score)));
    }
    if (swept.isEmpty() || main.size() > 1) {
      Axis names = Axis.named(study.candidateName(), main.stream().map(Row::id).toList());
      for (Score score : plotted) {
        Series series =
            Series.of(
                "With its 95% confidence interval",
                Style.POINTS, main.size(), k -> point(k, score, main.get(k)));
        plots.add(plot(score.name(), score, names, List.of(series)));
      }
    }
    return plots;
  }

  private Plot curves(Score score) {
    Sweep across = plan.sweeps().get(0);
    Map<String, List<Point>> curves = new LinkedHashMap<>();
    for (Row row : swept) {
      String value = row.swept().get(0);
      double x = across.isNumeric() ? Decimals.parse(value) : across.values().indexOf(value);
      String name = row.swept().size() == 1 ? row.id() : row.id() + ", " + describe(row, 1);
      curves.computeIfAbsent(name, key -> new ArrayList<>()).add(point(x, score, row));
    }
    List<Series> series = new ArrayList<>();
    curves.forEach(
        (name, points) ->
            series.add(
                new Series(
                    name,
                    Style.LINE,
                    points.stream().sorted(Comparator.comparingDouble(Point::x)).toList())));
    Axis x =
        across.isNumeric() ? Axis.of(across.label()) : Axis.named(across.label(), across.values());
    String against = across.label().replaceFirst(" \\(.*", "").toLowerCase(Locale.ROOT);
    return plot(
        score.name() + " against " + against + ", with 95% confidence bands", score, x, series);
  }

  private Plot plot(String title, Score score, Axis x, List<Series> series) {
    Axis y =
        Axis.of(score.unit().isEmpty() ? score.name() + " (ratio)" : score.label()).covering(0, 1);
    return new Plot(
        title, x, y, Stream.concat(series.stream(), study.landmarks().stream()).toList());
  }

  private static Point point(double x, Score score, Row row) {
    Figure figure = score.shown(row.tally());
    return new Point(x, figure.value(), figure.low(), figure.high());
  }
}
