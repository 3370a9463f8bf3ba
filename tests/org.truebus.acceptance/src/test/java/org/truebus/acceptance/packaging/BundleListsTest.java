package org.truebus.acceptance.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.truebus.acceptance.Shared;

/** A bundle that a list forgets would be built, and then never shipped. */
class BundleListsTest {
  private static final String MEMBER = "<plugin id=\"(org\\.truebus\\.[^\"]+)\"";

  private static List<String> folders(String parent, String marker) throws IOException {
    try (Stream<Path> folders = Files.list(Shared.project(parent))) {
      return folders
          .filter(folder -> Files.exists(folder.resolve(marker)))
          .map(folder -> folder.getFileName().toString())
          .toList();
    }
  }

  private static List<String> named(String file, String pattern) throws IOException {
    String text = Files.readString(Shared.project(file));
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }

  @Test
  void everyBundleIsInExactlyOneFeature() throws IOException {
    List<String> members = new ArrayList<>();
    for (String feature : folders("features", "feature.xml")) {
      members.addAll(named("features/" + feature + "/feature.xml", MEMBER));
    }
    assertThat(members).containsExactlyInAnyOrderElementsOf(folders("bundles", "META-INF"));
  }

  @Test
  void everyFeatureIsInItsProducts() throws IOException {
    String member = "<feature id=\"([^\"]+)\"";
    List<String> features = new ArrayList<>(folders("features", "feature.xml"));
    assertThat(named("releng/workbench/truebus-workbench.product", member))
        .containsExactlyInAnyOrderElementsOf(features);

    assertThat(named("releng/workbench/category.xml", member))
        .containsExactlyInAnyOrderElementsOf(features);

    features.remove("org.truebus.feature.workbench");
    assertThat(named("releng/cli/truebus-cli.product", member))
        .containsExactlyInAnyOrderElementsOf(features);
  }

  @Test
  void theLibraryHasEveryPlugin() throws IOException {
    List<String> plugins = new ArrayList<>(folders("bundles", "META-INF"));
    plugins.removeIf(
        bundle ->
            !bundle.matches(
                "org\\.truebus\\.(diagnostics|(estimator|baddata|format|source)\\..*)"));

    assertThat(named("releng/library/pom.xml", "<artifactId>([^<]+)<")).containsAll(plugins);
  }
}
