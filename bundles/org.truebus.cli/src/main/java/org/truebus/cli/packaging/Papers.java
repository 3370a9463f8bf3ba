package org.truebus.cli.packaging;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The README and the third-party notices of a custom distribution. */
final class Papers {
  private static final String ADDED = "\n## Added to this distribution\n";

  private Papers() {}

  static void writeReadme(Path home, Recipe recipe, Selection selection, List<String> ids)
      throws IOException {
    StringBuilder text = new StringBuilder("# " + recipe.text("name").orElseThrow() + "\n\n");
    recipe.text("about").ifPresent(about -> text.append(about).append("\n\n"));
    text.append(
        """
        This is a distribution of TrueBus, a power-system state estimator. It needs Java 17 or later.
        In this folder, run `./truebus`, or `truebus.cmd` on Windows:

        ```sh
        ./truebus estimate examples/ipalco58.m examples/ipalco58-meters.csv
        ./truebus --help
        %s```

        | It holds | |
        |---|---|
        | Features | %s |
        | Plug-ins | %s |
        """
            .formatted(
                selection.has("workbench") ? "./truebus workbench\n" : "",
                String.join(", ", selection.featureNames()),
                String.join(", ", ids)));
    for (String key : recipe.defaults()) {
      text.append(
          "| Default of `--%s` | %s |\n"
              .formatted(key.substring(Recipe.DEFAULT.length()), cell(recipe.text(key))));
    }
    text.append(
        """

        `./truebus plugins` describes each plug-in. The manual starts at
        [docs/command-line.md](docs/command-line.md); it also covers parts of TrueBus that are left out
        here. [THIRD-PARTY.md](THIRD-PARTY.md) lists the libraries and their licences.
        """);
    Files.writeString(home.resolve("README.md"), text);
  }

  /** Copies the source's notices, with these bundles in the place of any that it had added. */
  static void writeNotices(Path home, Path source, List<PluginJar> added) throws IOException {
    Path notices = source.resolve("THIRD-PARTY.md");
    StringBuilder text =
        new StringBuilder(
            Files.exists(notices) ? Files.readString(notices).split(ADDED, 2)[0] : "");
    if (!added.isEmpty()) {
      text.append(ADDED)
          .append(
              """

              These bundles are not part of TrueBus. The table gives what their manifests state. Whoever
              passes this distribution on must check their licences, and those of the jars inside them.

              | Bundle | Version | Name | Vendor | Licence | Jars inside |
              |---|---|---|---|---|---|
              """);
    }
    for (PluginJar jar : added) {
      text.append("| `").append(jar.bundle()).append("` | ");
      for (String header : List.of("Version", "Name", "Vendor", "License")) {
        text.append(cell(jar.header("Bundle-" + header))).append(" | ");
      }
      List<String> inner =
          jar.listed("Bundle-ClassPath").stream().filter(it -> it.endsWith(".jar")).toList();
      text.append(inner.isEmpty() ? "none" : String.join(", ", inner)).append(" |\n");
    }
    Files.writeString(home.resolve("THIRD-PARTY.md"), text);
  }

  private static String cell(Optional<String> value) {
    return value.orElse("not stated").replace("|", "\\|").replace("<", "&lt;");
  }
}
