package org.truebus.engine.internal.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.truebus.core.meter.Quality;
import org.truebus.io.feed.Cadence;
import org.truebus.io.feed.Reading;

/** Each source offers its whole recording at once, and is held back. */
class RecordingTest {
  private Plant plant;

  private void open(double interval, double maxAge, String... sources) {
    plant = new Plant(new Timing(new Cadence(interval, maxAge), 10, false, 0, true), sources);
  }

  /** Each value is its time. */
  private static List<Reading> at(double... times) {
    return Arrays.stream(times).mapToObj(time -> Plant.reading(Plant.ANGLE, time, time)).toList();
  }

  /** The time and the values of each scan. */
  private List<String> play(Map<String, List<Reading>> recordings) {
    List<String> scans = new ArrayList<>();
    Map<String, Integer> taken = new HashMap<>();
    for (int step = 0; step < 1000; step++) {
      double now = step;
      recordings.forEach(
          (source, readings) -> {
            int from = taken.getOrDefault(source, 0);
            if (from < readings.size()) {
              taken.put(source, plant.schedule.offer(plant.feeds.get(source), readings, from, now));
            }
          });
      plant
          .schedule
          .poll(now)
          .ifPresent(it -> scans.add(Plant.time(it) + Arrays.toString(it.scan().values())));
    }
    return scans;
  }

  @Test
  void withoutAnIntervalEachTimeOfAnySourceIsAScan() {
    open(0, 0, "east", "west");

    assertThat(play(Map.of("east", at(0, 300, 900), "west", at(0, 600, 900))))
        .containsExactly(
            "0.0[0.0, 0.0]", "300.0[300.0, NaN]", "600.0[NaN, 600.0]", "900.0[900.0, 900.0]");
    assertThat(plant.warnings).isEmpty();
  }

  @Test
  void regularScansGoOnWhileAReadingHoldsAndASilentSourceIsLeftOut() {
    open(10, 20, "east", "west");

    assertThat(play(Map.of("east", at(1, 9, 12, 95))))
        .containsExactly(
            "10.0[9.0, NaN]", "20.0[12.0, NaN]", "30.0[12.0, NaN]", "100.0[95.0, NaN]");
  }

  @Test
  void anInterrogationsAnswerDoesNotSetTheTime() {
    open(0, 0, "rtu");
    List<Reading> readings = new ArrayList<>(at(0, 5));
    readings.add(0, Reading.unstamped(Plant.ANGLE, 99, Quality.GOOD));
    readings.add(2, Reading.unstamped(Plant.ANGLE, 99, Quality.GOOD));

    assertThat(play(Map.of("rtu", readings))).containsExactly("0.0[0.0]", "5.0[5.0]");
  }

  @Test
  void phasorsCountOnlyAtOneInstant() {
    open(1, 10, "pmuA", "pmuB");

    assertThat(play(Map.of("pmuA", at(0.5, 1, 1.5, 2, 2.5), "pmuB", at(0.5, 1, 1.5, 2.5))))
        .containsExactly("1.0[1.0, 1.0]", "2.0[2.0, NaN]", "3.0[2.5, 2.5]");
  }

  @Test
  void aRecordingMayStartAgain() {
    open(0, 0, "pmuA");

    assertThat(play(Map.of("pmuA", at(1, 2, 3, 1, 2, 3))))
        .containsExactly("1.0[1.0]", "2.0[2.0]", "3.0[3.0]", "2.0[2.0]", "3.0[3.0]");
    assertThat(plant.warnings).hasSize(2).anyMatch(it -> it.contains("went back"));
  }
}
