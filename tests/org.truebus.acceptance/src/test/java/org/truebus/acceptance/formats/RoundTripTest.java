package org.truebus.acceptance.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.truebus.acceptance.Shared;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.TrueBus;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.run.PowerFlow;
import org.truebus.io.MeterMapping;
import org.truebus.model.Element;
import org.truebus.model.Line;
import org.truebus.model.Switch;
import org.truebus.model.support.Elements;

/** Networks that are written and read again. */
class RoundTripTest {
  @TempDir Path folder;

  private final List<String> losses = new ArrayList<>();

  private Imported through(String ending, Imported original) throws IOException {
    Path file = folder.resolve("saved." + ending);
    losses.clear();
    new TrueBus().withWarnings(losses::add).write(original.network(), file);
    return Imported.of(file);
  }

  private static Imported reference(String name) throws IOException {
    Path path = Shared.path("cases/reference/" + name);
    String network =
        new ObjectMapper().readTree(path.resolve("expected.json").toFile()).get("network").asText();
    Imported imported = Imported.shared("matpower/" + Path.of(network).getFileName());
    TrueBus truebus = new TrueBus();
    MeterMapping.setMeters(
        imported.network(),
        truebus.readMeters(truebus.input(path.resolve("meters.csv")), imported.grid()));
    return imported;
  }

  @Test
  void everyPublicNetworkSurvivesTheNativeFormatUnchanged() throws IOException {
    List<Path> files = new ArrayList<>();
    // The other folders hold three-phase networks, and formats that we do not read.
    for (String tool : List.of("matpower", "pandapower", "power-grid-model", "powsybl-core")) {
      files.addAll(Imported.publicFiles(tool, "(?i).*(\\.m|cdf.*txt|\\.rawx?|\\.json)"));
    }
    for (Path file : files) {
      boolean network = !file.toString().matches(".*(expected|params|output|update_batch).*json");
      if (network && Files.size(file) < 300_000) {
        Imported original = Imported.of(file);
        assertThat(same(through("truebus", original), original)).as(file.toString()).isTrue();
        assertThat(losses).isEmpty();
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "truebus, pegase1354",
    "truebus, ieee57-phasors",
    "json, pegase1354",
    "json, ieee300"
  })
  void theEstimateNamesAndMetersSurvive(String ending, String name) throws IOException {
    Imported original = reference(name);
    Imported again = through(ending, original);
    Imported.assertSameState(again.estimate().buses(), original.estimate().buses(), 1e-9, 1e-7);
    assertThat(again.estimate().objective())
        .isCloseTo(original.estimate().objective(), withinPercentage(1e-6));
    assertThat(labels(again.network().getBuses())).isEqualTo(labels(original.network().getBuses()));
    assertThat(labels(again.network().getBranches()))
        .isEqualTo(labels(original.network().getBranches()));
    assertThat(labels(again.network().getMeters()))
        .isEqualTo(labels(original.network().getMeters()));
  }

  private static boolean same(Imported one, Imported other) {
    return EcoreUtil.equals(one.network(), other.network());
  }

  private static Set<String> labels(List<? extends Element> elements) {
    return elements.stream().map(Elements::label).collect(Collectors.toSet());
  }

  @TestFactory
  Stream<DynamicTest> theEstimatesOfOtherToolsCasesSurvivePowerGridModel() throws IOException {
    return Stream.concat(
            Imported.publicFiles(
                "pandapower/estimation", "(?!expected|.*_i_line|.*unobserved).*json")
                .stream(),
            Imported.publicFiles("power-grid-model", "input.json").stream()
                .filter(
                    file ->
                        !file.toString()
                            .matches(".*(update|distribution|unbalanced|not-indep|unobs).*")))
        .map(
            file ->
                dynamicTest(
                    file.getParent().getFileName() + "/" + file.getFileName(),
                    () -> sameEstimate(Imported.of(file))));
  }

  private void sameEstimate(Imported original) throws IOException {
    List<BusResult> expected = original.estimate().buses();
    List<BusResult> actual = through("json", original).estimate().buses();
    Imported.assertSameState(live(actual), live(expected), 1e-6, 1e-4);
  }

  private static List<BusResult> live(List<BusResult> buses) {
    return buses.stream().filter(bus -> bus.state() != BusResult.State.DEAD).toList();
  }

  @Test
  void aMatpowerCaseComesBackAsItWas() throws IOException {
    for (String name :
        List.of("case14", "case118", "case300", "case33bw", "case89pegase", "case_ACTIVSg200")) {
      Imported original = Imported.shared("matpower/" + name + ".m");
      assertThat(same(through("m", original), original)).as(name).isTrue();
      assertThat(losses).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "m, everything.raw",
    "m, version1.truebus",
    "m, pandapower.json",
    "m, small.cdf",
    "json, everything.raw",
    "json, version1.truebus",
    "json, pandapower.json",
    "json, small.cdf"
  })
  void theLoadFlowAndBusNamesSurvive(String ending, String sample) throws IOException {
    Imported original = Imported.of(Imported.sample(sample));
    Imported again = through(ending, original);
    Grid grid = original.grid();
    if ("m".equals(ending)) {
      // MATPOWER's loads are constant powers, as its writer warns.
      grid =
          grid.withSchedule(
              grid.loads().stream().map(it -> new Load(it.bus(), it.p(), it.q())).toList(),
              grid.generators());
    }
    Imported.assertSameState(
        live(again.loadFlow(false).buses()), live(PowerFlow.run(grid, false).buses()), 1e-5, 1e-3);
    assertThat(again.network().getBuses().get(0).getName())
        .isEqualTo(original.network().getBuses().get(0).getName());
  }

  @Test
  void aClosedSwitchIsALinkOnlyWhereNoEstimateCanFollow() throws IOException {
    Imported original =
        Imported.of(Imported.sample("everything.raw"), Settings.of("substations", "buses"));
    through("json", original);
    assertThat(written("link")).hasSize(1);

    String meter = "type,bus,value,sigma\np,5,0,1\n";
    TrueBus truebus = new TrueBus();
    Path meters = Files.writeString(folder.resolve("meters.csv"), meter);
    MeterMapping.setMeters(
        original.network(), truebus.readMeters(truebus.input(meters), original.grid()));
    Imported again = through("json", original);
    assertThat(again.branch("3_5_@1")).isInstanceOf(Switch.class);
    assertThat(written("sym_power_sensor").findParents("truebus_placeholder")).hasSize(1);
    assertThat(again.network().getMeters()).noneMatch(read -> read.getBranch() != null);
    assertThat(written("link")).isEmpty();
    assertThat(losses).anyMatch(loss -> loss.matches(".*small reactance.*switch 3_5_@1.*"));
    // The least impedance beside it is 0.02 pu, and 1 pu is 121 ohms.
    assertThat(written("generic_branch").findParent("truebus_stand_in").get("x1").asDouble())
        .isCloseTo(0.003 * 0.02 * 121, withinPercentage(1e-6));

    String edited =
        Files.readString(folder.resolve("saved.json")).replace("\"x1\":", "\"x1\":1,\"_\":");
    assertThat(Imported.of(folder, edited).branch("3_5_@1")).isInstanceOf(Line.class);
  }

  private JsonNode written(String kind) throws IOException {
    return new ObjectMapper().readTree(folder.resolve("saved.json").toFile()).at("/data/" + kind);
  }

  @Test
  void writersListWhatTheyCannotHold() throws IOException {
    Imported original = Imported.of(Imported.sample("version1.truebus"));
    through("m", original);
    assertThat(String.join("\n", losses))
        .contains("holds no meters", "renumbered", "switch S", "shunt K", "line AB");
    through("json", original);
    assertThat(String.join("\n", losses))
        .contains("meter iT", "meter angle", "no bias or limits", "costs", "line AB");
  }
}
