package org.truebus.cli.packaging;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.Plugins;

/** The features and bundles of an installation that a recipe chooses. */
final class Selection {
  private static final String FEATURE = "org.truebus.feature.";
  private static final String OUTSIDE = "_0.0.0.added.jar";
  private static final String EXPORTS = "Export-Package";
  private static final Pattern MEMBER = Pattern.compile("<plugin\\s[^>]*?\\bid=\"([^\"]+)\"");

  private final List<Path> features = new ArrayList<>();
  private final Set<String> chosen = new HashSet<>();
  private final Set<String> optional = new HashSet<>();
  private final List<PluginJar> taken = new ArrayList<>();
  private final Installation installation;

  Selection(Recipe recipe, Installation installation, Plugins plugins) throws IOException {
    this.installation = installation;
    chooseFeatures(recipe);
    for (String item : recipe.list("plugins")) {
      if (!item.endsWith(".jar")) {
        chooseInstalled(recipe, item, plugins);
      } else if (!Files.exists(recipe.path(item))) {
        recipe.error("plugins", recipe.path(item) + " is missing");
      } else {
        try {
          taken.add(PluginJar.of(recipe.path(item)));
        } catch (RefusalException e) {
          recipe.error("plugins", e.getMessage());
        }
      }
    }
    chooseRequired();
  }

  /** A plug-in brings the bundles that it needs, from the installation or from its drop-ins. */
  private void chooseRequired() throws IOException {
    List<PluginJar> spare = new ArrayList<>();
    for (Path file : installation.shipped()) {
      PluginJar jar = new PluginJar(file, Installation.symbolicName(file));
      boolean library = !optional.contains(jar.bundle()) && !isOutside(jar);
      (library || chosen.contains(jar.bundle()) ? taken : spare).add(jar);
    }
    for (Path file : installation.added()) {
      PluginJar.bundleIn(file)
          .ifPresent(
              bundle -> {
                (chosen.contains(bundle) ? taken : spare).add(new PluginJar(file, bundle));
              });
    }
    // A jar that the recipe names takes the place of another version.
    Set<String> names = new HashSet<>();
    taken.removeIf(jar -> !names.add(jar.bundle()));
    Set<String> packages = new HashSet<>();
    taken.forEach(jar -> packages.addAll(jar.listed(EXPORTS)));
    for (int next = 0; next < taken.size(); next++) {
      List<String> bundles = taken.get(next).listed("Require-Bundle");
      List<String> imports = taken.get(next).listed("Import-Package");
      for (PluginJar jar : spare) {
        boolean needed =
            bundles.contains(jar.bundle())
                || !packages.containsAll(imports)
                    && jar.listed(EXPORTS).stream()
                        .anyMatch(it -> imports.contains(it) && !packages.contains(it));
        if (needed && names.add(jar.bundle())) {
          taken.add(jar);
          packages.addAll(jar.listed(EXPORTS));
        }
      }
    }
  }

  private void chooseFeatures(Recipe recipe) throws IOException {
    Map<String, Path> available = new TreeMap<>();
    for (Path folder : Installation.list(installation.home().resolve("features"))) {
      available.put(featureName(folder), folder);
    }
    List<String> wanted = recipe.list("features");
    for (String name : wanted) {
      if (!available.containsKey(name)) {
        String known = String.join(", ", available.keySet());
        recipe.error("features", "this installation has no feature '" + name + "', only " + known);
      }
    }
    for (Map.Entry<String, Path> feature : available.entrySet()) {
      boolean whole = feature.getKey().equals("base") || wanted.contains(feature.getKey());
      String xml = Files.readString(feature.getValue().resolve("feature.xml"));
      MEMBER.matcher(xml).results().forEach(m -> (whole ? chosen : optional).add(m.group(1)));
      if (whole) {
        features.add(feature.getValue());
      }
    }
  }

  private void chooseInstalled(Recipe recipe, String id, Plugins plugins) throws IOException {
    List<String> bundles = Installation.bundlesWith(id, plugins);
    if (bundles.isEmpty()) {
      recipe.error("plugins", "'" + id + "' is neither an installed plug-in's id nor a .jar file");
    }
    chosen.addAll(bundles);
  }

  /** Copies the chosen features and bundles, with the libraries that belong to no feature. */
  void copyTo(Path home) throws IOException {
    for (Path feature : features) {
      Scratch.copy(feature, home.resolve("features").resolve(feature.getFileName()));
    }
    for (PluginJar jar : taken) {
      String name = isOutside(jar) ? jar.bundle() + OUTSIDE : jar.file().getFileName().toString();
      Scratch.copy(jar.file(), home.resolve("plugins").resolve(name));
    }
  }

  List<String> featureNames() {
    return features.stream().map(Selection::featureName).toList();
  }

  private static String featureName(Path folder) {
    return Installation.symbolicName(folder).replace(FEATURE, "");
  }

  boolean has(String feature) {
    return featureNames().contains(feature);
  }

  /** The chosen bundles that did not come with TrueBus. */
  List<PluginJar> outside() {
    return taken.stream().filter(this::isOutside).toList();
  }

  /** What an earlier recipe added counts too, and is not passed on unasked. */
  private boolean isOutside(PluginJar jar) {
    return !jar.file().startsWith(installation.home().resolve("plugins"))
        || jar.file().toString().endsWith(OUTSIDE);
  }
}
