package org.truebus.workbench.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.core.runtime.FileLocator;
import org.eclipse.core.runtime.Platform;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.wiring.FrameworkWiring;

/** Builds the example of a view as its README does, and installs it. */
final class ExampleView {
  private ExampleView() {}

  /** As a bundle of its own, it sees only the packages that the workbench exports. */
  static void install() throws IOException, BundleException {
    BundleContext framework = FrameworkUtil.getBundle(Platform.class).getBundleContext();
    Path source = Path.of(System.getProperty("truebus.home"), "examples", "losses-view");
    Path target =
        Files.createDirectories(Platform.getLogFileLocation().toPath().resolveSibling("losses"));
    Path classes = target.resolve("classes");
    Path jar = target.resolve("losses.jar");
    String plugins =
        Stream.of(framework.getBundles())
            .flatMap(bundle -> FileLocator.getBundleFileLocation(bundle).stream())
            .map(File::toString)
            .collect(Collectors.joining(File.pathSeparator));
    run(
        "javac",
        "-proc:none",
        "-cp",
        plugins,
        "-d",
        classes,
        source.resolve("src/org/example/losses/LossesView.java"));
    run(
        "jar",
        "--create",
        "--file",
        jar,
        "--manifest",
        source.resolve("META-INF/MANIFEST.MF"),
        "-C",
        source,
        "plugin.xml",
        "-C",
        classes,
        ".");
    Bundle bundle = framework.installBundle(jar.toUri().toString());
    assertTrue(framework.getBundle(0).adapt(FrameworkWiring.class).resolveBundles(List.of(bundle)));
  }

  private static void run(String tool, Object... arguments) {
    String[] words = Stream.of(arguments).map(Object::toString).toArray(String[]::new);
    assertEquals(
        0, ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, words), tool);
  }
}
