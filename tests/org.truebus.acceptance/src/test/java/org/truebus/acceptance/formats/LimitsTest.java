package org.truebus.acceptance.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.acceptance.Cli;
import org.truebus.acceptance.Product;

/** Oversized and deeply nested files are refused by a JVM that has a heap of 256 MB. */
class LimitsTest {
  @TempDir Path folder;

  @Test
  void eachIsRefusedWithItsCause() throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Cli run =
        Product.tool(java, folder)
            .run(
                "-Xmx256m",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                Oversized.class.getName(),
                Imported.sample(""),
                folder)
            .exits(0);
    System.out.print(run.out());
    List<String[]> cases = Oversized.cases(Imported.sample(""));
    List<String> lines = run.out().lines().toList();
    assertThat(lines).hasSameSizeAs(cases);
    for (int i = 0; i < lines.size(); i++) {
      assertThat(lines.get(i))
          .startsWith(cases.get(i)[0])
          .containsPattern(" ms .*(" + cases.get(i)[4] + ")");
    }
  }
}
