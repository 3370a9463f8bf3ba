package org.truebus.acceptance.architecture;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.truebus.acceptance.Shared;

/** The direction in which bundles may depend on each other. */
class ArchitectureTest {
  private static final Pattern CLASS_FILE = Pattern.compile(".*/(org/truebus/[\\w/-]+).*\\.class");
  private static final Set<String> TEST_CODE = testSources();
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(location -> !TEST_CODE.contains(source(location.asURI().toString())))
          .importPackages("org.truebus");

  private static String source(String classFile) {
    return CLASS_FILE.matcher(classFile).replaceFirst("$1.java");
  }

  /** Tests share their bundle's packages, so only their sources tell them from the product. */
  private static Set<String> testSources() {
    Set<String> sources = new HashSet<>();
    for (String folder : List.of("bundles", "tests")) {
      try (Stream<Path> files = Files.walk(Shared.project(folder))) {
        files
            .map(file -> file.toUri().toString().split("/src/test/java/"))
            .filter(parts -> parts.length == 2)
            .forEach(parts -> sources.add(parts[1]));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return sources;
  }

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
  void pluginsUseOnlyWhatAnOutsiderCan() throws IOException {
    List<Bundle> bundles = Bundle.all();
    Set<String> api = new HashSet<>();
    bundles.forEach(bundle -> api.addAll(bundle.api()));
    List<Bundle> plugins = bundles.stream().filter(Bundle::isPlugin).toList();
    assertThat(plugins)
        .extracting(Bundle::name)
        .contains("org.truebus.estimator.dc", "org.truebus.studies");
    for (Bundle plugin : plugins) {
      Predicate<JavaClass> isClosed =
          type ->
              type.getPackageName().startsWith("org.truebus.")
                  && !plugin.packages().contains(type.getPackageName())
                  && !api.contains(type.getPackageName());
      noClasses()
          .that()
          .resideInAnyPackage(plugin.packages().toArray(String[]::new))
          .should()
          .dependOnClassesThat(describe("are not exported to everyone", isClosed))
          .check(PRODUCT);
      assertThat(bundles)
          .as("bundles that make %s a friend", plugin.name())
          .noneMatch(bundle -> bundle.friends().contains(plugin.name()));
    }
  }

  /** The plug-in interfaces and the types that they pass name each other, as they were released. */
  @Test
  void packagesHaveNoCyclesButTheReleasedOne() {
    slices()
        .matching("org.truebus.(**)")
        .should()
        .beFreeOfCycles()
        .ignoreDependency(
            resideInAPackage("org.truebus.core.plugin"),
            resideInAPackage("org.truebus.core.estimation"))
        // EMF generates interfaces that name their implementations.
        .ignoreDependency(
            resideInAPackage("org.truebus.model"), resideInAPackage("org.truebus.model.impl"))
        .check(PRODUCT);
  }

  /** These bundles are not on the class path, so their imports are read. */
  @Test
  void theWorkbenchHasNoPackageCycles() throws IOException {
    for (Bundle bundle : Bundle.all()) {
      if (bundle.name().matches(".*\\.(workbench|diagram|edit)")) {
        Map<String, Set<String>> imports = new HashMap<>();
        for (String own : bundle.packages()) {
          imports.put(own, bundle.importedBy(own));
        }
        // Packages that import none of the rest are peeled off, until only cycles are left.
        for (int round = 0; round < bundle.packages().size(); round++) {
          imports.values().removeIf(used -> used.stream().noneMatch(imports::containsKey));
        }
        assertThat(imports).isEmpty();
      }
    }
  }

  @Test
  void bundlesHaveNoCycles() {
    slices().matching("org.truebus.(*)..").should().beFreeOfCycles().check(PRODUCT);
  }
}
