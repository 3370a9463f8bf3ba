package org.truebus.cli.packaging;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.truebus.engine.Plugins;

/** The features and bundles of an installation that a recipe chooses. */
final class Selection {
  private static final String FEATURE = "org.truebus.feature.";
  private static final String OUTSIDE = "_0.0.0.added.jar";
  private static final Pattern MEMBER = Pattern.compile("<plugin\\s[^>]*?\\bid=\"([^\"]+)\"");

  private final List<Path> features = new ArrayList<>();
  private final Set<String> chosen = new HashSet<>();
  private final Set<String> optional = new HashSet<>();
  private final List<PluginJar> outside = new ArrayList<>();
  private final Installation installation;

  Selection(Recipe recipe, Installation installation, Plugins plugins) throws IOException {
    this.installation = installation;
    chooseFeatures(recipe);
    for (String item : recipe.list("plugins")) {
      if (!item.endsWith(".jar")) {
        chooseInstalled(recipe, item, plugins);
      } else if (PluginJar.bundleIn(recipe.path(item)).isPresent()) {
        outside.add(PluginJar.of(recipe.path(item)));
      } else {
        recipe.error("plugins", recipe.path(item) + " is missing, or is not a plug-in");
      }
    }
    chooseRequired();
  }

  /** A single plug-in brings the bundles of its feature that it needs. */
  private void chooseRequired() throws IOException {
    Deque<Path> waiting = new ArrayDeque<>(outside.stream().map(PluginJar::file).toList());
    Map<String, Path> others = new HashMap<>();
    for (Path jar : installation.shipped()) {
      if (chosen.contains(Installation.symbolicName(jar))) {
        waiting.add(jar);
      } else {
        others.put(Installation.symbolicName(jar), jar);
      }
    }
    while (!waiting.isEmpty()) {
      for (String bundle : PluginJar.requiredBy(waiting.remove())) {
        if (others.containsKey(bundle) && chosen.add(bundle)) {
          waiting.add(others.get(bundle));
        }
      }
    }
  }

  private void chooseFeatures(Recipe recipe) throws IOException {
    Map<String, Path> available = new TreeMap<>();
    for (Path folder : Installation.list(installation.home().resolve("features"))) {
      available.put(Installation.symbolicName(folder).replace(FEATURE, ""), folder);
    }
    List<String> wanted = recipe.list("features");
    for (String name : wanted) {
      if (!available.containsKey(name)) {
        String known = String.join(", ", available.keySet());
        recipe.error("features", "this installation has no feature '" + name + "', only " + known);
      }
    }
    for (Map.Entry<String, Path> feature : available.entrySet()) {
      boolean taken = feature.getKey().equals("base") || wanted.contains(feature.getKey());
      String xml = Files.readString(feature.getValue().resolve("feature.xml"));
      MEMBER.matcher(xml).results().forEach(m -> (taken ? chosen : optional).add(m.group(1)));
      if (taken) {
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
    for (Path jar : installation.added()) {
      if (PluginJar.bundleIn(jar).filter(bundles::contains).isPresent()) {
        outside.add(PluginJar.of(jar));
      }
    }
  }

  /** Copies the chosen features and bundles, with the libraries that belong to no feature. */
  void copyTo(Path home) throws IOException {
    for (Path feature : features) {
      Scratch.copy(feature, home.resolve("features").resolve(feature.getFileName()));
    }
    for (Path jar : installation.shipped()) {
      String bundle = Installation.symbolicName(jar);
      if (chosen.contains(bundle) || !optional.contains(bundle) && isLibrary(jar)) {
        Scratch.copy(jar, home.resolve("plugins").resolve(jar.getFileName()));
      }
    }
    for (PluginJar jar : outside) {
      Scratch.copy(jar.file(), home.resolve("plugins").resolve(jar.bundle() + OUTSIDE));
    }
  }

  /** What an earlier recipe added is not passed on unasked. */
  private static boolean isLibrary(Path jar) {
    return !jar.toString().endsWith(OUTSIDE);
  }
}
