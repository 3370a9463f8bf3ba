package org.truebus.acceptance.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.truebus.acceptance.Cli;
import org.truebus.acceptance.Product;
import org.truebus.acceptance.cli.Cases;

/** One folder of drop-ins that holds every kind of broken plug-in, and a sound one. */
class FaultyPluginIT {
  private static Product truebus;
  private static Path dropins;

  @BeforeAll
  static void fillDropins(@TempDir Path temporary) throws IOException {
    Path folder = temporary.resolve("my work");
    dropins = folder.resolve("dropins");
    TestJar.write(dropins, "sound", TestJar.Sound.class);
    TestJar.write(dropins, "throwing", TestJar.Throwing.class);
    TestJar.write(dropins, "undefined", TestJar.Undefined.class);
    TestJar.write(dropins, "mute", TestJar.Mute.class);
    TestJar.write(dropins, "mistyped", Cases.class);
    TestJar.write(dropins, "clashing", "wls", TestJar.Throwing.class, "org.truebus.core");
    TestJar.write(dropins, "needy", "needy", TestJar.Sound.class, "org.example.absent");
    Files.writeString(dropins.resolve("garbage.jar"), "not a jar");
    truebus = Product.built(folder);
  }

  private static Cli estimate(String estimator) {
    return truebus.run("estimate", Cases.NETWORK, Cases.METERS, "--estimator", estimator);
  }

  @Test
  void theOthersKeepWorkingAndEachFaultIsNamed() {
    assertThat(estimate("sound").exits(0).out()).startsWith("Solved");
    assertThat(estimate("wls").exits(0).err())
        .containsPattern("needy.jar.*org.example.absent")
        .containsPattern("'wls' of test.clashing.*org.truebus.estimator.wls")
        .contains("garbage.jar");
    assertThat(truebus.run("plugins").exits(0).err()).contains("'mistyped'");
  }

  @ParameterizedTest
  @CsvSource({
    "throwing,out of cheese",
    "undefined,NaN",
    "mute,lost for words",
    "mistyped,test.mistyped"
  })
  void chosenPluginThatFailsIsBlamed(String id, String cause) {
    Cli run = estimate(id).exits(1);

    assertThat(run.err())
        .containsPattern("error: .*'" + id + "'.*" + cause)
        .doesNotContain("\tat ");
    assertThat(run.out()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "plugin.xml | ;singleton:=true | '' | test.slip;singleton:=true",
        "plugin.xml | .estimators | .estimator | no extension point",
        "plugin.xml | org.truebus.engine | org.trubus.engine | .estimators",
        "plugin.xml | </extension> | '' | plugin.xml:3:",
        "META-INF/plugin.xml | nothing | nothing | at the top of the jar"
      })
  void aSlipInTheRegistrationIsNotTakenForALibrary(
      String file, String right, String wrong, String advice, @TempDir Path work)
      throws IOException {
    Path jar =
        TestJar.pack(
            work.resolve("slip.jar"),
            TestJar.headers("slip", "org.truebus.core").replace(right, wrong),
            Map.of(file, TestJar.registration("slip", TestJar.Sound.class).replace(right, wrong)),
            TestJar.Sound.class);

    assertThat(truebus.run("plugins", "install", jar).exits(2).err()).contains(advice);
  }

  @Test
  void aPlainJarIsRefusedWithTheWayToEmbedIt(@TempDir Path work) throws IOException {
    Path jar = TestJar.pack(work.resolve("maths.jar"), "", Map.of("data.txt", "1"));

    assertThat(truebus.run("plugins", "install", jar).exits(2).err())
        .contains("Bundle-ClassPath: ., lib/maths.jar");
  }

  @Test
  void installingRefusesWhatWouldNotWork(@TempDir Path downloads) throws IOException {
    Path unresolved =
        TestJar.write(downloads, "other", "other", TestJar.Sound.class, "org.example.absent");
    Path clashing =
        TestJar.write(downloads, "again", "sound", TestJar.Sound.class, "org.truebus.core");

    assertThat(truebus.run("plugins", "install", unresolved).exits(2).err())
        .contains("org.example.absent");
    assertThat(truebus.run("plugins", "install", clashing).exits(2).err())
        .contains("already has that id");
    assertThat(truebus.run("plugins", "install", Cases.NETWORK).exits(2).err())
        .contains("not a plug-in");
    assertThat(truebus.run("plugins", "remove", "matpower").exits(2).err())
        .contains("cannot be removed");
    assertThat(dropins.toFile().list()).hasSize(8);
  }
}
