package org.truebus.acceptance.formats;

import static org.assertj.core.api.Assertions.assertThat;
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
import org.truebus.engine.TrueBus;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.ScanResult;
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

  @Test
  void savingItChangesNothing() throws IOException {
    Path saved = folder.resolve("saved.truebus");
    new TrueBus().write(Imported.of(folder, version1()).network(), saved);
    assertThat(saved).hasContent(version1());
  }

  @Test
  void theSampleSetsEveryFeatureOfTheMetamodel() throws IOException {
    Set<EStructuralFeature> unset = new HashSet<>();
    NetworkPackage.eINSTANCE.getEClassifiers().stream()
        .filter(EClass.class::isInstance)
        .forEach(type -> unset.addAll(((EClass) type).getEStructuralFeatures()));
    EcoreUtil.<EObject>getAllContents(List.of(Imported.of(folder, version1()).network()))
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
    assertThat(Imported.errors(folder, version1().replace("network:1", "network:2")))
        .containsExactly("2: version '2' of the format needs a newer TrueBus");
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
