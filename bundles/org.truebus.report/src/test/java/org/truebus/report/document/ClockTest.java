package org.truebus.report.document;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ClockTest {

  @Test
  void aDayHasTicksAtRoundHours() {
    Clock clock = new Clock();
    double[] times =
        Stream.of("2026-03-10T00:00:00", "2026-03-10T23:55:00").mapToDouble(clock::next).toArray();
    Scale scale = new Scale(clock.axis(), DoubleStream.of(times), 0, 800);

    assertThat(clock.axis().label()).isEqualTo("Time (2026-03-10)");
    assertThat(scale.ticks())
        .extracting(tick -> tick.lines().get(0))
        .startsWith("10 Mar", "03:00")
        .endsWith("21:00");
  }

  @Test
  void timeRunsOnWhenSummerTimeEnds() {
    Clock clock = new Clock();
    double before = clock.next("2026-10-25T02:55:00+02:00");

    assertThat(clock.next("2026-10-25T02:00:00+01:00") - before).isEqualTo(300);
    assertThat(clock.axis().label()).contains("UTC+02:00");
  }

  @Test
  void scansWithoutDatesArePlacedBySecondsOrByNumber() {
    Clock seconds = new Clock();
    Clock untimed = new Clock();

    assertThat(Stream.of("30", "", "90").map(seconds::next)).containsExactly(30.0, 30.0, 90.0);
    assertThat(Stream.of("", "").map(untimed::next)).containsExactly(1.0, 2.0);
    assertThat(seconds.axis().clock()).isFalse();
  }
}
