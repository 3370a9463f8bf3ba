package org.truebus.model.support;

import static org.assertj.core.api.Assertions.assertThat;

import org.eclipse.emf.ecore.EClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.truebus.model.NetworkPackage;

/**
 * Programs have the ids of classes and features compiled into them. So a class is added after the
 * others, and a feature at the end of a class that has no subclass.
 */
class ReleasedIdsTest {
  @ParameterizedTest
  @CsvSource({
    "Network, 0, meters, 8",
    "Element, 1, name, 1",
    "Bus, 2, vertical, 14",
    "Branch, 3, bendPoints, 8",
    "ImpedanceBranch, 4, bTo, 16",
    "Line, 5, bTo, 16",
    "Transformer, 6, tapMax, 22",
    "Switch, 7, bendPoints, 8",
    "Equipment, 8, offset, 4",
    "Load, 9, qImpedance, 10",
    "Generator, 10, shutdownCost, 17",
    "Shunt, 11, b, 6",
    "Meter, 12, offset, 15",
    "Point, 13, y, 1"
  })
  void versionOneKeepsItsIds(String name, int classId, String lastFeature, int featureId) {
    EClass type = (EClass) NetworkPackage.eINSTANCE.getEClassifier(name);
    assertThat(type.getClassifierID()).isEqualTo(classId);
    assertThat(type.getFeatureID(type.getEStructuralFeature(lastFeature))).isEqualTo(featureId);
  }
}
