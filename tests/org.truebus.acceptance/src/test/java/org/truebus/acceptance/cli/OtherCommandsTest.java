package org.truebus.acceptance.cli;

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
import org.truebus.acceptance.Shared;
import org.truebus.cli.command.Commands;

class OtherCommandsTest {
  @TempDir Path folder;

  @Test
  void everyCommandHasHelpThatListsItsOptions() {
    for (String usage : Commands.usages()) {
      String[] words = usage.substring("truebus ".length()).split(" ");
      String option = words[words.length - 1];
      words[words.length - 1] = "--help";
      assertThat(Cli.run((Object[]) words).exits(0).out()).contains("Usage: truebus", option);
    }
  }

  @Test
  void missingOrMisspeltCommandIsBadUsage() {
    assertThat(Cli.run().exits(2).err()).contains("estimate", "powerflow");
    assertThat(Cli.run("estimat").exits(2).err()).contains("truebus estimate");
    assertThat(Cli.run("--version").exits(0).out()).isEqualTo("TrueBus 1.0.0\n");
  }

  @Test
  void powerflowGivesTheTextbookVoltages() {
    Path network = Shared.path("cases/textbook/four_bus.m");

    JsonNode result = Cli.run("powerflow", network, "--json", "--out", folder).exits(0).json();

    assertThat(result.get("status").textValue()).isEqualTo("solved");
    assertThat(result.at("/buses/3/vm").doubleValue()).isCloseTo(0.9742, within(1e-4));
    assertThat(result.at("/buses/3/va").doubleValue()).isCloseTo(-3.96, within(0.01));
    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder(
            "buses.csv", "branches.csv", "violations.csv", "equipment.csv", "totals.csv");
  }

  @Test
  void metersThatCheckSuggestsMakeTheNetworkObservable() throws IOException {
    Path network = Cases.threeBus(folder);
    String scan =
        Cases.scan(List.of("p12,p,1,1,88.8,0.8", "q12,q,1,1,56.8,0.8", "v1,v,1,,1,0.004"));

    JsonNode result = Cli.piped(scan, "check", network, "-", "--json").exits(3).json();

    assertThat(result.get("observable").booleanValue()).isFalse();
    assertThat(result.get("islands")).hasToString("[[\"1\",\"2\"],[\"3\"]]");
    assertThat(result.get("criticalMeters")).hasSize(3);
    assertThat(Cli.piped(scan, "check", network, "-").out()).startsWith("Not observable");
    StringBuilder more = new StringBuilder(scan);
    for (JsonNode meter : result.get("suggestedMeters")) {
      more.append(
          "m%d,%s,%s,%s,1,1\n"
              .formatted(
                  more.length(),
                  meter.get("type").asText(),
                  meter.get("bus").asText(),
                  meter.get("branch").asText("")));
    }
    Cli.piped(more.toString(), "check", network, "-").exits(0);
  }

  @Test
  void metersWithoutValuesPointToTheHistorianOption() throws IOException {
    String scan = Cases.scan(List.of("p12,p,1,1,,0.8", "v1,v,1,,,0.004"));

    assertThat(Cli.piped(scan, "check", Cases.threeBus(folder), "-").exits(3).err())
        .contains("every value is empty", "--readings");
  }

  @Test
  void convertedFileHoldsItsMeters() {
    Path file = folder.resolve("case.truebus");

    Cli.run("convert", Cases.NETWORK, Cases.METERS, "--to", file).exits(0);

    JsonNode original = Cli.run("estimate", Cases.NETWORK, Cases.METERS, "--json").json();
    assertThat(Cli.run("estimate", file, "--json").exits(0).json().get("objective").doubleValue())
        .isCloseTo(original.get("objective").doubleValue(), within(1e-8));
  }

  @Test
  void convertRefusesAnUnknownEndingAndALossyOverwrite() throws IOException {
    Path network = Cases.threeBus(folder);
    String before = Files.readString(network);

    assertThat(Cli.run("convert", network, "--to", folder.resolve("x.doc")).exits(2).err())
        .contains(".truebus");
    assertThat(Cli.run("convert", network, "--to", network).exits(2).err()).contains("is an input");

    assertThat(network).hasContent(before);
    assertThat(folder.toFile().list()).hasSize(1);
  }

  @Test
  void pluginsListsEachWithItsBundleAndOptions() {
    Cli run = Cli.run("plugins", "--json").exits(0);
    JsonNode result = run.json();

    assertThat(run.err()).isEmpty();
    assertThat(result.get("estimators"))
        .filteredOn(plugin -> plugin.get("id").asText().equals("wls"))
        .singleElement()
        .satisfies(
            wls -> assertThat(wls.get("bundle").asText()).isEqualTo("org.truebus.estimator.wls"))
        .satisfies(wls -> assertThat(wls.findValuesAsText("key")).contains("tolerance", "start"));
    assertThat(result.get("badDataSchemes").findValuesAsText("id"))
        .contains("largest-residual", "none");
    assertThat(result.get("diagnostics").findValuesAsText("id")).contains("status", "split");
    assertThat(result.get("formats").findValuesAsText("id")).contains("truebus", "matpower");
  }
}
