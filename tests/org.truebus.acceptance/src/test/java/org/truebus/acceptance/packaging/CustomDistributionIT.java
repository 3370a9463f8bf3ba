package org.truebus.acceptance.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.acceptance.Product;

class CustomDistributionIT {
  private static Unpacked source;

  @BeforeAll
  static void unpack(@TempDir Path temporary) throws IOException {
    source = Unpacked.of(Unpacked.WORKBENCH, temporary);
  }

  private static Unpacked result(String folder) {
    return new Unpacked(source.work().resolve(folder), source.work());
  }

  @Test
  void controlRoomHasExactlyItsPluginsAndItsDefaults() {
    source
        .run("distribution", source.home().resolve("examples/distributions/control-room.txt"))
        .exits(0);
    Unpacked built = result("control-room");

    assertThat(built.ids("estimators")).containsExactly("lav", "tracking", "wls");
    assertThat(built.ids("badDataSchemes"))
        .containsExactly("hypothesis-test", "largest-residual", "none");
    assertThat(built.ids("diagnostics")).isNotEmpty().isEqualTo(source.ids("diagnostics"));
    assertThat(built.ids("formats")).isEqualTo(source.ids("formats"));
    assertThat(built.estimate("--json").exits(0).json().get("estimator").asText())
        .isEqualTo("tracking");
    assertThat(built.estimate("--estimator", "wls").exits(0).out()).contains("by wls");
    assertThat(built.home().resolve("lib/systemd/truebus.service")).exists();
    assertThat(built.ids("sources")).containsExactly("c37118", "iec104", "mqtt", "mqtts");
    assertThat(built.run("serve", "--help").exits(0).out()).contains("--history", "--contingency");
    assertThat(built.run("--version").out()).startsWith("Control Room (TrueBus");
    assertThat(built.home().resolve("plugins").toFile().list())
        .noneMatch(jar -> jar.contains("swt"));
  }

  @Test
  void teachingBuildHasTheWorkbenchAndItsExamples() {
    source
        .run("distribution", source.home().resolve("examples/distributions/teaching.txt"))
        .exits(0);
    Unpacked built = result("state-estimation-lab");

    assertThat(built.ids("estimators")).isEqualTo(source.ids("estimators"));
    assertThat(built.ids("formats")).containsExactly("csv", "matpower", "truebus");
    assertThat(built.home().resolve("plugins/org.truebus.workbench_1.0.0.jar")).exists();
    assertThat(built.home().resolve("branding/teaching.png")).exists();
    assertThat(built.run("powerflow", built.home().resolve("examples/four_bus.m")).exits(0).err())
        .isEmpty();
  }

  @Test
  void outsidePluginTravelsInAZip() throws IOException {
    TestJar.write(source.work(), "ours", TestJar.Sound.class);
    Files.writeString(
        source.work().resolve("own.txt"),
        "name = Own\nplugins = ours.jar\ndefault.estimator = ours\ndefault.json = true\n");

    source.run("distribution", "own.txt", "--out", "own.zip").exits(0);

    Product.tool("unzip", source.work()).run("-q", "own.zip").exits(0);
    assertThat(result("own").ids("estimators")).containsExactly("ours", "wls");
    assertThat(result("own").estimate().exits(0).json().get("estimator").asText())
        .isEqualTo("ours");
    assertThat(result("own").estimate("--json").exits(0).out()).startsWith("{");
    assertThat(result("own").estimate("--json=false").exits(0).out()).contains("by ours");
  }

  @Test
  void anInstalledPluginBringsItsLibrariesAndTheirNotices(@TempDir Path dropins)
      throws IOException {
    String core = "org.truebus.core";
    TestJar.write(dropins, "ours", "ours", TestJar.Sound.class, "test.named, " + core);
    TestJar.pack(
        dropins.resolve("named.jar"),
        TestJar.headers("named", core)
            + "Import-Package: test.sums;version=\"[1,2)\"\nBundle-License: MIT\n",
        Map.of());
    TestJar.pack(
        dropins.resolve("imported.jar"),
        TestJar.headers("imported", core) + "Export-Package: test.sums;version=1.5\n",
        Map.of());
    TestJar.pack(dropins.resolve("unused.jar"), TestJar.headers("unused", core), Map.of());
    Files.writeString(source.work().resolve("lean.txt"), "name = Lean\nplugins = ours\n");

    source
        .product()
        .with("TRUEBUS_DROPINS", dropins.toString())
        .run("distribution", "lean.txt")
        .exits(0);

    Path home = result("lean").home();
    assertThat(home.resolve("plugins").toFile().list())
        .filteredOn(name -> name.startsWith("test."))
        .extracting(name -> name.split("_")[0])
        .containsExactlyInAnyOrder("test.ours", "test.named", "test.imported");
    assertThat(home.resolve("THIRD-PARTY.md"))
        .content()
        .contains("picocli", "`test.imported`")
        .containsPattern("`test.named`.*MIT");
    assertThat(home.resolve("README.md"))
        .content()
        .startsWith("# Lean")
        .contains("ours")
        .doesNotContain("./build");
  }

  @Test
  void faultsOfARecipeAreListedAndNothingIsLeft() throws IOException {
    Path faulty = source.work().resolve("faulty.txt");
    Files.writeString(
        faulty,
        "name = Faulty\nfeatures = magic\ncolour = red\nexamples = absent.m\ndefault.haste = 9\n"
            + "default.threshold = high\n");
    assertThat(source.run("distribution", faulty).exits(2).err())
        .contains("txt:2:", "txt:3:", "txt:4:", "txt:5:", "txt:6:");

    Files.writeString(faulty, "name = Faulty\ndefault.estimator = kalman\n");
    assertThat(source.run("distribution", faulty).exits(2).err()).contains("txt:2: 'kalman'");
    assertThat(source.work().toFile().list())
        .noneMatch(name -> name.equals("faulty") || name.startsWith("."));
  }
}
