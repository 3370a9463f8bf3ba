package org.truebus.acceptance.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.acceptance.Shared;
import org.truebus.engine.TrueBus;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;

/** The networks and estimation cases that pandapower ships. */
class PandapowerCasesTest {
  @TestFactory
  Stream<DynamicTest> eachEstimateIsPandapowers() throws IOException {
    Path expected = Shared.path("public/pandapower/estimation/expected.json");
    return new ObjectMapper()
        .readTree(expected.toFile())
        .propertyStream()
        .map(entry -> dynamicTest(entry.getKey(), () -> compare(entry.getKey(), entry.getValue())));
  }

  private static void compare(String name, JsonNode expected) throws IOException {
    Imported imported = Imported.shared("pandapower/estimation/" + name + ".json");
    boolean removes = expected.get("call").asText().equals("remove_bad_data");
    ScanResult result =
        new TrueBus()
            .pipeline(imported.grid(), "wls", removes ? "largest-residual" : "none")
            .zeroInjection(expected.at("/options/zero_injection").asText().equals("no_inj_bus"))
            .build()
            .estimate(imported.scan());
    JsonNode answer = expected.get("computed_here");
    assertThat(result.badMeters()).hasSize(answer.get("removed_measurements").size());
    // pandapower gives up on a network of which it cannot see all.
    assertThat(result.status())
        .isEqualTo(expected.get("bus").isEmpty() ? Status.PARTIAL : Status.SOLVED);
    // Told not to fuse two buses, pandapower puts an impedance between them.
    boolean unfused =
        !expected.at("/options/fuse_buses_with_bb_switch").asText("all").equals("all");
    for (int i = 0; i < expected.get("bus").size(); i++) {
      BusResult bus = result.buses().get(i);
      assertThat(bus.id()).isEqualTo(expected.get("bus").get(i).asText());
      if (answer.get("vm_pu").get(i).isNull()) {
        assertThat(bus.state()).isEqualTo(BusResult.State.DEAD);
      } else {
        assertThat(bus.vm())
            .isCloseTo(answer.get("vm_pu").get(i).asDouble(), within(unfused ? 3e-4 : 1e-6));
        assertThat(bus.va())
            .isCloseTo(answer.get("va_degree").get(i).asDouble(), within(unfused ? 0.01 : 1e-4));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "3bus_with_transformer",
        "cigre_network",
        "init_slack_with_multiple_transformers",
        "net_oos_line",
        "net_with_bb_switch_fusing",
        "network_with_trafo3w_pq",
        "network_with_trafo3w_with_disabled_branch",
        "zero_injection_aux_bus"
      })
  void theLoadFlowGivesPandapowersResults(String name) throws IOException {
    Imported.shared("pandapower/estimation/" + name + ".json")
        .returnsToItsStoredState(false, 1e-8, 1e-6);
  }

  @Test
  void aDistributionGridWithOpenSwitchesGivesPandapowersMagnitudes() throws IOException {
    // Its stored angles were computed without the transformers' 150 degrees.
    Imported.shared("pandapower/networks/mv_oberrhein.json")
        .returnsToItsStoredState(false, 1e-9, 150.001);
  }

  @TestFactory
  Stream<DynamicTest> everyNetworkImportsAndSolves() throws IOException {
    return Imported.publicFiles("pandapower/networks", ".*json").stream()
        .map(
            file ->
                dynamicTest(
                    file.getFileName().toString(), () -> Imported.of(file).loadFlow(false)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "case4gs",
        "case5",
        "case6ww",
        "case14",
        "case30",
        "case_ieee30",
        "case33bw",
        "case39",
        "case89pegase",
        "case1354pegase"
      })
  void aConvertedCaseSolvesAsItsMatpowerOriginal(String name) throws IOException {
    Imported.assertSameState(
        Imported.shared("pandapower/networks/" + name + ".json").loadFlow(false).buses(),
        Imported.shared("matpower/" + name + ".m").loadFlow(false).buses(),
        1e-6,
        1e-4);
  }
}
