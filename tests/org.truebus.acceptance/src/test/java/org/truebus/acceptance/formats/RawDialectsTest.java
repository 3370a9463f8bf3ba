package org.truebus.acceptance.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.engine.result.BusResult;
import org.truebus.model.Load;
import org.truebus.model.Network;
import org.truebus.model.Shunt;
import org.truebus.model.Switch;
import org.truebus.model.SwitchType;

/** RAW as other versions and other programs write it. */
class RawDialectsTest {
  private static final String PLAIN =
      """
      0, 100.0, 33


      1,'A',110,3,1,1,1,1.0,0
      2,'B',110,1,1,1,1,1.0,0
      0
      2,'1',1,1,1,50,10
      0
      0
      1,'1',0,0,999,-999,1.0
      0
      1,2,'1',0.01,0.1,0
      0 / branch
      0 / transformer
      0 / area
      0 / DC
      Q
      """;

  @TempDir Path folder;

  private static void assertPlain(Imported imported, double shift) {
    BusResult bus = imported.loadFlow(false).buses().get(1);
    assertThat(bus.vm()).isCloseTo(0.9835, within(1e-4));
    assertThat(bus.va()).isCloseTo(-2.856 - shift, within(1e-3));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"1, 100.0, 33", "0, 100.0 / PSS/E-33.2", "0 100 / PSS(R)E 32 RAW", "0, 100.0"})
  void headers(String header) throws IOException {
    assertPlain(Imported.of(folder, PLAIN.replace("0, 100.0, 33", header)), 0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "B 1'' WEST|B 1' WEST",
        "JOHNS' 2|JOHNS' 2",
        "JOHNS'|JOHNS'",
        "O'HARE|O'HARE",
        "O''HARE|O'HARE",
        "A''|A'"
      })
  void apostrophesInNames(String written, String name) throws IOException {
    Imported imported = Imported.of(folder, PLAIN.replace("'B'", "'" + written + "'"));
    assertThat(imported.bus("2").getName()).isEqualTo(name);
    assertPlain(imported, 0);
  }

  @Test
  void aRatioOfZeroIsNominal() throws IOException {
    String shifter = "0\n1,2,0,'1',1,1,1,0,0,2,'T',1\n0.01,0.1,100\n0,0,5\n1,0";
    assertPlain(Imported.of(folder, PLAIN.replace("1,2,'1',0.01,0.1,0\n0 / branch", shifter)), 5);
  }

  @Test
  void rawxNeedsNoCaseId() throws IOException {
    assertPlain(Imported.of(folder, Files.readString(Imported.sample("no-caseid.rawx"))), 0);
  }

  @ParameterizedTest
  @CsvSource({
    "version29.raw, ''",
    "version30.raw, ''",
    "version31.raw, ''",
    "version36.raw, ''",
    "version29.raw, ', 29'",
    "version30.raw, ', 30'",
    "version31.raw, ', 31'"
  })
  void eachVersionGivesTheSameNetworkEvenUnnamed(String name, String omitted) throws IOException {
    String text = Files.readString(Imported.sample(name)).replaceFirst(omitted, "");
    Network expected =
        Imported.of(folder, Files.readString(Imported.sample("version33.raw"))).network();
    assertThat(expected.getShunts()).extracting(Shunt::getB).containsExactly(4.0, 10.0);
    assertThat(EcoreUtil.equals(Imported.of(folder, text).network(), expected)).isTrue();
  }

  @Test
  void aSwitchingDeviceOfVersion36NamesItsRatings() throws IOException {
    String device = "1,2,'@1',0.0001,'SF6',0,1,1,2,'Tie'\n0 / switching";
    String text =
        Files.readString(Imported.sample("version36.raw")).replace("0 / switching", device);
    assertThat((Switch) Imported.of(folder, text).branch("1_2_@1"))
        .extracting(Switch::getRating, Switch::isFromClosed, Switch::getSwitchType)
        .containsExactly(250.0, false, SwitchType.BREAKER);
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0.0001, 0.0001, true",
    "0, -0.0001, 0.0001, true",
    "0, 0.0002, 0.0001, false",
    "0.00001, 0.0001, 0.0001, false",
    "0, 0.0002, 0.0003, true",
    "0, 0.0001, 0, false"
  })
  void aBranchWithinTheThresholdIsATie(String r, String x, String threshold, boolean tie)
      throws IOException {
    String text =
        Files.readString(Imported.sample("version36.raw"))
            .replace("THRSHZ=0.0001", "THRSHZ=" + threshold)
            .replace("0.01,0.1,", r + "," + x + ",");
    assertThat(Imported.of(folder, text).loadFlow(false).buses().get(1).va() == 0).isEqualTo(tie);
  }

  @Test
  void aConverterKeepsItsLeastAngle() throws IOException {
    String link = "'DC',1,5,40,200,0,0\n2,1,30,15,0,1,110,1.0,1.0\n1,1,30,15,0,1,110,1.0,1.0\n0";
    Imported imported = Imported.of(folder, PLAIN.replace("0 / DC", link));
    Load rectifier = Imported.find(imported.network().getLoads(), "2_DC-line");
    assertThat(rectifier.getP()).isCloseTo(40, within(1e-9));
    assertThat(rectifier.getQ()).isBetween(40 * Math.tan(Math.toRadians(15)), 11.0);
    assertThat(imported.warnings()).anyMatch(warning -> warning.contains("cannot be met"));
  }

  /**
   * 99 MW and 1 MW of loss at 100 kV take 1 kA, which loses 2 MW in the line and 0.3 at the source.
   */
  @Test
  void theConverterThatHoldsTheVoltageCoversTheLosses() throws IOException {
    String link = "0\n'VSC',1,2\n1,1,2,102,1,100,0.2,0\n2,2,2,99,1,0,0,1000\n0";
    Network network = Imported.of(folder, PLAIN.replace("0 / DC", link)).network();
    assertThat(Imported.find(network.getGenerators(), "1_VSC-line").getP())
        .isCloseTo(-102.3, within(1e-6));
  }
}
