package org.truebus.acceptance.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.acceptance.Cli;
import org.truebus.acceptance.Product;
import org.truebus.acceptance.Shared;

class ArchiveIT {
  @TempDir Path temporary;

  private static List<String> contents(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.map(file -> file + " " + file.toFile().lastModified()).toList();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {Unpacked.COMMAND_LINE, Unpacked.WORKBENCH})
  void archiveRunsTheMainJobReadOnlyFromAnotherFolder(String archive) throws IOException {
    Unpacked unpacked = Unpacked.of(archive, temporary);
    Product chmod = Product.tool("chmod", temporary);
    chmod.run("-R", "a-w", unpacked.home()).exits(0);
    // Permissions do not bind root, so look for writes as well.
    List<String> before = contents(unpacked.home());

    Cli first = unpacked.estimate().exits(0);
    Cli second = unpacked.estimate().exits(0);

    assertThat(first.out()).startsWith("Solved: 58 buses");
    assertThat(first.err()).isEmpty();
    assertThat(second).isEqualTo(first);
    assertThat(contents(unpacked.home())).isEqualTo(before);
    assertThat(unpacked.home().resolve("docs/api/org/truebus/core/plugin/Estimator.html")).exists();
    chmod.run("-R", "u+w", unpacked.home()).exits(0);
  }

  @Test
  void itRunsWithoutAWritableCache() throws IOException {
    Path notAFolder = Files.createFile(temporary.resolve("file"));
    Product product = Product.built(temporary).with("TRUEBUS_CACHE", notAFolder + "/cache");

    assertThat(product.run("powerflow", Shared.project("examples/four_bus.m")).exits(0).out())
        .startsWith("Solved");
  }

  /** A limit on the size of files stands in for a disk that fills up. */
  @Test
  void itRunsWhenTheCacheHasNoRoomAndNamesAFileThatHasNone() {
    Product limited = new Product(Path.of("sh"), temporary, Product.built(temporary).environment());
    String script = "ulimit -f $1 && shift && exec \"$0\" \"$@\"";
    Path truebus = Product.home().resolve("truebus");
    Path network = Shared.project("examples/ipalco58.m");

    Cli run = limited.run("-c", script, truebus, 2000, "powerflow", network).exits(0);
    assertThat(run.out()).startsWith("Solved");
    assertThat(run.err()).isEmpty();
    assertThat(
            limited
                .run("-c", script, truebus, 2, "convert", network, "--to", "big.truebus")
                .exits(2)
                .err())
        .contains("big.truebus: cannot be written");
  }

  @ParameterizedTest
  @CsvSource({
    "linux-x86_64.tar.gz, gtk.linux.x86_64",
    "macos-aarch64.tar.gz, cocoa.macosx.aarch64",
    "macos-x86_64.tar.gz, cocoa.macosx.x86_64",
    "windows-x86_64.zip, win32.win32.x86_64"
  })
  void eachWorkbenchHasItsOwnWidgetsAndNoticesForItsLibraries(String name, String fragment)
      throws IOException {
    List<String> files =
        list(Shared.project("releng/workbench/target/truebus-workbench-1.0.0-" + name));
    String notices = Files.readString(Shared.project("releng/distribution/files/THIRD-PARTY.md"));
    List<String> credited =
        Pattern.compile("\\| `([\\w.-]+)` \\|")
            .matcher(notices)
            .results()
            .map(m -> "truebus/plugins/" + m.group(1))
            .toList();

    assertThat(files).contains("truebus/truebus", "truebus/truebus.cmd", "truebus/THIRD-PARTY.md");
    assertThat(files)
        .filteredOn(file -> file.matches(".*/org.eclipse.swt.(gtk|cocoa|win32).*jar"))
        .singleElement()
        .asString()
        .contains(fragment);
    assertThat(files)
        .filteredOn(file -> file.matches("truebus/plugins/(?!org.truebus.).+"))
        .allMatch(file -> credited.stream().anyMatch(file::startsWith), "is in THIRD-PARTY.md");
  }

  @Test
  void repositoryHoldsTheFeaturesTheirSourcesAndCategories() throws IOException {
    Path repository = Shared.project("releng/workbench/target/truebus-p2-1.0.0.zip");
    assertThat(list(repository))
        .contains(
            "features/org.truebus.feature.base_1.0.0.jar",
            "features/org.truebus.feature.workbench_1.0.0.jar",
            "plugins/org.truebus.core.source_1.0.0.jar",
            "plugins/org.truebus.workbench.source_1.0.0.jar");
    try (FileSystem outer = FileSystems.newFileSystem(repository);
        FileSystem content = FileSystems.newFileSystem(outer.getPath("content.jar"))) {
      assertThat(Files.readString(content.getPath("content.xml")))
          .contains("org.eclipse.equinox.p2.type.category", "TrueBus Plug-in Development");
    }
  }

  private List<String> list(Path archive) throws IOException {
    if (archive.toString().endsWith(".zip")) {
      try (ZipFile zip = new ZipFile(archive.toFile())) {
        return zip.stream().map(ZipEntry::getName).toList();
      }
    }
    return Product.tool("tar", temporary).run("-tzf", archive).exits(0).out().lines().toList();
  }
}
