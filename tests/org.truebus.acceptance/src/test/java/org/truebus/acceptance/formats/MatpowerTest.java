package org.truebus.acceptance.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.acceptance.Cli;
import org.truebus.engine.TrueBus;
import org.truebus.engine.result.BusResult;
import org.truebus.model.Line;
import org.truebus.model.Load;
import org.truebus.model.Network;
import org.truebus.model.Transformer;

/** MATPOWER case files. */
class MatpowerTest {
  private static final String CASE =
      """
      function mpc = three
      mpc.baseMVA = 100;
      mpc.bus = [
        10   3 0  0  0 0 1 1 0 0;
        7    1 40 10 0 0 1 1 0 0;
        9533 1 20 5  0 0 1 1 0 0;
      ];
      mpc.gen = [10 0 0 Inf -Inf 1.02 100 1];
      mpc.branch = [
        10 7    0.01 0.1 0 0 0 0 0 0 1;
        7  9533 0.02 0.2 0 0 0 0 0 5 1;
      ];
      """;

  @TempDir Path folder;

  @TestFactory
  Stream<DynamicTest> everyPublicCaseImportsAllItsRows() throws IOException {
    List<Path> files = Imported.publicFiles("matpower", ".*\\.m");
    assertThat(files).hasSize(64);
    return files.stream()
        .map(file -> dynamicTest(file.getFileName().toString(), () -> check(file)));
  }

  private static void check(Path file) throws IOException {
    Network network = Imported.of(file).network();
    List<String> lines = Files.readAllLines(file, StandardCharsets.ISO_8859_1);
    assertThat(network.getBuses()).hasSize(rows(lines, "bus"));
    assertThat(network.getBranches()).hasSize(rows(lines, "branch"));
    assertThat(network.getGenerators()).hasSize(rows(lines, "gen"));
  }

  private static int rows(List<String> lines, String table) {
    return (int)
        lines.stream()
            .dropWhile(line -> !line.startsWith("mpc." + table + " = ["))
            .skip(1)
            .map(String::strip)
            .takeWhile(line -> !line.startsWith("]"))
            .filter(line -> !line.isEmpty() && !line.startsWith("%"))
            .count();
  }

  @Test
  void closingStatementsConvertOhmsAndKilowatts() throws IOException {
    Imported imported = Imported.shared("matpower/case33bw.m");
    assertThat(imported.network().getLoads().stream().mapToDouble(Load::getP).sum())
        .isCloseTo(3.715, within(1e-12));
    assertThat(((Line) imported.branch("1")).getR())
        .isCloseTo(0.0922 * 10 / 12.66 / 12.66, within(1e-12));
    // Baran and Wu's lowest voltage.
    assertThat(imported.loadFlow(false).buses().get(17).vm()).isCloseTo(0.9131, within(1e-4));
  }

  @Test
  void thePowerFactorOfCase141AppliesAfterItsConversion() throws IOException {
    Load load = Imported.shared("matpower/case141.m").network().getLoads().get(0);
    assertThat(load.getP() / Math.hypot(load.getP(), load.getQ())).isCloseTo(0.85, within(1e-12));
  }

  @Test
  void evaluatesExpressionsConditionsAndColumnNames() throws IOException {
    String statements =
        """
        define_constants;
        %{
        mpc.bus(:, PD) = 0;
        %}
        if 0
          mpc.bus(:, PD) = 1;
        else
          mpc.bus(2:end, [PD QD]) = mpc.bus(2:end, [PD, QD]) * 2^-1 ...
             + sqrt(4);
        end
        """;
    assertThat(Imported.of(folder, CASE + statements).network().getLoads())
        .extracting(Load::getP)
        .containsExactly(22.0, 12.0);
  }

  @Test
  void aCaseMayStartAsAStructAndSizeItsColumns() throws IOException {
    String text =
        CASE.replace("mpc.baseMVA", "mpc = struct();\nmpc.baseMVA")
            + "mpc.bus(:, 3) = 7 * ones(size(mpc.bus, 1), 1);\nmpc.dcline = zeros(0, 17);\n";
    assertThat(Imported.of(folder, text).network().getLoads())
        .extracting(Load::getP)
        .containsExactly(7.0, 7.0, 7.0);
    assertThat(Imported.errors(folder, CASE + "a = zeros(1e9, 1e9);\n"))
        .singleElement()
        .asString()
        .contains("13: too large");
  }

  @Test
  void rowsMayBeDeletedButColumnsNot() throws IOException {
    Network network = Imported.of(folder, CASE + "mpc.branch(1, :) = [];\n").network();
    assertThat(network.getBranches())
        .singleElement()
        .extracting(branch -> branch.getId(), branch -> branch.getTo().getId())
        .containsExactly("1", "9533");
    assertThat(Imported.errors(folder, CASE + "mpc.branch(:, 3) = [];\n")).hasSize(1);
  }

  @Test
  void aNoBreakSpaceSeparatesANegativeEntry() throws IOException {
    assertThat(Imported.of(folder, CASE.replace("Inf -Inf", "Inf\u00A0-Inf")).grid())
        .isEqualTo(Imported.of(folder, CASE).grid());
  }

  @Test
  void aStatementThatCannotBeInterpretedStopsTheImport() {
    assertThat(Imported.errors(folder, CASE + "mpc = scale_load(2, mpc);\n"))
        .containsExactly("13: cannot interpret 'scale_load': it is not defined here");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "clc; close all; format long g % tidy",
        "tic, warning off, warning('off', 'all'); toc",
        "disp('50% done; it''s (nearly over')",
        "fprintf(\"%d, %s\\n\", size(mpc.bus', 2), ...\n ['a' ')'])",
        "disp done",
        "clc %{",
        "a = 1; b = 2; a, clear a; clear('b', 'c')",
        "format = 2; more = format + 1",
        "if 0, disp('end'); end",
        "if 0\n for k = 1:2, disp(k), end\n mpc.baseMVA = 1;\nend"
      })
  void aHarmlessStatementHidesNoOther(String statement) throws IOException {
    String script = CASE.replace("function mpc = three", "clear all; clearvars -except x");
    Imported imported = Imported.of(folder, script + statement + "\nmpc.baseMVA = 50;\nreturn\n?");
    assertThat(imported.network().getBaseMva()).isEqualTo(50);
    assertThat(imported.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "clear",
        "clear mpc",
        "clear m*",
        "clearvars -except a",
        "disp(evalc('mpc.baseMVA = 1'))",
        "disp(1); fix_loads",
        "fprintf('%d', size(mpc.bus"
      })
  void aStatementThatOnlyLooksHarmlessIsRefused(String statement) {
    assertThat(Imported.errors(folder, CASE + statement)).first().asString().startsWith("13: ");
  }

  @Test
  void aRatioOfZeroIsOneEvenWithAShift() throws IOException {
    assertThat((Transformer) Imported.of(folder, CASE).branch("2"))
        .extracting(Transformer::getRatio, Transformer::getShift)
        .containsExactly(1.0, 5.0);
  }

  @Test
  void busesWithoutBaseVoltageKeepTheirNumbersAndRefuseKilovolts() throws IOException {
    Path network = Files.writeString(folder.resolve("three.m"), CASE);
    assertThat(Imported.of(network).loadFlow(false).buses())
        .extracting(BusResult::id)
        .containsExactly("10", "7", "9533");
    Path meters =
        Files.writeString(folder.resolve("m.csv"), "type,bus,value,sigma,unit\nv,7,20,0.1,kV\n");
    assertThat(Cli.run("estimate", network, meters).exits(2).err())
        .contains("m.csv:2: unit kV needs a base voltage, but the base kV of bus 7 is 0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"truebus", "m", "json"})
  void aLineBetweenTwoVoltagesKeepsItsPerUnitImpedance(String ending) throws IOException {
    String text =
        CASE.replace("0  0  0 0 1 1 0 0", "0 0 0 0 1 1 0 1")
            .replace("10 0 0 1 1 0 0", "10 0 0 1 1 0 33");
    Path file = folder.resolve("saved." + ending);
    new TrueBus().withWarnings(warning -> {}).write(Imported.of(folder, text).network(), file);
    Line line = (Line) Imported.of(file).branch("1");
    assertThat(List.of(line.getFrom().getBaseKv(), line.getTo().getBaseKv()))
        .containsExactly(1.0, 33.0);
    assertThat(line.getX()).isCloseTo(0.1, within(1e-15));
  }

  @Test
  void listsAllErrorsWithTheirLines() {
    String faulty =
        CASE.replace("40 10", "4O 10")
            .replace("20 5  0", "20 0")
            .replace("10 7  ", "10 8")
            .replace("0 0 0 5 1", "0 0 -1 5 1");
    assertThat(Imported.errors(folder, faulty))
        .containsExactly(
            "5: '4O' is not a number",
            "6: this row has 9 columns, but the first has 10",
            "10: branch 1: unknown bus 8",
            "11: transformer 2: ratio must be positive, not -1.0");
  }

  @Test
  void aTruncatedFileLeavesNoOutput() throws IOException {
    Path cut = Files.writeString(folder.resolve("cut.m"), CASE.substring(0, CASE.indexOf("0.2")));
    assertThat(Cli.run("convert", cut, "--to", folder.resolve("out.truebus")).exits(2).err())
        .contains(
            "cut.m:11: the file is truncated: it ends inside the table that starts at line 9");
    assertThat(folder.toFile().list()).containsExactly("cut.m");
  }

  @Test
  void whatIsNotImportedIsListed() throws IOException {
    Imported imported =
        Imported.of(folder, CASE + "mpc.reserves.req = 5;\nmpc.dcline = [10 7 1 10 9 0 0];\n");
    assertThat(String.join("\n", imported.warnings()))
        .contains(":14: DC line 1", "not imported: reserves.req");
  }

  @Test
  void aDcLineDeliversWhatItsLossesLeave() throws IOException {
    String line = "mpc.dcline = [10 7 1 3 0 0 0 1 1 0 10 0 0 0 0 0.5 0.01];\n";
    assertThat(
            Imported.find(Imported.of(folder, CASE + line).network().getLoads(), "dc1-to").getP())
        .isEqualTo(-(3 - (0.5 + 0.01 * 3)));
  }
}
