package org.truebus.acceptance.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.PiSection;
import org.truebus.core.grid.Shunt;
import org.truebus.engine.TrueBus;
import org.truebus.engine.run.PowerFlow;
import org.truebus.model.Line;
import org.truebus.model.Switch;
import org.truebus.model.SwitchType;
import org.truebus.model.Transformer;
import org.truebus.model.TransformerNameplate;
import org.truebus.model.Winding;

/** A tap position or a count of sections in a scan gives the grid that the file would give. */
class StepsTest {
  private static final String RAW_WINDING =
      "1.05, 0.0, 0.0, 80,0,0,0,0,0,0,0,0,0,0,0, 1, 0, 0, 1.1, 0.9, 1.1, 0.9, 21, 1\n1.0, 0.0";

  @TempDir Path folder;

  /** A sample with each text in turn replaced by the one after it. */
  private static String sample(String name, String... changes) throws IOException {
    String text = Files.readString(Imported.sample(name));
    for (int i = 0; i < changes.length; i += 2) {
      assertThat(text).contains(changes[i]);
      text = text.replace(changes[i], changes[i + 1]);
    }
    return text;
  }

  /** Goes through the native format, which must keep the steps. */
  private Grid grid(String text) throws IOException {
    Path saved = folder.resolve("saved.truebus");
    new TrueBus().write(Imported.of(folder, text).network(), saved);
    return Imported.of(saved).grid();
  }

  private static Branch branch(Grid grid, String id) {
    return grid.branches().stream().filter(it -> it.id().equals(id)).findFirst().orElseThrow();
  }

  private static double[] values(Branch branch) {
    PiSection pi = branch.section();
    return new double[] {
      branch.ratio(), branch.shift(), pi.r(), pi.x(), pi.gFrom(), pi.bFrom(), pi.gTo(), pi.bTo()
    };
  }

  /** Moves the tap of one branch through its range, from where another position left it. */
  private void assertPositions(
      String text, String id, int lowest, int highest, IntFunction<Object> setting)
      throws IOException {
    Branch moved = branch(grid(text.replace("TAP", setting.apply(2).toString())), id);
    assertThat(
            List.of(
                moved.tapChanger().lowest(),
                moved.tapChanger().position(),
                moved.tapChanger().highest()))
        .containsExactly(lowest, 2, highest);
    for (int position : new int[] {2, lowest, highest, 0, -1, 2}) {
      moved = moved.withTapPosition(position);
      Branch imported = branch(grid(text.replace("TAP", setting.apply(position).toString())), id);
      assertThat(values(moved))
          .as("position " + position)
          .containsExactly(values(imported), within(1e-11));
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 1, 0", "1, 1, 1", "2, 220, 1", "3, 1, 1"})
  void rawRatios(int cw, double unit, int table) throws IOException {
    String winding =
        "TAP, %s, 5.0, 80,0,0,0,0,0,0,0,0,0,0,0, -1, 0, 0, %s, %s, 1.1, 0.9, 21, %s\n%s, 0.0"
            .formatted(cw == 3 ? 231 : 0, 1.1 * unit, 0.9 * unit, table, cw == 2 ? 115 : 0.97);
    String text =
        sample(
            "everything.raw",
            RAW_WINDING,
            winding,
            "1, 5, 0,'1', 1, 1, 1, 0.0, 0.0",
            "1, 5, 0,'1', " + cw + ", 1, 1, 0.001, -0.01");
    assertPositions(text, "1_5_1", -10, 10, at -> (1 + 0.01 * at) * unit);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void rawPhaseShifters(int table) throws IOException {
    String winding =
        "1.05, 0.0, TAP, 80,0,0,0,0,0,0,0,0,0,0,0, 3, 0, 0, 30, -20, 1.1, 0.9, 21, "
            + table
            + "\n1.0, 0.0";
    String text =
        sample(
            "everything.raw",
            RAW_WINDING,
            winding,
            "1, 0.9, 0.8, 0.0, 1.1, 1.2, 0.0",
            "1, -30, 1.5, 0.1, 0, 1, 0, 30, 1.4, 0.1");
    assertPositions(text, "1_5_1", -8, 12, at -> 2.5 * at);
  }

  @Test
  void rawThreeWindings() throws IOException {
    String text =
        sample(
            "everything.raw",
            "1.0, 0.0, -30.0",
            "TAP, 0.0, -30.0, 0,0,0,0,0,0,0,0,0,0,0,0, 1, 0, 0, 1.1, 0.9, 1.1, 0.9, 33, 1");
    assertPositions(text, "2_3_4_1w3", -16, 16, at -> 1 + 0.00625 * at);
    assertThat(
            Imported.of(folder, text.replace("TAP", "1")).network().getThreeWindingTransformers())
        .extracting(group -> group.getThird().getId())
        .containsExactly("2_3_4_1w3");
  }

  @Test
  void aRatioBetweenStepsDoesNotMoveThem() throws IOException {
    Branch between =
        branch(
            grid(
                sample(
                    "everything.raw",
                    "1.05, 0.0, 0.0, 80",
                    "1.023, 0.0, 0.0, 80",
                    "21, 1",
                    "21, 0")),
            "1_5_1");
    assertThat(between.ratio()).isEqualTo(1.023);
    assertThat(between.withTapPosition(2).ratio()).isCloseTo(1.02, within(1e-12));
    assertThat(between.withTapPosition(-10).ratio()).isCloseTo(0.9, within(1e-12));
  }

  @Test
  void cdf() throws IOException {
    String ratios = sample("small.cdf", "0.9780    0.00", "TAP    0.00 0.9000 1.1000 0.0125");
    assertPositions(ratios, "3", -8, 8, at -> String.format(Locale.ROOT, "%6.4f", 1 + 0.0125 * at));
    String shifts = sample("small.cdf", "   -3.00", "TAP -12.00  12.00   1.50");
    assertPositions(shifts, "4", -8, 8, at -> String.format(Locale.ROOT, "%8.2f", 1.5 * at));
  }

  private static String pandapower(String... changes) throws IOException {
    return sample(
        "pandapower.json",
        IntStream.range(0, changes.length)
            .mapToObj(i -> changes[i].replace("'", "\\\""))
            .toArray(String[]::new));
  }

  @ParameterizedTest
  @CsvSource({
    "hv, 1.5, null, Ratio",
    "lv, 1.5, null, Ratio",
    "hv, 1.5, 60, Ratio",
    "lv, 1.5, 90, Symmetrical",
    "hv, 0, 2, Ideal",
    "lv, 3, null, Ideal"
  })
  void pandapowerTwoWindings(String side, double percent, String degrees, String type)
      throws IOException {
    String text =
        pandapower(
            "'tap_dependency_table'",
            "'tap_min','tap_max','leakage_reactance_ratio_hv'",
            "0.0,0.0,0.0,'hv',0,2,1.5,null,'Ratio',false",
            "30.0,0.5,150.0,'%s',1,TAP,%s,%s,'%s',-9,9,0.3"
                .formatted(side, percent, degrees, type));
    assertPositions(text, "trafo0", -9, 9, at -> at);
  }

  @ParameterizedTest
  @CsvSource({"hv, false", "hv, true", "mv, false", "lv, true"})
  void pandapowerThreeWindings(String side, boolean atStar) throws IOException {
    String text =
        pandapower(
            "'shift_lv_degree'",
            "'shift_lv_degree','tap_side','tap_neutral','tap_pos','tap_min','tap_max','tap_step_percent','tap_at_star_point'",
            "0.0,150.0]",
            "0.0,150.0,'%s',0,TAP,-5,7,1.2,%s]".formatted(side, atStar));
    assertPositions(text, "trafo3w0" + side, -5, 7, at -> at);
  }

  @ParameterizedTest
  @CsvSource({
    "0, ''",
    "1, ''",
    "0, ', \"uk_min\": 0.129, \"pk_max\": 170e3'",
    "1, ', \"uk_max\": 0.11'"
  })
  void powerGridModel(int side, String varying) throws IOException {
    String text =
        sample(
            "power-grid-model.json",
            "\"tap_side\": 0, \"tap_pos\": 2",
            "\"tap_side\": " + side + ", \"tap_pos\": TAP",
            "1100, \"uk_min\": 0.129",
            "150" + varying);
    assertPositions(text, "5", -9, 9, at -> at);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void powerGridModelThreeWindingsGiveTheSameVoltages(int side) throws IOException {
    String text =
        """
        {"version": "1.0", "type": "input", "is_batch": false, "attributes": {}, "data": {
         "node": [{"id": 1, "u_rated": 138e3}, {"id": 2, "u_rated": 69e3}, {"id": 3, "u_rated": 13.8e3}],
         "three_winding_transformer": [{"id": 4, "node_1": 1, "node_2": 2, "node_3": 3,
          "status_1": 1, "status_2": 1, "status_3": 1, "u1": 138e3, "u2": 69e3, "u3": 13.8e3,
          "sn_1": 60e6, "sn_2": 50e6, "sn_3": 10e6, "uk_12": 0.09, "uk_13": 0.06, "uk_23": 0.03,
          "pk_12": 50e3, "pk_13": 5e3, "pk_23": 4e3, "i0": 0.01, "p0": 20e3, "clock_12": 0, "clock_13": 0,
          "tap_side": SIDE, "tap_pos": TAP, "tap_min": -8, "tap_max": 8, "tap_nom": 0, "tap_size": 200}],
         "source": [{"id": 5, "node": 1, "status": 1, "u_ref": 1}],
         "sym_load": [{"id": 6, "node": 2, "status": 1, "type": 0, "p_specified": 20e6, "q_specified": 5e6},
          {"id": 7, "node": 3, "status": 1, "type": 0, "p_specified": 5e6, "q_specified": 1e6}]}}
        """
            .replace("SIDE", "" + side);
    Grid before = grid(text.replace("TAP", "2"));
    Grid moved = before.withBranch(side, before.branch(side).withTapPosition(-6));
    Imported.assertSameState(
        PowerFlow.run(moved, false).buses(),
        PowerFlow.run(grid(text.replace("TAP", "-6")), false).buses().subList(0, 3),
        1e-8,
        1e-6);
  }

  private static List<Double> megavars(Grid grid, Shunt bank) {
    return IntStream.rangeClosed(0, bank.sectionCount())
        .mapToObj(count -> Math.rint(1e6 * bank.withSections(count).b() * grid.baseMva()) / 1e6)
        .toList();
  }

  @Test
  void rawReactorsComeBeforeCapacitors() throws IOException {
    Grid grid =
        grid(
            sample(
                "everything.raw",
                "7.5, 1, 2, 5.0",
                "7.5, 1, 2, -10.0, 0, 1, 99.0, 1, 2, 5.0, 1, 1, 20.0"));
    Shunt bank = grid.shunts().get(1);
    assertThat(bank.key()).hasToString("shunt:5_sw1");
    assertThat(bank.b()).isEqualTo(0.075);
    assertThat(megavars(grid, bank)).containsExactly(0.0, -10.0, -20.0, 5.0, 10.0, 30.0);
    assertThat(grid.outOfService())
        .extracting(it -> it.key().toString())
        .containsExactly("generator:4_FACTS-device", "load:5_1", "shunt:5_sw2");
  }

  @Test
  void pandapowerStepsAreSections() throws IOException {
    Grid grid = grid(pandapower("'step'", "'step','max_step'", "10.0,2]", "10.0,0,3]"));
    assertThat(grid.shunts().get(0).b()).isZero();
    assertThat(megavars(grid, grid.shunts().get(0))).containsExactly(0.0, 2.0, 4.0, 6.0);
  }

  @Test
  void rawKeepsSubstationsAndKindsOfSwitch() throws IOException {
    Imported raw =
        Imported.of(folder, sample("everything.raw", "'South', 0.0, 0.0", "'South', 48.5, 9.25"));
    assertThat(raw.grid().bus(1).substation()).isEqualTo("1");
    assertThat(raw.bus("2").getVoltageLevel().getSubstation().getLongitude()).isEqualTo(9.25);
    assertThat(((Switch) raw.branch("3_5_@1")).getSwitchType()).isEqualTo(SwitchType.BREAKER);
  }

  @Test
  void nameplatesAreKept() throws IOException {
    Imported net =
        Imported.of(
            folder,
            pandapower(
                "'z_ohm'",
                "'type'",
                "true,0.0],[3,1,'l',false,0.0",
                "true,'DS'],[3,1,'l',false,'CB'"));
    assertThat(((Switch) net.branch("switch0")).getSwitchType()).isEqualTo(SwitchType.DISCONNECTOR);
    assertThat(((Line) net.branch("line0")).getNameplate().getLength()).isEqualTo(4);
    assertThat(
            ((Transformer) net.branch("trafo0")).getNameplate().getWindings().get(0).getLoadLoss())
        .isEqualTo(120);

    String text =
        sample(
            "power-grid-model.json",
            "\"clock\"",
            "\"winding_from\": 1, \"winding_to\": 2, \"clock\"");
    TransformerNameplate plate =
        ((Transformer) Imported.of(folder, text).branch("5")).getNameplate();
    assertThat(plate.getVectorGroup()).isEqualTo("YNd5");
    assertThat(plate.getWindings())
        .extracting(Winding::getRatedPower, Winding::getRatedVoltage, Winding::getLoadLoss)
        .containsExactly(tuple(40.0, 110.0, 150.0), tuple(40.0, 10.5, 0.0));
  }
}
