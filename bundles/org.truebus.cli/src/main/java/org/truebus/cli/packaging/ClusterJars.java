package org.truebus.cli.packaging;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.jar.Manifest;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.truebus.core.plugin.RefusalException;

/** A folder with all that Spark needs to run studies: TrueBus, its plug-ins and the job. */
public record ClusterJars(Path folder) {
  /** The class that Spark starts. It is named, since it depends on every command. */
  public static final String MAIN_CLASS = "org.truebus.cli.Main";

  private static final String JOB = "truebus-job.jar";

  /** The jars of an installation as it is now, made once and kept in the cache. */
  public static ClusterJars of(Installation installation, SparkHome spark) throws IOException {
    List<Path> bundles = new ArrayList<>(installation.shipped());
    bundles.add(installation.home().resolve("lib").resolve("equinox.jar"));
    Installation.list(installation.dropins()).stream()
        .filter(
            file -> file.toString().endsWith(".jar") || Files.isDirectory(file.resolve("META-INF")))
        .forEach(bundles::add);
    Path source = sources(installation).resolve("SparkCluster.java");
    Path folder =
        SparkHome.cache()
            .resolve("job-" + fingerprint(List.of(bundles, spark.jars(), List.of(source))));
    Scratch.buildOnce(
        folder,
        work -> {
          for (int k = 0; k < bundles.size(); k++) {
            // Numbered, since the first of two plug-ins with one id wins, as it does in Equinox.
            add(bundles.get(k), work, String.format(Locale.ROOT, "lib-%03d-", k));
          }
          compile(source, spark, work);
        });
    return new ClusterJars(folder);
  }

  /** Where an installation keeps the job's source and the name of its Spark. */
  public static Path sources(Installation installation) {
    return installation.home().resolve("lib").resolve("cluster");
  }

  private static String fingerprint(List<List<Path>> lists) throws IOException {
    StringBuilder identity = new StringBuilder();
    for (Path top : lists.stream().flatMap(List::stream).toList()) {
      try (Stream<Path> files = Files.walk(top.toRealPath())) {
        files
            .sorted()
            .map(Path::toFile)
            .forEach(
                file -> identity.append(file).append(file.length()).append(file.lastModified()));
      }
    }
    return Integer.toHexString(identity.toString().hashCode());
  }

  /** Outside OSGi a bundle must be a jar, and the libraries inside it must lie beside it. */
  private static void add(Path bundle, Path work, String prefix) throws IOException {
    // Spark takes its jars as a list of URIs.
    String name =
        prefix
            + bundle
                .getFileName()
                .toString()
                .replaceFirst("\\.jar$", "")
                .replaceAll("[^\\w.-]", "_");
    Path jar = work.resolve(name + ".jar");
    if (Files.isDirectory(bundle)) {
      tool(
          "jar",
          "--create",
          "--no-manifest",
          "--file",
          jar.toString(),
          "-C",
          bundle.toString(),
          ".");
    } else if (PluginJar.bundleIn(bundle).isPresent()) {
      Scratch.copy(bundle, jar);
    } else {
      return; // It is no plug-in, as every command reports.
    }
    try (FileSystem zip = FileSystems.newFileSystem(jar);
        InputStream manifest = Files.newInputStream(zip.getPath("META-INF/MANIFEST.MF"))) {
      String entries =
          Objects.requireNonNullElse(
              new Manifest(manifest).getMainAttributes().getValue("Bundle-ClassPath"), "");
      int count = 0;
      for (String entry : entries.split(",")) {
        Path inner = zip.getPath(entry.strip());
        if (Files.isRegularFile(inner)) {
          Files.copy(inner, work.resolve(name + "-" + ++count + ".jar"));
        }
      }
    }
  }

  private static void compile(Path source, SparkHome spark, Path work) throws IOException {
    String classPath =
        joined(
            Stream.concat(spark.jars().stream(), Installation.list(work).stream()).toList(),
            File.pathSeparator);
    try (Scratch classes = Scratch.temporary()) {
      String out = classes.folder().toString();
      tool(
          "javac", "--release", "17", "-proc:none", "-cp", classPath, "-d", out, source.toString());
      tool("jar", "--create", "--file", work.resolve(JOB).toString(), "-C", out, ".");
    }
  }

  private static void tool(String name, String... arguments) {
    ToolProvider tool =
        ToolProvider.findFirst(name)
            .orElseThrow(
                () ->
                    new RefusalException(
                        "the Spark job needs a JDK, and this Java has no " + name));
    StringWriter messages = new StringWriter();
    PrintWriter printer = new PrintWriter(messages, true);
    if (tool.run(printer, printer, arguments) != 0) {
      throw new RefusalException("the Spark job cannot be built:\n" + messages);
    }
  }

  /** Paths as one argument. */
  public static String joined(List<Path> files, String separator) {
    return files.stream().map(Path::toString).collect(Collectors.joining(separator));
  }

  /** The application's jar for {@code spark-submit}. */
  public Path job() {
    return folder.resolve(JOB);
  }

  /** The jars for its {@code --jars}. */
  public List<Path> libraries() throws IOException {
    return Installation.list(folder).stream().filter(jar -> !jar.equals(job())).toList();
  }

  /** Copies the jars into a folder, which must not exist yet. */
  public ClusterJars copyTo(Path target) throws IOException {
    try (Scratch scratch = Scratch.beside(target)) {
      Path copy = scratch.folder().resolve("jars");
      Scratch.copy(folder, copy);
      Files.move(copy, target);
    }
    return new ClusterJars(target);
  }
}
