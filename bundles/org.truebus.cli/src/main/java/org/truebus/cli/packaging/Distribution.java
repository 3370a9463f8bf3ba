package org.truebus.cli.packaging;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;
import org.truebus.engine.TrueBus;
import org.truebus.engine.run.EstimateOptions;

/** A custom distribution, cut from an installed one by a recipe. */
public final class Distribution {
  /** The start script's warm-up and the help use the 58-bus example, so it is always kept. */
  private static final List<String> ALWAYS =
      List.of(
          "truebus",
          "truebus.cmd",
          "lib",
          "docs",
          "python",
          "examples/README.md",
          "examples/ipalco58.m",
          "examples/ipalco58-meters.csv");

  private final Installation source;
  private final Recipe recipe;
  private final Selection selection;

  /** Reads and checks a recipe. */
  public Distribution(Installation source, TrueBus truebus, Path file, DefaultCheck defaults)
      throws IOException {
    this.source = source;
    recipe = new Recipe(file, truebus.input(file));
    for (String key : recipe.defaults()) {
      String option = key.substring(Recipe.DEFAULT.length());
      Optional<String> fault = defaults.fault(option, recipe.text(key).orElse(""));
      if (fault.isPresent()) {
        recipe.error(key, fault.get());
      }
    }
    selection = new Selection(recipe, source, truebus.plugins());
    for (String key : List.of("icon", "examples")) {
      for (String name : recipe.list(key)) {
        if (!Files.isRegularFile(recipe.path(name))) {
          recipe.error(key, "there is no file " + recipe.path(name));
        }
      }
    }
    recipe.failOnErrors();
  }

  /** Its name as a folder's: "Control Room" gives {@code control-room}. */
  public String folderName() {
    String name = recipe.text("name").orElseThrow().toLowerCase(Locale.ROOT);
    String words = name.replaceAll("[^\\p{L}\\p{N}]+", " ").strip();
    return words.isEmpty() ? "truebus" : words.replace(' ', '-');
  }

  /**
   * Builds it as a new folder, or as a new archive if the name ends in {@code .zip}.
   *
   * @return the ids of its plug-ins
   */
  public List<String> build(Path target) throws IOException {
    try (Scratch scratch = Scratch.beside(target)) {
      Path home = scratch.folder().resolve(folderName());
      fill(home);
      List<String> ids = verify(home);
      Papers.writeReadme(home, recipe, selection, ids);
      Papers.writeNotices(home, source.home(), selection.outside());
      Files.move(target.toString().endsWith(".zip") ? zip(home) : home, target);
      return ids;
    }
  }

  private void fill(Path home) throws IOException {
    for (String name : ALWAYS) {
      if (Files.exists(source.home().resolve(name))) {
        Scratch.copy(source.home().resolve(name), home.resolve(name));
      }
    }
    selection.copyTo(home);
    if (selection.has("sdk")) {
      Scratch.copy(source.sdk(), home.resolve("sdk"));
    }
    Files.createDirectories(home.resolve("dropins"));
    for (String name : recipe.list("examples")) {
      Path file = recipe.path(name);
      Scratch.copy(file, home.resolve("examples").resolve(file.getFileName()));
    }
    brand(home);
  }

  /** The launcher hands these to the command line and the workbench as system properties. */
  private void brand(Path home) throws IOException {
    Properties properties = new Properties();
    Stream.concat(Stream.of("name", "about"), recipe.defaults().stream())
        .forEach(key -> recipe.text(key).ifPresent(value -> properties.put(key, value)));
    Optional<Path> icon = recipe.text("icon").map(recipe::path);
    if (icon.isPresent()) {
      String name = "branding/" + icon.get().getFileName();
      Scratch.copy(icon.get(), home.resolve(name));
      properties.put("icon", name);
    }
    try (Writer out = Files.newBufferedWriter(home.resolve("distribution.properties"))) {
      properties.store(out, "The name and the default options of this distribution");
    }
  }

  private List<String> verify(Path home) throws IOException {
    Trial trial = Trial.of(new Installation(home, home.resolve("dropins")));
    for (String problem : trial.problems()) {
      recipe.error("plugins", problem);
    }
    for (PluginJar jar : selection.outside()) {
      boolean silent = trial.problems().isEmpty() && trial.idsOf(jar.bundle()).isEmpty();
      Optional<String> fault = silent ? jar.whyNoPlugin() : Optional.empty();
      if (fault.isPresent()) {
        recipe.error("plugins", jar.file() + ": " + fault.get());
      }
    }
    List<String> ids = trial.plugins().stream().map(Trial.Found::id).toList();
    for (String key : List.of(Recipe.DEFAULT + "estimator", Recipe.DEFAULT + "bad-data")) {
      Optional<String> missing = recipe.text(key).filter(id -> !ids.contains(id));
      if (missing.isPresent()) {
        recipe.error(key, "'" + missing.get() + "' is not among the chosen features and plug-ins");
      }
    }
    String set = Recipe.DEFAULT + EstimateOptions.SET.key();
    for (String key :
        EstimateOptions.SET_BY_DEFAULT.parse(recipe.text(set).orElse("")).given().keySet()) {
      if (trial.plugins().stream().noneMatch(found -> found.setKeys().contains(key))) {
        recipe.error(set, "no chosen estimator or scheme has an option '" + key + "'");
      }
    }
    recipe.failOnErrors();
    return ids;
  }

  private static Path zip(Path home) throws IOException {
    Path archive = home.resolveSibling(home.getFileName() + ".zip");
    Map<String, Boolean> settings = Map.of("create", true, "enablePosixFileAttributes", true);
    try (FileSystem zip = FileSystems.newFileSystem(archive, settings);
        Stream<Path> files = Files.walk(home)) {
      for (Path file : files.toList()) {
        Path entry = zip.getPath(home.getParent().relativize(file).toString());
        Files.copy(file, entry);
        boolean runs = Files.isDirectory(file) || file.equals(home.resolve("truebus"));
        Files.setPosixFilePermissions(
            entry, PosixFilePermissions.fromString(runs ? "rwxr-xr-x" : "rw-r--r--"));
      }
    }
    return archive;
  }
}
