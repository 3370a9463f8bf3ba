package org.truebus.acceptance.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.acceptance.Shared;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.TrueBus;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.PowerFlowResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.io.PointRow;
import org.truebus.model.Line;
import org.truebus.model.Switch;
import org.truebus.model.SwitchType;

/** The nodes and switches of RAW's substations. */
class RawSubstationsTest {
  private static final String IEEE14 = "IEEE_14_bus_nodeBreaker_rev35.raw";

  @TempDir Path folder;

  private static Imported read(String name, String detail) throws IOException {
    return Imported.of(
        Shared.path("public/powsybl-core/psse/" + name), Settings.of("substations", detail));
  }

  /** Injections and flows at the numbered buses, each a little off. */
  private static String meters(Imported merged) {
    PowerFlowResult truth = merged.loadFlow(false);
    StringBuilder text = new StringBuilder("type,bus,branch,to,circuit,value,sigma\n");
    for (BusResult bus : truth.buses()) {
      if (bus.id().matches("\\d+") && bus.vm() > 0) {
        text.append("v,%s,,,,%s,0.004\n".formatted(bus.id(), bus.vm() + 0.001));
        text.append(
            "p,%s,,,,%s,1\nq,%s,,,,%s,1\n"
                .formatted(bus.id(), bus.p() + 0.3, bus.id(), bus.q() - 0.2));
      }
    }
    for (int k = 0; k < truth.branches().size(); k++) {
      if (merged.network().getBranches().get(k) instanceof Line line) {
        String from = line.getFrom().getId();
        var flow = truth.branches().get(k);
        text.append("p,%s,%s,,,%s,1\n".formatted(from, line.getId(), flow.pFrom() + 0.4));
        text.append(
            "q,%s,,%s,%s,%s,1\n"
                .formatted(line.getTo().getId(), from, line.getCircuit(), flow.qTo()));
      }
    }
    return text.toString();
  }

  private ScanResult estimate(Imported imported, String meters) throws IOException {
    Grid grid = imported.grid();
    Scan scan =
        new TrueBus().readScan(Files.writeString(folder.resolve("meters.csv"), meters), grid);
    return new TrueBus().pipeline(grid, "wls", "none").build().estimate(scan);
  }

  private static void assertSameNumberedBuses(List<BusResult> actual, List<BusResult> expected) {
    List<BusResult> numbered =
        expected.stream().filter(bus -> bus.id().matches("\\d+") && bus.vm() > 0).toList();
    List<String> ids = numbered.stream().map(BusResult::id).toList();
    Imported.assertSameState(
        actual.stream().filter(bus -> ids.contains(bus.id())).toList(), numbered, 1e-7, 1e-5);
  }

  @ParameterizedTest
  @ValueSource(strings = {IEEE14, "twoSubstations_rev35.raw"})
  void metersAtNumberedBusesGiveTheEstimateOfTheMergedBuses(String name) throws IOException {
    Imported merged = read(name, "buses");
    ScanResult expected = estimate(merged, meters(merged));
    ScanResult actual = estimate(read(name, "switches"), meters(merged));
    assertThat(actual.status()).isEqualTo(expected.status());
    assertSameNumberedBuses(actual.buses(), expected.buses());
    assertThat(
            actual.meters().stream().map(meter -> meter.id()).filter(id -> !id.startsWith("zero")))
        .containsExactlyElementsOf(
            expected.meters().stream()
                .map(meter -> meter.id())
                .filter(id -> !id.startsWith("zero"))
                .toList());
    assertSameNumberedBuses(
        read(name, "bays").loadFlow(false).buses(), merged.loadFlow(false).buses());
  }

  @Test
  void aStatusMayNameABreakerOrTheNumberedEndOfALine() throws IOException {
    String text =
        "type,bus,branch,value,sigma\nv,1,,1.06,0.01\nstatus,,Sw-BranchToBus3,open,\nstatus,2,2_4_1,open,\n";
    Grid grid = read(IEEE14, "switches").grid();
    TrueBus truebus = new TrueBus();
    Path file = Files.writeString(folder.resolve("points.csv"), text);
    List<PointRow> points = truebus.readMeters(truebus.input(file), grid).points();
    assertThat(grid.branch(points.get(0).branch()).id()).isEqualTo("s2_2_3_1");
    assertThat(grid.bus(points.get(1).bus()).id()).isEqualTo("2n4");
    assertThat(points.get(1).id()).isEqualTo("status@2/2_4_1");
  }

  @Test
  void everyNodeAndBreakerIsKept() throws IOException {
    Imported imported = read(IEEE14, "switches");
    assertThat(imported.network().getBuses()).hasSize(14 + 4 + 7);
    assertThat(imported.network().getBranches())
        .filteredOn(
            branch -> branch instanceof Switch it && it.getSwitchType() == SwitchType.BREAKER)
        .hasSize(11);
    assertThat(imported.branch("1_2_1").getTo().getId()).isEqualTo("2n6");
    assertThat(imported.bus("2n6").getVoltageLevel())
        .isNotNull()
        .isEqualTo(imported.bus("2").getVoltageLevel());
    assertThat(imported.warnings())
        .singleElement()
        .asString()
        .endsWith("moves them: bus 2 (Bus 2)");
  }

  @Test
  void anOpenBreakerTakesOutWhatItsBayFeeds() throws IOException {
    Imported imported = read(IEEE14, "bays");
    imported.branch("s2_1_8_1").setFromClosed(false);
    Imported merged = read(IEEE14, "buses");
    Imported.find(merged.network().getLoads(), "2_1").setInService(false);
    assertSameNumberedBuses(imported.loadFlow(false).buses(), merged.loadFlow(false).buses());
  }

  @Test
  void aStuckBreakerIsClosed() throws IOException {
    String text =
        Files.readString(Imported.sample("everything.raw"))
            .replace("'Coupler', 2, 1", "'Coupler', 2, 2");
    assertThat(Imported.of(folder, text).branch("s1_1_2_1").isFromClosed()).isTrue();
  }
}
