package org.truebus.acceptance.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.truebus.acceptance.cli.Cases.ROWS;
import static org.truebus.acceptance.cli.Cases.at;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.acceptance.Cli;

class SeriesCommandTest {
  private static final String HEADER = "time," + Cases.HEADER + "\n";

  @TempDir Path folder;
  private Path network;

  @BeforeEach
  void writeNetwork() throws IOException {
    network = Cases.threeBus(folder);
  }

  private Cli stream(String rows) {
    return Cli.piped(HEADER + rows, "estimate", network, "-", "--json");
  }

  private static List<String> field(Cli run, String name) {
    return run.jsonLines().stream().map(scan -> scan.get(name).asText()).toList();
  }

  @Test
  void metersComeAndGoAndAnUnsolvedScanDoesNotEndTheRun() {
    Cli run = stream(at(0, ROWS) + at(1, ROWS.subList(0, 1)) + at(2, ROWS.subList(1, 8))).exits(3);

    assertThat(field(run, "time")).containsExactly("0", "1", "2");
    assertThat(field(run, "status")).containsExactly("solved", "unobservable", "solved");
  }

  @Test
  void malformedRowIsReportedAndTheRunGoesOn() {
    Cli run = stream(at(0, ROWS) + at(1, ROWS) + "1,x,p,99,,1,1\n" + at(2, ROWS)).exits(0);

    assertThat(field(run, "status")).containsExactly("solved", "solved", "solved");
    assertThat(run.err()).contains("standard input:18:", "99");
  }

  @Test
  void timeThatRunsBackwardsIsReported() {
    assertThat(stream(at(10, ROWS) + at(5, ROWS)).err())
        .contains("standard input:10:", "backwards");
  }

  @Test
  void historianExportGivesAScanForEachRow() throws IOException {
    Path meters = Files.writeString(folder.resolve("placement.csv"), Cases.scan(ROWS));
    String export =
        """
        time,v2,v1,p12,p13,p2,q12,q13,q2
        2026-01-01T00:00:00Z,0.968,1.006,88.8,117.3,-50.1,56.8,66.3,-28.6
        2026-01-01T00:01:00Z,,1.006,88.8,117.3,-50.1,56.8,66.3,-28.6
        """;

    List<JsonNode> scans =
        Cli.piped(
                export,
                "estimate",
                network,
                meters,
                "--readings",
                "-",
                "--json",
                "--bad-data",
                "none")
            .exits(0)
            .jsonLines();

    assertThat(scans).hasSize(2);
    assertThat(scans.get(0).get("objective").doubleValue()).isCloseTo(8.63819, within(1e-4));
    assertThat(scans.get(1).at("/meters/7/status").textValue()).isEqualTo("unused");
  }

  @Test
  void textHasALineForEachScanAndCsvATimeColumn() throws IOException {
    Path out = folder.resolve("out");

    Cli run =
        Cli.piped(HEADER + at(0, ROWS) + at(60, ROWS), "estimate", network, "-", "--out", out);

    assertThat(run.exits(0).out())
        .containsSubsequence("0  solved", "60  solved", "2 scans: 2 solved", "Last scan");
    List<String> buses = Files.readAllLines(out.resolve("buses.csv"));
    assertThat(buses).hasSize(7);
    assertThat(buses.get(0)).startsWith("time,id,vm");
    assertThat(buses.get(6)).startsWith("60,3,0.94");
  }
}
