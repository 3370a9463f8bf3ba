package org.truebus.audit.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.PiSection;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.TrueBus;
import org.truebus.io.Adjustment;
import org.truebus.io.GridMapping;
import org.truebus.model.Network;
import org.truebus.study.InstalledStudy;
import org.truebus.study.Progress;
import org.truebus.study.Request;
import org.truebus.study.StudyResult;

class TunedFilesTest {
  private static final String CASE =
      """
      function mpc = ring
      mpc.version = '2';
      mpc.baseMVA = 100;
      mpc.bus = [1 3 0 0 0 0 1 1 0 138 1 1.1 0.9; 2 1 60 20 0 0 1 1 0 138 1 1.1 0.9
        3 1 90 30 0 0 1 1 0 138 1 1.1 0.9; 4 1 40 10 0 0 1 1 0 69 1 1.1 0.9];
      mpc.gen = [1 190 0 300 -300 1.03 100 1 400 0];
      mpc.branch = [1 2 0.01 0.06 0.02 0 0 0 0 0 1 -360 360; 1 3 0.02 0.08 0.02 0 0 0 0 0 1 -360 360
        2 3 0.01 0.05 0.02 0 0 0 0 0 1 -360 360; 3 4 0 0.07 0 0 0 0 0.98 0 1 -360 360
        2 4 0.02 0.1 0 0 0 0 0 0 1 -360 360];
      """;

  private final TrueBus truebus = new TrueBus().withWarnings(warning -> {});
  @TempDir Path folder;
  private Network network;
  private Grid grid;

  /** The tap is a step above its report, line 2 has a fifth more reactance, and p:2 is reversed. */
  @BeforeEach
  void writeInputs() throws IOException {
    network = truebus.readNetwork(Files.writeString(folder.resolve("ring.m"), CASE));
    grid = GridMapping.toGrid(network);
    Grid actual =
        grid.withBranch(3, grid.branch(3).withTapMovedTo(0.9925, 0))
            .withBranch(1, grid.branch(1).withSection(PiSection.of(0.02, 0.096, 0.02)));
    Day day =
        new Day(grid, 1, 48, 0.25, (scan, given) -> actual)
            .distort("p:2", (scan, reading, sigma) -> -reading);
    List<String> meters =
        new ArrayList<>(
            List.of(
                "Meters of the ring",
                "id;type;bus;branch;sigma;unit;multiplier;Owner",
                "CB;status;;1;;;;Ops",
                "TAP;tap;;4;;pu;;Ops"));
    List<String> readings =
        new ArrayList<>(
            List.of(
                "tag,time,value",
                "CB," + day.scans.get(0).time() + ",1",
                "TAP," + day.scans.get(0).time() + ",0.98"));
    for (Scan scan : day.scans) {
      for (int i = 0; i < scan.size(); i++) {
        Meter meter = scan.meter(i);
        readings.add(
            meter.id() + "," + scan.time() + "," + 1000 * scan.value(i) * meter.scale(grid));
        if (scan == day.scans.get(0)) {
          String sigma = Double.toString(scan.sigma(i) * meter.scale(grid)).replace('.', ',');
          meters.add(
              String.join(
                  ";",
                  meter.id(),
                  meter.type().code(),
                  "" + (meter.bus() + 1),
                  meter.isFlow() ? "" + (meter.branch() + 1) : "",
                  sigma,
                  "",
                  "0,001",
                  "North, bay " + i));
        }
      }
    }
    Files.write(folder.resolve("meters.csv"), meters);
    Files.write(folder.resolve("export.csv"), readings);
  }

  private StudyResult audit(String meters, String tunedMeters, String tunedNetwork)
      throws IOException {
    Map<String, Path> files =
        Map.of(
            Request.NETWORK,
            folder.resolve("ring.m"),
            Request.METERS,
            folder.resolve(meters),
            Request.READINGS,
            folder.resolve("export.csv"),
            "tuned-meters",
            folder.resolve(tunedMeters),
            "tuned-network",
            folder.resolve(tunedNetwork));
    return new InstalledStudy("audit", "", "", new AuditStudy())
        .run(
            Request.of(truebus, grid, List.of(), Settings.of("checks", "6"))
                .withNetwork(network)
                .withFiles(files),
            Progress.NONE);
  }

  @Test
  void tunedFilesKeepAllElseAndNeedNoFurtherChange() throws IOException {
    ByteArrayOutputStream json = new ByteArrayOutputStream();
    audit("meters.csv", "tuned.csv", "tuned.m").writeJson(json);

    assertThat(json.toString(StandardCharsets.UTF_8))
        .startsWith("{\"scans\":48,\"availability\":{\"solved\":1,\"agreeing\":")
        .contains(
            "{\"id\":\"p:2\",\"diagnosis\":\"reversed\",\"badShare\":1,\"multiplier\":-0.001,\"correction\":0,",
            "\"suggestedSigma\":0.5,",
            "\"parameters\":[{",
            "\"events\":[");
    List<String> lines = Files.readAllLines(folder.resolve("tuned.csv"));
    assertThat(lines)
        .hasSameSizeAs(Files.readAllLines(folder.resolve("meters.csv")).stream().skip(1).toList())
        .startsWith(
            "id,type,bus,branch,sigma,unit,multiplier,Owner,correction", "CB,status,,1,,,,Ops,")
        .contains("p:2,p,2,,0.5,,-0.001,\"North, bay 4\",");
    assertThat(Double.parseDouble(lines.get(2).replace("TAP,tap,,4,,pu,,Ops,", "")))
        .isCloseTo(0.0125, within(0.001));

    network = truebus.readNetwork(folder.resolve("tuned.m"));
    grid = GridMapping.toGrid(network);
    assertThat(grid.branch(1).section().x()).isCloseTo(0.096, within(0.002));
    assertThat(grid.branch(3).ratio()).isCloseTo(0.9925, within(0.001));
    assertThat(audit("tuned.csv", "again.csv", "again.m").document().verdict())
        .anyMatch(line -> line.startsWith("Nothing needs to be changed"));
    assertThat(folder.resolve("again.csv")).hasSameTextualContentAs(folder.resolve("tuned.csv"));
  }

  @Test
  void noInputIsOverwrittenUnderAnotherName() throws IOException {
    Files.createSymbolicLink(folder.resolve("soft.csv"), folder.resolve("meters.csv"));
    Files.createLink(folder.resolve("hard.csv"), folder.resolve("export.csv"));
    Files.createDirectory(folder.resolve("sub"));

    for (String name : List.of("soft.csv", "hard.csv", "sub/../meters.csv")) {
      assertThatThrownBy(() -> audit("meters.csv", name, "tuned.m"))
          .isInstanceOf(RefusalException.class)
          .hasMessageContaining("input");
    }
    assertThatThrownBy(() -> audit("meters.csv", "tuned.csv", "./ring.m"))
        .hasMessageContaining("input");
    assertThat(folder.resolve("ring.m")).hasContent(CASE);
  }

  @Test
  void anUnknownFormatIsRefusedBeforeAnythingIsWritten() {
    assertThatThrownBy(() -> audit("meters.csv", "tuned.csv", "tuned.docx"))
        .isInstanceOf(RefusalException.class)
        .hasMessageContaining("tuned.docx");
    assertThat(folder.resolve("tuned.csv")).doesNotExist();
  }

  @Test
  void aSeriesInTheMeterFileKeepsEveryScan() throws IOException {
    Path series =
        Files.writeString(
            folder.resolve("series.csv"),
            "time,type,bus,value,percent_of_reading\n1,p,2,60,2%\n1,p,2,-60,2\n2,p,2,61,2\n2,p,2,-61,2\n");
    truebus.writeAdjusted(
        series, grid, Map.of("p@2", new Adjustment(-1, 0, 1.5)), folder.resolve("tuned.csv"));

    assertThat(folder.resolve("tuned.csv"))
        .hasContent(
            "time,type,bus,value,percent_of_reading,multiplier\n1,p,2,60,3,-1\n1,p,2,-60,2,\n2,p,2,61,3,-1\n2,p,2,-61,2,\n");
  }
}
