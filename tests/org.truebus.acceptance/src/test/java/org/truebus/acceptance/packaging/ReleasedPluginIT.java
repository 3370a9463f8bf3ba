package org.truebus.acceptance.packaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.acceptance.Cli;
import org.truebus.acceptance.Product;
import org.truebus.acceptance.Shared;

/** Jars that were built against an earlier release, and never since. */
class ReleasedPluginIT {
  @Test
  void anEstimatorASchemeAndAFormatStillRun(@TempDir Path work) throws IOException {
    Path jars = Shared.project("tests/org.truebus.acceptance/src/test/resources/released");
    Product truebus = Product.built(work);
    Path dropins = Files.createDirectory(work.resolve("dropins"));
    for (String name : List.of("old-scheme.jar", "old-lines.jar")) {
      Files.copy(jars.resolve(name), dropins.resolve(name));
    }
    truebus.run("plugins", "install", jars.resolve("old-method.jar")).exits(0);
    Path network = Shared.project("examples/ipalco58.m");
    Path clean = Shared.project("examples/ipalco58-meters.csv");
    Files.writeString(work.resolve("m.csv"), Files.readString(clean) + "wrong,v,4,,1.2,0.003,pu\n");

    Cli run =
        truebus.run(
            "estimate",
            network,
            "m.csv",
            "--json",
            "--estimator",
            "old-method",
            "--bad-data",
            "old-scheme");

    assertThat(run.exits(0).err()).isEmpty();
    assertThat(run.json().get("badMeters")).hasToString("[\"wrong\"]");
    assertThat(run.json().at("/buses/3/vm").doubleValue())
        .isCloseTo(
            Cli.run("estimate", network, clean, "--json").json().at("/buses/3/vm").doubleValue(),
            within(1e-6));

    truebus.run("convert", Shared.project("examples/three_bus.m"), "--to", "3.oldlines").exits(0);
    Path meters = Shared.project("examples/three_bus-meters.csv");
    JsonNode result =
        truebus
            .run("estimate", "3.oldlines", meters, "--json", "--bad-data", "none")
            .exits(0)
            .json();
    assertThat(result.get("objective").doubleValue()).isCloseTo(8.63819, within(1e-4));
  }
}
