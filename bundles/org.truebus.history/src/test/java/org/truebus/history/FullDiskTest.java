package org.truebus.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.TrueBus;
import org.truebus.engine.run.Pipeline;
import org.truebus.io.GridMapping;
import org.truebus.io.MeterTable;
import org.truebus.model.Network;

class FullDiskTest {
  private static final String CASE =
      """
      function mpc = two
      mpc.baseMVA = 100;
      mpc.bus = [1 3 0 0 0 0 1 1 0 220 1 1.1 0.9; 2 1 50 10 0 0 1 1 0 220 1 1.1 0.9];
      mpc.gen = [1 50 0 99 -99 1 100 1 200 0];
      mpc.branch = [1 2 0 0.1 0 0 0 0 0 0 1 -360 360];
      """;

  private static final String METERS =
      """
      id,type,bus,branch,sigma
      V1,v,1,,0.01
      V2,v,2,,0.01
      P1,p,1,,1
      P2,p,2,,1
      P12,p,1,1,1
      Q2,q,2,,1
      """;

  @Test
  void theHistorySaysWhyAndResumesOnceThereIsRoom(@TempDir Path scratch) throws Exception {
    TrueBus truebus = new TrueBus();
    Network network = truebus.readNetwork(Files.writeString(scratch.resolve("two.m"), CASE, UTF_8));
    Path meterFile = Files.writeString(scratch.resolve("meters.csv"), METERS, UTF_8);
    MeterTable meters = truebus.readMeters(truebus.input(meterFile), GridMapping.toGrid(network));
    Pipeline pipeline = truebus.pipeline(meters.grid(), Settings.DEFAULTS).build();
    Path folder = scratch.resolve("a history? 100% #1");
    HistoryWriter writer =
        HistoryWriter.open(
            folder,
            truebus,
            new Setup(network, meters, Settings.DEFAULTS),
            pipeline,
            Retention.DEFAULT);
    Random noise = new Random(1);
    List<Long> stored = new ArrayList<>();
    List<String> faults = new ArrayList<>();
    for (int second = 1; second <= 40; second++) {
      if (second == 5 || second == 30) {
        // SQLite raises a limit of 1 to the pages that it has.
        writer.database().execute("PRAGMA max_page_count = " + (second == 5 ? 1 : 1_000_000));
      }
      double[] readings = {1, 0.99, 50 + noise.nextGaussian(), -50, 70, -10};
      long id = writer.append(pipeline.estimate(meters.scan(Integer.toString(second), readings)));
      assertThat(id).isEqualTo(second);
      writer.fault().ifPresentOrElse(faults::add, () -> stored.add(id));
    }
    assertThat(faults).hasSizeGreaterThan(15).allMatch(fault -> fault.endsWith("the disk is full"));
    assertThat(stored).startsWith(1L, 2L, 3L, 4L).contains(30L, 40L);

    List<Long> same = new ArrayList<>();
    Rerun rerun = new Rerun(History.in(folder), History.Range.ALL, truebus);
    for (Optional<Rerun.Outcome> next = rerun.next(); next.isPresent(); next = rerun.next()) {
      next.filter(Rerun.Outcome::isSame).ifPresent(outcome -> same.add(outcome.id()));
    }
    assertThat(same).isEqualTo(stored);
    writer.close();
  }
}
