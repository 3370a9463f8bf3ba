package org.truebus.cli.packaging;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.Plugins;
import org.truebus.io.AtomicFile;

/** Installs and removes the plug-ins that a user adds. */
public final class Dropins {
  private final Installation installation;

  public Dropins(Installation installation) {
    this.installation = installation;
  }

  /**
   * Installs a jar in place of any earlier version, if a trial start shows that it works.
   *
   * @return the ids that it adds; none for a library that other plug-ins need
   */
  public List<String> install(Path file) throws IOException {
    PluginJar jar = PluginJar.of(file);
    if (installation.shipped().stream()
        .map(Installation::symbolicName)
        .anyMatch(jar.bundle()::equals)) {
      throw new RefusalException(file + ": the distribution already has " + jar.bundle());
    }
    Path folder = installation.dropins();
    if (!folder.toFile().mkdirs() && !Files.isWritable(folder)) {
      throw new RefusalException(
          folder + " cannot be written; set TRUEBUS_DROPINS to a folder of your own");
    }
    List<Path> earlier = jarsOf(jar.bundle());
    Trial trial = tryOut(jar, earlier);
    List<String> problems = new ArrayList<>(trial.problems());
    // What was wrong before is not this jar's fault.
    problems.removeIf(problem -> !problem.contains(jar.bundle()) && !trial.plugins().isEmpty());
    if (problems.isEmpty() && trial.idsOf(jar.bundle()).isEmpty()) {
      jar.whyNoPlugin().ifPresent(problems::add);
    }
    if (!problems.isEmpty()) {
      throw new RefusalException(file + " is not installed:\n" + String.join("\n", problems));
    }
    Path target = folder.resolve(jar.installedName());
    AtomicFile.write(target, out -> Files.copy(file, out));
    for (Path old : earlier) {
      if (!old.equals(target)) {
        Files.delete(old);
      }
    }
    return trial.idsOf(jar.bundle());
  }

  private Trial tryOut(PluginJar jar, List<Path> replaced) throws IOException {
    try (Scratch scratch = Scratch.temporary()) {
      for (Path other : installation.added()) {
        if (!replaced.contains(other)) {
          Files.copy(other, scratch.folder().resolve(other.getFileName()));
        }
      }
      Scratch.copy(jar.file(), scratch.folder().resolve(jar.installedName()));
      return Trial.of(new Installation(installation.home(), scratch.folder()));
    }
  }

  /**
   * Removes the jar that a name stands for: a plug-in's id, a bundle's name, or the jar's own.
   *
   * @return the files that were deleted
   */
  public List<Path> remove(String name, Plugins plugins) throws IOException {
    List<String> bundles = Installation.bundlesWith(name, plugins);
    List<Path> jars = new ArrayList<>();
    for (Path jar : installation.added()) {
      String bundle = PluginJar.bundleIn(jar).orElse("");
      if (jar.getFileName().toString().equals(name)
          || bundle.equals(name)
          || bundles.contains(bundle)) {
        jars.add(jar);
      }
    }
    if (jars.isEmpty()) {
      throw new RefusalException(
          bundles.isEmpty()
              ? "no plug-in '" + name + "' is installed in " + installation.dropins()
              : "'" + name + "' is part of this distribution, and cannot be removed");
    }
    for (Path jar : jars) {
      Files.delete(jar);
    }
    return jars;
  }

  private List<Path> jarsOf(String bundle) throws IOException {
    return installation.added().stream()
        .filter(jar -> PluginJar.bundleIn(jar).equals(Optional.of(bundle)))
        .toList();
  }
}
