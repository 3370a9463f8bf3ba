package org.truebus.acceptance.studies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.truebus.acceptance.studies.Examples.TEN_BUS;
import static org.truebus.acceptance.studies.Examples.run;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.acceptance.Cli;
import org.truebus.engine.TrueBus;

class ReportTest {
  private static final String SCRIPT = "<script>alert(\"x\")</script>";
  private static final String FORMULA = "=1+1";

  @TempDir static Path folder;
  private static Path network;

  /** The ten buses, with two of them and the network itself under hostile names. */
  @BeforeAll
  static void simulate() throws IOException {
    TrueBus truebus = new TrueBus();
    org.truebus.model.Network model = truebus.readNetwork(TEN_BUS);
    model.setName(SCRIPT);
    model.getBuses().get(3).setId(SCRIPT);
    model.getBuses().get(4).setId(FORMULA);
    network = folder.resolve("hostile.truebus");
    truebus.write(model, network);
    run("simulate", "--scans 3 --errors 1", network, "--out", folder).exits(0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"estimate", "simulate", "sensitivity"})
  void pageMayLieInTheFolderThatTheCommandMakes(String command, @TempDir Path parent) {
    Path out = parent.resolve("new/results");
    Path page = out.resolve("page.html");
    run(command, "", network, folder.resolve("meters.csv"), "--out", out, "--report", page)
        .exits(0);
    assertThat(page).isNotEmptyFile();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "estimate||Voltage profile;Voltage magnitude (pu);Normalized residual (sigmas);over time;<polygon",
        "simulate|--scans 3|Active power (MW)",
        "compare|--estimators wls,lav|State error over time;State error (pu);Line-flow error (MVA)",
        "sensitivity|--scale-x 1.1|Error (deg);Standard deviation (pu)",
        "study identification|--trials 5|Success rate against error size;Error size (sigmas)",
        "study accuracy|--trials 5|CDQI P against;Instrument-transformer error (%)"
      })
  void pageIsSelfContainedAndNamesStayText(String command, String options, String expected)
      throws IOException {
    Path page = folder.resolve("page.html");
    Path tables = folder.resolve(command);
    List<Object> files =
        new ArrayList<>(
            List.of(network, folder.resolve("meters.csv"), "--report", page, "--out", tables));
    if (command.equals("compare")) {
      Collections.addAll(files, "--truth", folder.resolve("truth.csv"));
    }
    run(command, Objects.requireNonNullElse(options, ""), files.toArray()).exits(0);

    assertThat(Files.readString(page))
        .contains("<svg", "class=\"verdict\"", "&lt;script&gt;")
        .contains(expected.split(";"))
        .doesNotContain("<script", "src=", "href=", "url(", "http:", "https:", "NaN", "Infinity");
    for (File table : tables.toFile().listFiles()) {
      assertThat(Examples.csv(table.toPath()))
          .flatMap(Map::values)
          .noneMatch(cell -> cell.toString().startsWith("="));
    }
  }

  @Test
  void unobservableScanStillGetsItsPage() throws IOException {
    Path meters =
        Files.writeString(folder.resolve("one.csv"), "type,bus,branch,value,sigma\np,1,1,50,1\n");
    Path page = folder.resolve("failed.html");

    run("estimate", "", TEN_BUS, meters, "--report", page).exits(3);
    assertThat(Files.readString(page))
        .contains("verdict failed", "Unobservable")
        .doesNotContain("NaN");
  }

  @Test
  void pageNeverReplacesAnInput() {
    Path truth = folder.resolve("truth.csv");
    Cli run =
        run(
            "compare",
            "",
            network,
            folder.resolve("meters.csv"),
            "--truth",
            truth,
            "--report",
            truth);

    assertThat(run.exits(2).err()).contains("this is an input");
  }
}
