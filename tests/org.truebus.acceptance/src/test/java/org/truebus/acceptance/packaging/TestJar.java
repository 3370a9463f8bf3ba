package org.truebus.acceptance.packaging;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.LeastSquares;
import org.truebus.core.grid.State;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;

/** Writes the jar of a small estimator, sound or faulty. */
public final class TestJar {
  private TestJar() {}

  /** Works, and prints as its author tries it out. */
  public static final class Sound implements Estimator {
    @Override
    public Session open(Settings settings) {
      new PrintWriter(System.out, true).println("opened");
      return new LeastSquares()::solve;
    }
  }

  /** Throws on every scan. */
  public static final class Throwing implements Estimator {
    @Override
    public Session open(Settings settings) {
      return (problem, cancellation) -> {
        throw new IllegalStateException("out of cheese");
      };
    }
  }

  /** Throws when it is asked for its options. */
  public static final class Mute implements Estimator {
    @Override
    public Session open(Settings settings) {
      return new LeastSquares()::solve;
    }

    @Override
    public List<Option<?>> options() {
      throw new IllegalStateException("lost for words");
    }
  }

  /** Calls a state of NaN converged. */
  public static final class Undefined implements Estimator {
    @Override
    public Session open(Settings settings) {
      return (problem, cancellation) -> {
        double[] vector = new double[problem.stateCount()];
        Arrays.fill(vector, Double.NaN);
        return Estimate.converged(problem, State.of(problem.topology(), vector), 1);
      };
    }
  }

  /** Writes the bundle {@code test.NAME} as {@code NAME.jar}, requiring other bundles. */
  static Path write(Path folder, String name, String id, Class<?> type, String required)
      throws IOException {
    return pack(
        folder.resolve(name + ".jar"),
        headers(name, required),
        Map.of("plugin.xml", registration(id, type)),
        type);
  }

  static String headers(String name, String required) {
    return """
        Bundle-ManifestVersion: 2
        Bundle-SymbolicName: test.%s;singleton:=true
        Bundle-Version: 1.0.0
        Require-Bundle: %s
        """
        .formatted(name, required);
  }

  static String registration(String id, Class<?> type) {
    return """
        <plugin><extension point="org.truebus.engine.estimators">
          <estimator id="%s" class="%s"/>
        </extension></plugin>
        """
        .formatted(id, type.getName());
  }

  /** Writes any jar, of texts by their names and of classes. */
  static Path pack(Path file, String headers, Map<String, String> texts, Class<?>... types)
      throws IOException {
    Files.createDirectories(file.getParent());
    byte[] lines = ("Manifest-Version: 1.0\n" + headers).getBytes(UTF_8);
    Manifest manifest = new Manifest(new ByteArrayInputStream(lines));
    try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(file), manifest)) {
      for (Map.Entry<String, String> text : texts.entrySet()) {
        jar.putNextEntry(new JarEntry(text.getKey()));
        jar.write(text.getValue().getBytes(UTF_8));
      }
      for (Class<?> type : types) {
        String resource = type.getName().replace('.', '/') + ".class";
        jar.putNextEntry(new JarEntry(resource));
        try (InputStream code = TestJar.class.getResourceAsStream("/" + resource)) {
          code.transferTo(jar);
        }
      }
    }
    return file;
  }

  /** Writes the bundle of one estimator, named after its id. */
  public static Path write(Path folder, String id, Class<?> type) throws IOException {
    return write(folder, id, id, type, "org.truebus.core");
  }
}
