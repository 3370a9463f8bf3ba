package org.truebus.acceptance.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.truebus.acceptance.Shared;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.TrueBus;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.PowerFlowResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.run.PowerFlow;
import org.truebus.io.GridMapping;
import org.truebus.io.InputException;
import org.truebus.io.MeterMapping;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Meter;
import org.truebus.model.Network;

/** A network as it was read, with the warnings that it gave. */
record Imported(Network network, List<String> warnings) {
  static Imported of(Path file) throws IOException {
    return of(file, Settings.DEFAULTS);
  }

  static Imported of(Path file, Settings options) throws IOException {
    List<String> warnings = new ArrayList<>();
    TrueBus truebus = new TrueBus().withWarnings(warnings::add).withReadOptions(options);
    return new Imported(truebus.readNetwork(file), warnings);
  }

  /** Reads text from a file whose name says nothing of its format. */
  static Imported of(Path folder, String text) throws IOException {
    return of(Files.writeString(folder.resolve("case"), text));
  }

  static Imported shared(String relative) throws IOException {
    return of(Shared.path("public/" + relative));
  }

  /** The errors of a text, each as its line and its cause. */
  static List<String> errors(Path folder, String text) {
    InputException failure = catchThrowableOfType(InputException.class, () -> of(folder, text));
    assertThat(failure).as("the refusal").isNotNull();
    return failure.problems().stream()
        .map(problem -> problem.line() + ": " + problem.message())
        .toList();
  }

  /** One of the small files that were written for these tests. */
  static Path sample(String name) {
    return Shared.project("tests/org.truebus.acceptance/src/test/resources/formats/" + name);
  }

  /** The files under a public folder whose names match a pattern. */
  static List<Path> publicFiles(String folder, String pattern) throws IOException {
    try (Stream<Path> files = Files.walk(Shared.path("public/" + folder))) {
      return files.filter(file -> file.getFileName().toString().matches(pattern)).sorted().toList();
    }
  }

  Grid grid() {
    return GridMapping.toGrid(network);
  }

  Scan scan() {
    return MeterMapping.toTable(network, grid()).scan();
  }

  /** Least squares on all of the network's own meters. */
  ScanResult estimate() {
    return new TrueBus().pipeline(grid(), "wls", "none").build().estimate(scan());
  }

  PowerFlowResult loadFlow(boolean reactiveLimits) {
    PowerFlowResult result = PowerFlow.run(grid(), reactiveLimits);
    assertThat(result.status()).isEqualTo(Status.SOLVED);
    return result;
  }

  Bus bus(String id) {
    return find(network.getBuses(), id);
  }

  Branch branch(String id) {
    return find(network.getBranches(), id);
  }

  Meter meter(String id) {
    return find(network.getMeters(), id);
  }

  static <T extends Element> T find(List<T> elements, String id) {
    return elements.stream()
        .filter(element -> element.getId().equals(id))
        .findFirst()
        .orElseThrow();
  }

  /** Asserts that the load flow gives the voltages that the file stores. */
  void returnsToItsStoredState(boolean reactiveLimits, double pu, double degrees) {
    List<BusResult> solved = loadFlow(reactiveLimits).buses();
    for (int i = 0; i < solved.size(); i++) {
      Bus bus = network.getBuses().get(i);
      if (!bus.isStarPoint() && solved.get(i).state() != BusResult.State.DEAD) {
        assertThat(solved.get(i).vm())
            .as("vm of bus " + bus.getId())
            .isCloseTo(bus.getVm(), within(pu));
        assertThat(solved.get(i).va())
            .as("va of bus " + bus.getId())
            .isCloseTo(bus.getVa(), within(degrees));
      }
    }
  }

  /** Asserts that the first buses of a result have the voltages of another, in the same order. */
  static void assertSameState(
      List<BusResult> actual, List<BusResult> expected, double pu, double degrees) {
    for (int i = 0; i < expected.size(); i++) {
      BusResult bus = expected.get(i);
      assertThat(actual.get(i).vm()).as("vm of bus " + bus.id()).isCloseTo(bus.vm(), within(pu));
      assertThat(actual.get(i).va())
          .as("va of bus " + bus.id())
          .isCloseTo(bus.va(), within(degrees));
    }
  }
}
