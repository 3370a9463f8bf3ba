package org.truebus.acceptance.architecture;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** The direction in which bundles may depend on each other. */
class ArchitectureTest {
  private static final Pattern TEST_CODE =
      Pattern.compile(".*/org/truebus/(acceptance|\\w+/(tests|fixtures))/.*");
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(location -> !location.matches(TEST_CODE))
          .importPackages("org.truebus");

  private static void forbid(String[] from, String... to) {
    noClasses()
        .that()
        .resideInAnyPackage(from)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(to)
        .check(PRODUCT);
  }

  private static String[] ours(String... names) {
    String[] packages = new String[names.length];
    for (int i = 0; i < names.length; i++) {
      packages[i] = "org.truebus." + names[i] + "..";
    }
    return packages;
  }

  @Test
  void numericsKnowNothingOfEmfSwtOrOsgi() {
    forbid(
        ours("sparse", "core", "estimator", "baddata", "diagnostics"),
        "org.eclipse..",
        "org.osgi..");
  }

  @Test
  void numericsKnowNothingOfFilesOrTheEngine() {
    forbid(
        ours("sparse", "core", "estimator", "baddata", "diagnostics"),
        ours("model", "io", "format", "engine", "report", "study", "studies", "cli"));
  }

  @Test
  void theHeadlessProductNeedsNoUserInterface() {
    forbid(
        new String[] {"org.truebus.."},
        "org.eclipse.swt..",
        "org.eclipse.jface..",
        "org.eclipse.ui..",
        "org.truebus.workbench..",
        "org.truebus.diagram..");
  }

  @Test
  void pluginsAreFoundOnlyThroughTheirExtensionPoints() {
    forbid(
        ours("engine", "report", "study", "studies", "cli"),
        ours("estimator", "baddata", "diagnostics", "format"));
  }

  @Test
  void diagnosticsUseOnlyWhatAnOutsiderCan() {
    forbid(
        ours("diagnostics", "core.diagnosis"), ours("core.internal", "engine.internal", "sparse"));
  }

  @Test
  void theStepsOfAScanHaveNoCycles() {
    slices().matching("org.truebus.engine.internal.(*)..").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void bundlesHaveNoCycles() {
    slices().matching("org.truebus.(*)..").should().beFreeOfCycles().check(PRODUCT);
  }
}
