package org.truebus.acceptance.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.BusType;
import org.truebus.model.Line;
import org.truebus.model.Network;
import org.truebus.model.Transformer;

/** The IEEE Common Data Format. */
class CdfTest {
  @TempDir Path folder;

  private static String sample() throws IOException {
    return Files.readString(Imported.sample("small.cdf"));
  }

  @TestFactory
  Stream<DynamicTest> everyPublicFileImportsAndSolves() throws IOException {
    List<Path> files = Imported.publicFiles("powsybl-core/ieee-cdf", ".*txt");
    assertThat(files).hasSize(8);
    return files.stream()
        .map(
            file ->
                dynamicTest(
                    file.getFileName().toString(), () -> Imported.of(file).loadFlow(false)));
  }

  /** The tolerances follow the digits that each file prints. */
  @ParameterizedTest
  @CsvSource({
    "ieee9cdf, 1e-3, 0.001",
    "ieee14cdf-solved, 5e-4, 0.01",
    "ieee14cdf, 2e-3, 0.02",
    "ieee300cdf, 5e-4, 0.05"
  })
  void theLoadFlowReturnsToASolvedState(String name, double pu, double degrees) throws IOException {
    Imported.shared("powsybl-core/ieee-cdf/" + name + ".txt")
        .returnsToItsStoredState(false, pu, degrees);
  }

  /** These files' voltages do not solve their own data, so MATPOWER's conversions are the judge. */
  @ParameterizedTest
  @CsvSource({"ieee30cdf, case_ieee30", "ieee57cdf, case57", "ieee118cdf, case118"})
  void aCaseSolvesAsItsMatpowerConversion(String name, String conversion) throws IOException {
    Imported.assertSameState(
        Imported.shared("powsybl-core/ieee-cdf/" + name + ".txt").loadFlow(false).buses(),
        Imported.shared("matpower/" + conversion + ".m").loadFlow(false).buses(),
        1e-9,
        1e-7);
  }

  @Test
  void theCaseWithoutImpedanceStoresTheStateOfTheCaseThatItWasCopiedFrom() throws IOException {
    Imported imported = Imported.shared("powsybl-core/ieee-cdf/ieee9zeroimpedancecdf.txt");
    var buses = imported.loadFlow(false).buses();
    assertThat(buses.get(7).vm()).isCloseTo(buses.get(6).vm(), within(1e-12));
    assertThat(buses.get(7).va()).isCloseTo(buses.get(6).va(), within(1e-12));
    assertThat(imported.bus("7").getVa() - imported.bus("8").getVa()).isGreaterThan(2.9);

    Line line = (Line) imported.branch("4");
    line.setR(0.0085);
    line.setX(0.072);
    line.setB(0.149);
    imported.returnsToItsStoredState(false, 1e-3, 0.001);
  }

  @Test
  void theOtherSignOfTheShiftMissesTheStoredAngles() throws IOException {
    Imported imported = Imported.shared("powsybl-core/ieee-cdf/ieee300cdf.txt");
    Transformer shifter = (Transformer) imported.branch("390");
    assertThat(shifter.getShift()).isEqualTo(-11.4);
    shifter.setShift(11.4);
    assertThatThrownBy(() -> imported.returnsToItsStoredState(false, 1, 5))
        .hasMessageContaining("va of bus");
  }

  @Test
  void readsNamesShuntsTapsAndGenerationOnALoadBus() throws IOException {
    Imported imported = Imported.of(folder, sample());
    Network network = imported.network();
    assertThat(network.getBuses())
        .extracting(Bus::getName)
        .containsExactly("North Gate", "Mühle 2", "Town");
    assertThat(network.getShunts().get(0).getB()).isCloseTo(19, within(1e-12));
    assertThat(Imported.find(network.getGenerators(), "30").getP()).isEqualTo(5);
    assertThat(imported.bus("30").getType()).isEqualTo(BusType.PQ);
    assertThat(imported.grid().branches())
        .extracting(branch -> branch.ratio())
        .containsExactly(1.0, 1.0, 0.978, 1.0);
    assertThat(((Transformer) imported.branch("4")).getShift()).isEqualTo(-3);
    assertThat(network.getBranches())
        .extracting(Branch::getCircuit)
        .containsExactly("", "", "1", "1");
  }

  @Test
  void aNumberMayStandOneColumnOff() throws IOException {
    String shifted = sample().replace("   0.060000   0.05000", "    0.060001  0.05000");
    assertThat(((Line) Imported.of(folder, shifted).branch("1")).getX()).isEqualTo(0.060001);
  }

  /** Turns spaces to tabs: up to stops of some width, so many for one, or each run of them. */
  private static String tabbed(String text, String manner, int width) {
    if (!"stops".equals(manner)) {
      return text.replaceAll(" {" + width + ("runs".equals(manner) ? ",}" : "}"), "\t");
    }
    Pattern piece = Pattern.compile(".{" + width + "}");
    return piece.matcher(text).replaceAll(part -> part.group().replaceFirst("  +$", "\t"));
  }

  @ParameterizedTest
  @CsvSource({
    "stops, 8",
    "stops, 4",
    "stops, 2",
    "each, 4",
    "each, 8",
    "each, 1",
    "runs, 1",
    "runs, 2"
  })
  void tabsForSpacesGiveTheSameNetwork(String manner, int width) throws IOException {
    assertSameWithTabs(Imported.sample("small.cdf"), manner, width);
    // A tab for a whole run hides a blank field, which some of the other files have.
    String names = "runs".equals(manner) ? "ieee(14|118)cdf.txt" : ".*txt";
    for (Path file : Imported.publicFiles("powsybl-core/ieee-cdf", names)) {
      assertSameWithTabs(file, manner, width);
    }
  }

  private void assertSameWithTabs(Path file, String manner, int width) throws IOException {
    Network clean = Imported.of(file).network();
    Network read = Imported.of(folder, tabbed(Files.readString(file), manner, width)).network();
    for (Network network : List.of(clean, read)) {
      network.setName(network.getName().replaceAll("\\s+", " "));
      network.getBuses().forEach(bus -> bus.setName(bus.getName().replaceAll(" +", " ")));
    }
    assertThat(EcoreUtil.equals(read, clean)).as(file.toString()).isTrue();
  }

  @Test
  void aBlankFieldAmongTabsIsFoundByItsColumnOrElseRefused() throws IOException {
    String blank = sample().replace("    60.00    20.00", "             20.00");
    assertThat(Imported.of(folder, tabbed(blank, "stops", 8)).grid())
        .isEqualTo(Imported.of(folder, blank).grid());
    assertThat(Imported.errors(folder, tabbed(blank, "runs", 1)))
        .contains("5: tabs leave the columns of this line in doubt; use spaces");
  }

  @Test
  void listsAllErrorsWithTheirLines() throws IOException {
    String faulty =
        sample()
            .replace("20.00", "2O.00")
            .replace("   2   30", "   2   31")
            .replace("0.9780", "-0.978");
    assertThat(Imported.errors(folder, faulty.replace("22O", "220")))
        .containsExactly(
            "4: bus 2: load_mw '2O.00' is not a number",
            "5: bus 30: load_mvar '2O.00' is not a number",
            "10: transformer 3: ratio must be positive, not -0.978",
            "11: branch: unknown bus 31");
  }

  @Test
  void refusesATruncatedFile() throws IOException {
    assertThat(Imported.errors(folder, sample().substring(0, sample().lastIndexOf("-999"))))
        .containsExactly(
            "11: the file ends before the -999 that closes the branch data; is it truncated?");
  }
}
