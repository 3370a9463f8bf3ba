package org.truebus.acceptance.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.TrueBus;
import org.truebus.model.Branch;
import org.truebus.model.Line;
import org.truebus.model.Load;
import org.truebus.model.Meter;
import org.truebus.model.MeterUnit;
import org.truebus.model.Network;
import org.truebus.model.Transformer;

/** The conventions of pandapower and power-grid-model, on files of our own. */
class JsonFormatsTest {
  @TempDir Path folder;

  private static String pandapower() throws IOException {
    return Files.readString(Imported.sample("pandapower.json"));
  }

  private static String powerGridModel() throws IOException {
    return Files.readString(Imported.sample("power-grid-model.json"));
  }

  @Test
  void pandapowersUnitsSwitchesAndSigns() throws IOException {
    Imported imported = Imported.of(folder, pandapower());
    Network network = imported.network();
    assertThat(((Line) imported.branch("line0")).getX()).isCloseTo(4 * 0.4 / 2 / 40, within(1e-12));
    assertThat(((Transformer) imported.branch("trafo0")).getRatio()).isCloseTo(1.03, within(1e-12));
    assertThat(imported.branch("line1"))
        .extracting(Branch::isFromClosed, Branch::isToClosed)
        .containsExactly(true, false);
    assertThat(Imported.find(network.getLoads(), "load0"))
        .extracting(Load::getP, Load::getPImpedance)
        .containsExactly(3.0, 1.0);
    assertThat(Imported.find(network.getShunts(), "shunt0").getB()).isEqualTo(4);
    assertThat(Imported.find(network.getGenerators(), "dcline0to").getP())
        .isCloseTo(0.97, within(1e-12));
    assertThat(imported.meter("1").getValue()).isEqualTo(-3);
    assertThat(imported.meter("2"))
        .extracting(Meter::getUnit, Meter::getBus)
        .containsExactly(MeterUnit.KA, imported.bus("3"));
    assertThat(imported.meter("3").getBranch().getId()).isEqualTo("trafo3w0lv");
    assertThat(imported.meter("zero.p@1").getSigma()).isZero();
    assertThat(String.join("\n", imported.warnings()))
        .contains("not imported: controller", "dcline 0", "measurement 4 on a load");
    imported.loadFlow(false);
  }

  @Test
  void beforePandapower24ABusPowerWasGeneration() throws IOException {
    assertThat(Imported.of(folder, pandapower().replace("3.1.2", "2.3.1")).meter("1").getValue())
        .isEqualTo(3);
  }

  @Test
  void pandapowersIdealPhaseShifterTurnsTheAngleAlone() throws IOException {
    String text = pandapower().replace("1.5,null,\\\"Ratio", "null,1.5,\\\"Ideal");
    Transformer shifter = (Transformer) Imported.of(folder, text).branch("trafo0");
    assertThat(shifter.getRatio()).isCloseTo(1, within(1e-12));
    assertThat(shifter.getShift()).isCloseTo(3, within(1e-12));
  }

  @Test
  void pandapowersErrorsNameTableRowAndLine() throws IOException {
    String text =
        pandapower().replace("[2,3,4.0", "[2,8,4.0").replace("Ratio\\\",false", "Ratio\\\",true");
    assertThat(Imported.errors(folder, text))
        .contains("4: line 0: unknown bus 8")
        .anyMatch(error -> error.startsWith("5: trafo 0: tap_dependency_table is set, but"));
    assertThat(Imported.errors(folder, pandapower().replace("3.1.2", "1.6.1")).get(0))
        .contains("pandapower 1");
  }

  @Test
  void powerGridModelsUnitsSensorsAndSigns() throws IOException {
    Imported imported = Imported.of(folder, powerGridModel());
    Transformer transformer = (Transformer) imported.branch("5");
    assertThat(transformer.getRatio()).isCloseTo(0.98, within(1e-12));
    assertThat(transformer.getShift()).isEqualTo(150);
    assertThat(Math.hypot(transformer.getR(), transformer.getX()))
        .isCloseTo(0.122 / 40, within(1e-12));
    assertThat(imported.meter("23+22.p").getValue()).isCloseTo(-2, within(1e-12));
    assertThat(imported.meter("23+22.p").getSigma()).isCloseTo(0.05, within(1e-12));
    assertThat(imported.meter("24.q").getSigma()).isCloseTo(0.02 / Math.sqrt(2), within(1e-12));
    assertThat(imported.meter("21.v").isEnabled()).isFalse();
    assertThat(imported.meter("zero.q@2").getSigma()).isZero();
    assertThat(imported.warnings())
        .singleElement()
        .asString()
        .endsWith("sum of its phases: asym_load 11");
    assertThat(imported.estimate().branches().get(2).pFrom()).isCloseTo(0.6, within(1e-6));
  }

  @Test
  void theFrequencyOfAPowerGridModelFileIsAnOption() throws IOException {
    Network network =
        new TrueBus()
            .withWarnings(warning -> {})
            .withReadOptions(Settings.of("frequency", "60"))
            .readNetwork(Imported.sample("power-grid-model.json"));
    assertThat(((Line) Imported.find(network.getBranches(), "6")).getB())
        .isCloseTo(120 * Math.PI * 1e-6 * 10.5 * 10.5, within(1e-12));
  }

  @Test
  void sensorsOfANodeWithAnUnmeteredApplianceAreListed() throws IOException {
    Imported imported =
        Imported.of(folder, powerGridModel().replace("\"p_sigma\": 4e4", "\"p_sigma\": \"inf\""));
    assertThat(imported.warnings())
        .anyMatch(warning -> warning.endsWith("has no sensor: sym_power_sensor 22"));
  }

  @Test
  void powerGridModelsErrorsAreListedTogether() throws IOException {
    String text =
        powerGridModel()
            .replace("\"to_node\": 3", "\"to_node\": 33")
            .replace("\"link\"", "\"asym_line\"")
            .replace("\"u_sigma\": 220", "\"u_sigma\": -1")
            .replace("\"measured_object\": 9", "\"measured_object\": 6");
    assertThat(Imported.errors(folder, text))
        .containsExactly(
            "8: line 6: unknown bus 33",
            "9: asym_line 7: TrueBus cannot represent this kind of component",
            "15: sym_voltage_sensor 20: u_sigma must be positive",
            "18: sym_power_sensor 22: measured_object '6' has no load terminal");
    assertThat(Imported.errors(folder, powerGridModel().replace("\"input\"", "\"update\"")).get(0))
        .contains("of type 'update'");
    assertThat(Imported.errors(folder, powerGridModel().substring(0, 200)))
        .containsExactly("6: the file is truncated: its JSON is not complete");
  }
}
