package org.truebus.acceptance.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.grid.TwoPort;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Line;
import org.truebus.model.Load;
import org.truebus.model.Network;
import org.truebus.model.Switch;
import org.truebus.model.Transformer;

/** PSS/E RAW. */
class RawTest {
  /** Edited by hand or solved with another model; docs/psse.md says which. */
  private static final String UNSOLVED =
      ".*(completed|zip_load|trf3w|five_bus|ThreeMIB|SwitchedShunt|Version32|twoTerminalDc|IEEE300).*";

  @TempDir Path folder;

  private static String sample() throws IOException {
    return Files.readString(Imported.sample("everything.raw"));
  }

  @TestFactory
  Stream<DynamicTest> everyPublicFileImportsAndReturnsToASolvedState() throws IOException {
    List<Path> files = Imported.publicFiles("powsybl-core/psse", "(?i).*rawx?");
    assertThat(files).hasSize(39);
    return files.stream()
        .map(file -> dynamicTest(file.getFileName().toString(), () -> check(file)));
  }

  private static void check(Path file) throws IOException {
    Imported imported = Imported.of(file);
    assertThat(imported.network().getBranches()).isNotEmpty();
    if (!file.getFileName().toString().matches(UNSOLVED)) {
      imported.returnsToItsStoredState(true, 5e-4, 0.025);
    }
  }

  @Test
  void theIeee300WithItsDcLineSolvesOnceMagnetizingIsSplitAsItsAuthorDid() throws IOException {
    Imported imported =
        Imported.shared("powsybl-core/psse/illinois/literature-based/IEEE300Bus.raw");
    for (Branch branch : imported.network().getBranches()) {
      if (branch instanceof Transformer transformer) {
        transformer.setB(transformer.getBFrom());
        transformer.setBFrom(0);
      }
    }
    imported.returnsToItsStoredState(true, 5e-4, 0.025);
  }

  @Test
  void theVersion32ExampleWasSolvedWithoutItsBranchFromABusToItself() throws IOException {
    Imported imported = Imported.shared("powsybl-core/psse/ExampleVersion32.raw");
    imported.network().getBranches().removeIf(branch -> branch.getId().matches("3_3_\\w"));
    imported.returnsToItsStoredState(true, 5e-4, 0.025);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "powsybl-core/ieee-cdf/ieee14cdf.txt",
        "powsybl-core/psse/IEEE_14_bus.raw",
        "powsybl-core/psse/IEEE_14_bus_rev35.raw",
        "powsybl-core/psse/IEEE_14_bus_rev35.rawx",
        "powsybl-core/psse/IEEE_14_bus_nodeBreaker_rev35.raw",
        "pandapower/networks/case14.json"
      })
  void theIeee14AgreesAcrossFormats(String file) throws IOException {
    Imported.assertSameState(
        Imported.shared(file).loadFlow(false).buses(),
        Imported.shared("matpower/case14.m").loadFlow(false).buses(),
        1e-9,
        1e-7);
  }

  static Stream<Arguments> codings() {
    return IntStream.range(0, 36)
        .mapToObj(i -> Arguments.of(i % 3 + 1, i / 3 % 3 + 1, i / 9 % 2 + 1, i >= 18));
  }

  /** 231/107.8 kV on buses of 220 and 110; 0.003 + j0.12 and 0.001 - j0.004 on 250 MVA. */
  @ParameterizedTest
  @MethodSource("codings")
  void oneTransformerInEveryCodingHasOneAdmittanceMatrix(int cw, int cz, int cm, boolean nominal)
      throws IOException {
    double nomv1 = nominal ? 225 : 220;
    double nomv2 = nominal ? 115 : 110;
    double[][] ratios = {{1.05, 0.98}, {231, 107.8}, {231 / nomv1, 107.8 / nomv2}};
    double[][] impedances = {{0.0012, 0.048}, {0.003, 0.12}, {750e3, Math.hypot(0.003, 0.12)}};
    double atNominal = Math.pow(nomv1 / 220, 2);
    double[][] cores = {{0.0025, -0.01}, {250e3 * atNominal, Math.hypot(0.001, 0.004) * atNominal}};
    String text =
        """
        0, 100, 33


        1,'A',220,3
        2,'B',110
        0
        0
        0
        0
        0
        1,2,0,'1',%s,%s,%s,%s,%s
        %s,%s,250
        %s,%s,10
        %s,%s
        0
        Q
        """
            .formatted(
                cw,
                cz,
                cm,
                cores[cm - 1][0],
                cores[cm - 1][1],
                impedances[cz - 1][0],
                impedances[cz - 1][1],
                ratios[cw - 1][0],
                nominal ? nomv1 : 0,
                ratios[cw - 1][1],
                nominal ? nomv2 : 0);
    TwoPort port = TwoPort.of(Imported.of(folder, text).grid().branch(0));

    Complex y = new Complex(0.0012, 0.048).reciprocal();
    Complex t1 = ComplexUtils.polar2Complex(1.05, Math.toRadians(10));
    assertSame(port.gFf(), port.bFf(), y.divide(1.05 * 1.05).add(new Complex(0.0025, -0.01)));
    assertSame(port.gFt(), port.bFt(), y.negate().divide(t1.conjugate().multiply(0.98)));
    assertSame(port.gTf(), port.bTf(), y.negate().divide(t1.multiply(0.98)));
    assertSame(port.gTt(), port.bTt(), y.divide(0.98 * 0.98));
  }

  private static void assertSame(double g, double b, Complex expected) {
    assertThat(new Complex(g, b).subtract(expected).abs()).isLessThan(1e-11);
  }

  @ParameterizedTest
  @CsvSource({
    "0, false, false, false",
    "1, true, true, true",
    "2, true, false, true",
    "3, true, true, false",
    "4, false, true, true"
  })
  void theStatusOfThreeWindingsOpensTheRightLeg(
      int status, boolean first, boolean second, boolean third) throws IOException {
    Imported imported = Imported.of(folder, sample().replace("'T2', 1", "'T2', " + status));
    assertThat(
            Stream.of("w1", "w2", "w3").map(leg -> imported.branch("2_3_4_1" + leg).isFromClosed()))
        .containsExactly(first, second, third);
  }

  @Test
  void readsEveryKindOfRecord() throws IOException {
    Imported imported = Imported.of(folder, sample());
    Network network = imported.network();
    assertThat(Imported.find(network.getLoads(), "2_1"))
        .extracting(
            Load::getP,
            Load::getQ,
            Load::getPCurrent,
            Load::getQCurrent,
            Load::getPImpedance,
            Load::getQImpedance)
        .containsExactly(25.0, 9.0, 4.0, 2.0, 6.0, 3.0);
    assertThat(imported.grid().shunts())
        .extracting(shunt -> shunt.b())
        .containsExactly(0.02, 0.075);
    assertThat((Line) imported.branch("1_2_1"))
        .extracting(Line::getBFrom, Line::getBTo, Line::getRating)
        .containsExactly(-0.03, -0.04, 200.0);
    assertThat(imported.branch("3_5_@1")).isInstanceOf(Switch.class);
    assertThat(imported.bus("6").isInService()).isFalse();
    Transformer corrected = (Transformer) imported.branch("1_5_1");
    assertThat(corrected.getX()).isCloseTo(0.11, within(1e-12));
    assertThat(corrected.getTapStep()).isCloseTo(0.01, within(1e-12));
    assertThat(((Transformer) imported.branch("2_3_4_1w2")).getX()).isCloseTo(0.02, within(1e-12));
    assertThat(Imported.find(network.getLoads(), "1_DC-line").getP()).isCloseTo(10, within(1e-9));
    assertThat(String.join("\n", imported.warnings()))
        .contains("DC line LINK", "VSC line VSC", "FACTS device STATCOM");
    imported.loadFlow(false);
  }

  /** Version 34 has the sections of 35, but its regulated nodes come last and shunts have no id. */
  @Test
  void version34GivesTheNetworkOfVersion35() throws IOException {
    String newer = sample().replaceFirst("5,'2', 1, 0, 0, .*\n", "");
    String older =
        newer
            .replace(", 35,", ", 34,")
            .replaceAll(
                "(1\\.0[12], 0), 0(, \\d+\\.0, .*)", "$1$2, 1, 1.0, 0, 1, 0, 1, 0, 1, 0, 1, 0")
            .replace(
                "1, 0, 0, 1.1, 0.9, 1.1, 0.9, 21, 1", "1, 0, 1.1, 0.9, 1.1, 0.9, 21, 1, 0, 0, 0, 0")
            .replaceFirst(
                "5,'1', 1, 0, 1, .*", "5, 1, 0, 1, 1.05, 0.95, 0, 100.0, '', 7.5, 2, 5.0");
    Network expected = Imported.of(folder, newer).network();
    assertThat(EcoreUtil.equals(Imported.of(folder, older).network(), expected)).isTrue();
  }

  @Test
  void anOlderFileThatClaimsVersion34IsRefused() {
    assertThat(Imported.errors(folder, "0, 100, 34\n\n\n1,'A',220,3\n0\nQ\n"))
        .containsExactly("4: expected the 0 that closes the system-wide data of version 34");
  }

  @Test
  void anOpenCouplerSplitsItsBus() throws IOException {
    Imported imported = Imported.of(folder, sample().replace("'Coupler', 2, 1", "'Coupler', 2, 0"));
    assertThat(imported.branch("1_2_1").getTo().getId()).isEqualTo("2");
    assertThat(imported.branch("1_2_2").getTo().getId()).isEqualTo("2n2");
    assertThat(imported.branch("s1_1_2_1").isFromClosed()).isFalse();
    assertThat(Imported.find(imported.network().getLoads(), "2_2").getBus().getId())
        .isEqualTo("2n2");
    assertThat(imported.warnings())
        .anyMatch(warning -> warning.endsWith("split a bus; added: bus 2n2"));
  }

  @Test
  void takesBlanksCommasCommentsQuotesAndNoFinalQ() throws IOException {
    String text =
        """
        0 100.0, 33 / a comment, with 'quotes
        a title / that is no comment

        1 'A,B/C', 110.0 3
          2,"O'Hare"  110.0 ,, 7 / the type is left out
        0 / end of buses
        2 '1' 1,,, 5.0 1.0
        """
            + "0\n".repeat(17);
    Imported imported = Imported.of(folder, text);
    assertThat(imported.network().getBuses())
        .extracting(Bus::getName)
        .containsExactly("A,B/C", "O'Hare");
    assertThat(imported.bus("2").getArea()).isEqualTo(7);
    assertThat(imported.network().getLoads().get(0).getP()).isEqualTo(5);
    assertThat(imported.warnings()).isEmpty();
  }

  @Test
  void listsAllErrorsWithTheirLines() throws IOException {
    String faulty =
        sample()
            .replace("4,'1', 1, 1, 1, 8.0", "9,'1', 1, 1, 1, 8.0")
            .replace("'2', 0.01, 0.08", "'2', 0.01, x")
            .replace("1, 5, 0,'1', 1", "1, 5, 0,'1', 7");
    assertThat(Imported.errors(folder, faulty))
        .containsExactly(
            "16: load: unknown bus 9",
            "25: branch: xpu 'x' is not a number",
            "29: transformer: cw must be from 1 to 3, not 7");
  }

  @Test
  void refusesOtherVersionsChangeCasesAndTruncatedFiles() throws IOException {
    assertThat(Imported.errors(folder, sample().replace(", 35,", ", 28,")).get(0))
        .startsWith("2: this is version 28");
    assertThat(
            Imported.errors(
                    folder,
                    sample()
                        .replace("0, 100.0, 35", "1, 100.0, 35")
                        .replace("220.0, 3,", "220.0, 1,"))
                .get(0))
        .contains("changes to a case");
    assertThat(Imported.errors(folder, sample().substring(0, sample().indexOf("1.05, 0.0"))))
        .containsExactly(
            "30: the file is truncated: it ends inside the transformer that starts at line 29");
  }
}
