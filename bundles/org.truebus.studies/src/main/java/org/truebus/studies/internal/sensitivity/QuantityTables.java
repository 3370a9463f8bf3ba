package org.truebus.studies.internal.sensitivity;

import static org.truebus.report.table.Column.number;
import static org.truebus.report.table.Column.text;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.truebus.core.grid.Grid;
import org.truebus.report.document.Document.Section;
import org.truebus.report.table.Column;
import org.truebus.report.table.JsonLines;
import org.truebus.report.table.Table;

/** The figures for every voltage and flow, in the order of {@link Readings#probes}. */
final class QuantityTables {
  private static final List<String> AT_BUS = List.of("vm", "va");
  private static final List<String> AT_BRANCH = List.of("pFrom", "qFrom", "pTo", "qTo");

  private static final List<Field> THEORY =
      List.of(
          new Field("value", Quantity::value),
          new Field("expectedError", Quantity::expectedError),
          new Field("optimumVariance", Quantity::optimumVariance),
          new Field("calculatedVariance", Quantity::calculatedVariance),
          new Field("actualVariance", Quantity::actualVariance));
  private static final List<Field> SAMPLED =
      List.of(
          new Field("sampledError", Quantity::sampledError),
          new Field("sampledVariance", Quantity::sampledVariance));
  private static final List<Field> PERCENTAGES =
      List.of(
          new Field("percentOfFlow", Quantity::percentOfFlow),
          new Field("percentOfRating", Quantity::percentOfRating));

  private final Grid grid;
  private final List<Quantity> voltages;
  private final List<Quantity> flows;

  private record Field(String key, ToDoubleFunction<Quantity> value) {}

  QuantityTables(Grid grid, List<Quantity> quantities) {
    this.grid = grid;
    voltages = quantities.subList(0, AT_BUS.size() * grid.busCount());
    flows = quantities.subList(voltages.size(), quantities.size());
  }

  List<Quantity> magnitudes() {
    return upTo(grid.busCount()).stream().map(bus -> voltages.get(2 * bus)).toList();
  }

  List<Quantity> angles() {
    return upTo(grid.busCount()).stream().map(bus -> voltages.get(2 * bus + 1)).toList();
  }

  List<Quantity> flows() {
    return flows;
  }

  /** The largest ratio of two sigmas among the voltages. */
  Optional<Double> largestRatio(
      ToDoubleFunction<Quantity> above, ToDoubleFunction<Quantity> below) {
    return ratios(above, below).map(Math::sqrt).boxed().max(Comparator.naturalOrder());
  }

  OptionalDouble sampledShare() {
    return ratios(Quantity::sampledVariance, Quantity::actualVariance).average();
  }

  private DoubleStream ratios(ToDoubleFunction<Quantity> above, ToDoubleFunction<Quantity> below) {
    return voltages.stream()
        .mapToDouble(at -> above.applyAsDouble(at) / below.applyAsDouble(at))
        .filter(Double::isFinite);
  }

  private static List<Integer> upTo(int count) {
    return IntStream.range(0, count).boxed().toList();
  }

  private static List<Field> fields(boolean sampled, boolean flow) {
    return Stream.of(
            THEORY, sampled ? SAMPLED : List.<Field>of(), flow ? PERCENTAGES : List.<Field>of())
        .flatMap(List::stream)
        .toList();
  }

  void write(JsonLines json, boolean sampled) throws IOException {
    json.objects(
        "buses",
        upTo(grid.busCount()),
        bus -> {
          json.text("id", grid.bus(bus).id());
          write(json, AT_BUS, voltages, bus, fields(sampled, false));
        });
    json.objects(
        "branches",
        upTo(grid.branchCount()),
        k -> {
          json.text("id", grid.branch(k).id());
          json.text("from", grid.bus(grid.branch(k).from()).id());
          json.text("to", grid.bus(grid.branch(k).to()).id());
          write(json, AT_BRANCH, flows, k, fields(sampled, true));
        });
  }

  private static void write(
      JsonLines json, List<String> names, List<Quantity> all, int element, List<Field> fields)
      throws IOException {
    for (int k = 0; k < names.size(); k++) {
      Quantity quantity = all.get(names.size() * element + k);
      json.object(
          names.get(k),
          () -> {
            for (Field field : fields) {
              json.number(field.key(), field.value().applyAsDouble(quantity));
            }
          });
    }
  }

  /** A row for each quantity. */
  List<Table<?>> data() {
    return List.of(
        data("buses", bus -> grid.bus(bus).id(), AT_BUS, voltages),
        data("branches", k -> grid.branch(k).id(), AT_BRANCH, flows));
  }

  private static Table<Integer> data(
      String name, IntFunction<String> id, List<String> names, List<Quantity> all) {
    List<Column<Integer>> columns = new ArrayList<>();
    columns.add(text("id", "", k -> id.apply(k / names.size())));
    columns.add(text("quantity", "", k -> names.get(k % names.size())));
    for (Field field : fields(true, names.equals(AT_BRANCH))) {
      columns.add(number(field.key(), "", 0, k -> field.value().applyAsDouble(all.get(k))));
    }
    return new Table<>(name, columns, upTo(all.size()));
  }

  List<Section> sections(boolean sampled) {
    List<Column<Quantity>> ofFlows = columns(3, sampled);
    ofFlows.add(3, number("percentOfFlow", "% of flow", 2, Quantity::percentOfFlow));
    if (flows.stream().anyMatch(flow -> flow.rating() > 0)) {
      ofFlows.add(4, number("percentOfRating", "% of rating", 2, Quantity::percentOfRating));
    }
    return List.of(
        section("Voltage magnitudes (pu)", columns(6, sampled), magnitudes()),
        section("Voltage angles (deg)", columns(4, sampled), angles()),
        section("Flows (MW, Mvar)", ofFlows, flows));
  }

  private static Section section(
      String title, List<Column<Quantity>> columns, List<Quantity> rows) {
    Table<Quantity> worstFirst =
        new Table<>("quantities", columns, rows, at -> List.of(at.element()))
            .top(rows.size(), at -> at.expectedError() * at.expectedError() + at.actualVariance());
    return new Section(title + ", worst first", "", worstFirst, true);
  }

  /** A person reads sigmas more easily than variances. */
  private static List<Column<Quantity>> columns(int decimals, boolean sampled) {
    List<Column<Quantity>> columns = new ArrayList<>();
    columns.add(text("place", "Place", Quantity::place));
    columns.add(number("value", "True", decimals, Quantity::value));
    columns.add(number("expectedError", "Expected error", decimals, Quantity::expectedError));
    columns.add(
        number("optimumSigma", "Optimum sigma", decimals, at -> Math.sqrt(at.optimumVariance())));
    columns.add(
        number(
            "calculatedSigma", "Calculated", decimals, at -> Math.sqrt(at.calculatedVariance())));
    columns.add(number("actualSigma", "Actual", decimals, at -> Math.sqrt(at.actualVariance())));
    if (sampled) {
      columns.add(
          number("sampledSigma", "Sampled", decimals, at -> Math.sqrt(at.sampledVariance())));
    }
    return columns;
  }
}
