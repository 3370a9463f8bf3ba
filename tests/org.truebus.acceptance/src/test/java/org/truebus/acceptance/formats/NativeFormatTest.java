package org.truebus.acceptance.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.eclipse.emf.ecore.EClass;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EStructuralFeature;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Indication;
import org.truebus.core.meter.Scan;
import org.truebus.engine.TrueBus;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.io.MeterMapping;
import org.truebus.io.MeterTable;
import org.truebus.model.Network;
import org.truebus.model.NetworkPackage;

/** The .truebus format. */
class NativeFormatTest {
  @TempDir Path folder;

  private static String version1() throws IOException {
    return Files.readString(Imported.sample("version1.truebus"));
  }

  @Test
  void aFileOfVersion1Opens() throws IOException {
    Imported imported = Imported.of(folder, version1());
    assertThat(imported.warnings()).isEmpty();
    assertThat(imported.bus("A").getName()).isEqualTo("Åby & <Co>");
    assertThat(imported.bus("A").getPosition().getY()).isEqualTo(-40.5);
    assertThat(imported.meter("iT").getBranch()).isSameAs(imported.branch("T"));
    assertThat(imported.network().getGenerators().get(0).getCostTerms())
        .containsExactly(0.01, 20.0, 100.0);
    assertThat(imported.scan().value(2)).isEqualTo(6.2 / 50);
    assertThat(imported.estimate().buses().get(0).vm()).isCloseTo(134.6 / 132, within(1e-9));
  }

  private static String version2() throws IOException {
    return Files.readString(Imported.sample("version2.truebus"));
  }

  private String saved(Network network) throws IOException {
    Path saved = folder.resolve("saved.truebus");
    new TrueBus().write(network, saved);
    return Files.readString(saved);
  }

  @Test
  void savingVersion1ChangesNothingButTheVersion() throws IOException {
    assertThat(saved(Imported.of(folder, version1()).network()))
        .isEqualToNormalizingNewlines(version1().replace("network:1", "network:2"));
  }

  @Test
  void savingVersion2ChangesNothing() throws IOException {
    Imported imported = Imported.of(folder, version2());
    assertThat(imported.warnings()).isEmpty();
    assertThat(saved(imported.network())).isEqualToNormalizingNewlines(version2());
  }

  @Test
  void version2ReachesTheComputations() throws IOException {
    Imported imported = Imported.of(folder, version2());
    Grid grid = imported.grid();
    assertThat(grid.bus(1).substation()).isEqualTo("North");
    assertThat(grid.shunts().get(0).withSections(3).b()).isCloseTo(0.09, within(1e-15));
    assertThat(grid.branch(2).withTapPosition(0).section().x()).isCloseTo(0.16, within(1e-15));
    assertThat(grid.branch(3).withTapPosition(2).shift()).isEqualTo(Math.toRadians(4));
    Scan scan = imported.scan();
    assertThat(scan.value(1)).isCloseTo(0.2, within(1e-15));
    assertThat(scan.meter(1).equipment().orElseThrow()).hasToString("load:1");
    assertThat(scan.indications())
        .extracting(Indication::id, Indication::value)
        .containsExactly(tuple("cb", 1.0), tuple("tap", 0.0), tuple("bank", 3.0));
  }

  @Test
  void metersAndPointsGoThroughATableUnchanged() throws IOException {
    Imported imported = Imported.of(folder, version2());
    Network network = imported.network();
    // A table holds neither disabled points nor places on the diagram.
    network.getIndications().removeIf(point -> !point.isEnabled());
    network.getIndications().forEach(point -> point.setOffset(null));
    String before = saved(network);
    MeterMapping.setMeters(network, MeterMapping.toTable(network, imported.grid()));
    assertThat(saved(network)).isEqualTo(before);
  }

  @Test
  void aMeterFileIsSavedWhole() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("meters.csv"),
            """
        id,type,bus,branch,equipment,value,sigma,unit,quality,multiplier,correction,device,address
        v,v,A,,,1.01,0.004,,bad,,,RTU 1,scada:1/1
        q,q,,,shunt:1,210,0.3,,suspect,0.01,-0.1,,
        cb,status,B,L,,open,,,,,,RTU 2,scada:2/1
        unit,status,,,generator:1,on,,,,,,,
        step,tap,,T2,,3,,,,0.1,0.7,,
        ratio,tap,,T3,,1.02,,pu,suspect,,,,
        shift,tap,,T1,,-1.5,,deg,,,,,
        bank,sections,,,shunt:1,,,,,,,,
        """);
    Imported imported = Imported.of(folder, version2());
    TrueBus truebus = new TrueBus();
    MeterTable table = truebus.readMeters(truebus.input(file), imported.grid());
    MeterMapping.setMeters(imported.network(), table);
    Imported reopened = Imported.of(folder, saved(imported.network()));
    MeterTable kept = MeterMapping.toTable(reopened.network(), reopened.grid());
    assertThat(kept.rows()).hasSize(2).isEqualTo(table.rows());
    assertThat(kept.points()).hasSize(6).isEqualTo(table.points());
  }

  @ParameterizedTest
  @ValueSource(strings = {"case.m", "input.json"})
  void otherWritersSayWhatTheyLeaveOut(String name) throws IOException {
    List<String> warnings = new ArrayList<>();
    new TrueBus()
        .withWarnings(warnings::add)
        .write(Imported.of(folder, version2()).network(), folder.resolve(name));
    assertThat(String.join("\n", warnings))
        .contains(
            "left out: indication cb",
            "without its steps: transformer T1",
            "without its sections: shunt 1",
            "nameplates",
            "study case Outage",
            "meter p");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      value="3" | value="4" | the count of sections must be a whole number from 0 to 3, not 4.0
      T1" value="0" | T1" value="2" | the tap position must be a whole number from 0 to 1, not 2.0
      T1" value="0" | T3" value="0" | transformer T3 has no tap steps, so report its ratio, in pu
      T1" value="0" | L" value="0" | only a transformer has a tap, and only a shunt has sections
      correction="1" | correction="2" | a status must be a whole number from 0 to 1, not 2.0
      L" bus="bus.B" | L" bus="bus.C" | indication cb: bus C is not an end of its branch
      id="cb" | id="v" | indication v: its id is used twice
      "p" bus="bus.C" | "p" bus="bus.D" | meter p: load 1 is not at bus D
      multiplier="0.01" | multiplier="0" | meter p: multiplier must be other than 0, not 0.0
      position="1" | position="2" | transformer T1: tap positions must rise by 1
      count="2" | count="2000000000" | shunt 1: a bank may have at most 256 sections
      third="branch.T3" | third="branch.T2" | transformer T2 is a winding twice
      key="toClosed" | key="open" | study case Outage: line L cannot have open 'false'
      """)
  void faultsOfVersion2AreNamedWithTheirLine(String sound, String faulty, String cause)
      throws IOException {
    assertThat(Imported.errors(folder, version2().replace(sound, faulty)))
        .singleElement()
        .asString()
        .matches("[1-9]\\d*: .*")
        .endsWith(cause);
  }

  @Test
  void theSamplesSetEveryFeatureOfTheMetamodel() throws IOException {
    Set<EStructuralFeature> unset = new HashSet<>();
    NetworkPackage.eINSTANCE.getEClassifiers().stream()
        .filter(EClass.class::isInstance)
        .forEach(type -> unset.addAll(((EClass) type).getEStructuralFeatures()));
    EcoreUtil.<EObject>getAllContents(
            List.of(
                Imported.of(folder, version1()).network(),
                Imported.of(folder, version2()).network()))
        .forEachRemaining(
            object ->
                object.eClass().getEAllStructuralFeatures().stream()
                    .filter(object::eIsSet)
                    .forEach(unset::remove));
    assertThat(unset).isEmpty();
  }

  @Test
  void referencesSurviveReorderingOfTheLines() throws IOException {
    List<String> parts = new ArrayList<>(List.of(version1().split("(?m)^(?=  <\\w|</truebus)")));
    ScanResult expected = Imported.of(folder, version1()).estimate();
    for (int seed = 0; seed < 10; seed++) {
      Collections.shuffle(parts.subList(1, parts.size() - 1), new Random(seed));
      Imported shuffled = Imported.of(folder, String.join("", parts));
      assertThat(shuffled.branch("T").getTo().getId()).isEqualTo("C 1");
      BusResult bus =
          shuffled.estimate().buses().get(shuffled.network().getBuses().indexOf(shuffled.bus("D")));
      Imported.assertSameState(List.of(bus), List.of(expected.buses().get(3)), 1e-9, 1e-7);
    }
  }

  @Test
  void aNewerVersionIsRefusedByName() throws IOException {
    assertThat(Imported.errors(folder, version2().replace("network:2", "network:3")))
        .containsExactly("2: version '3' of the format needs a newer TrueBus");
  }

  @Test
  void entitiesAreNotRead() throws IOException {
    Path secret = Files.writeString(folder.resolve("other.txt"), "secret");
    String doctype =
        "<!DOCTYPE n [<!ENTITY e SYSTEM \"" + secret.toUri() + "\">]>\n<truebus:Network";
    assertThat(Imported.errors(folder, version1().replace("<truebus:Network", doctype)))
        .containsExactly("2: a TrueBus network has no DOCTYPE");
  }

  @Test
  void listsAllErrorsWithTheirLines() throws IOException {
    String faulty =
        version1()
            .replace("to=\"bus.D\"", "to=\"bus.X\"")
            .replace("x=\"0.1\"", "x=\"big\"")
            .replace("sigma=\"300\"", "sigma=\"-3\"");
    assertThat(Imported.errors(folder, faulty))
        .containsExactly(
            "13: x cannot be 'big'",
            "14: unknown bus 'bus.X'",
            "26: meter qAB: sigma must be 0 or more, not -3.0");
  }
}
