package org.truebus.workbench.tests;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.truebus.core.meter.Quality;
import org.truebus.io.feed.Reading;
import org.truebus.io.feed.Source;
import org.truebus.io.feed.Subscription;

/** A live source for the three-bus case, whose state a test sets. */
public final class Substation implements Source {
  static final String METERS =
      """
      id,type,bus,branch,sigma,address
      V1,v,1,,0.004,rtu:0
      V2,v,2,,0.004,rtu:1
      p12,p,1,1,0.8,rtu:2
      q12,q,1,1,0.8,rtu:3
      p13,p,1,2,0.8,rtu:4
      q13,q,1,2,0.8,rtu:5
      p2,p,2,,1,rtu:6
      q2,q,2,,1,rtu:7
      s3,status,,3,,rtu:8
      """;

  private static volatile State state = State.NORMAL;

  /** The readings come from load flows. */
  enum State {
    NORMAL(1, 0.9744, 89.17, 56.44, 116.19, 67.61, -50, -30, 1),
    LINE_3_OPEN(1, 0.9857, 50.35, 31.05, 156.80, 97.00, -50, -30, 0),
    DOWN;

    private final double[] readings;

    State(double... readings) {
      this.readings = readings;
    }
  }

  static void become(State next) {
    state = next;
  }

  private static double[] readings() throws IOException {
    State now = state;
    if (now == State.DOWN) {
      throw new IOException("the line is cut");
    }
    return now.readings;
  }

  @Override
  public Source.Connection connect(Subscription subscription) throws IOException {
    readings();
    return new Source.Connection() {
      private volatile boolean closed;

      @Override
      public List<Reading> read() throws IOException {
        Ui.pause(20);
        if (closed) {
          throw new IOException("closed");
        }
        double[] values = readings();
        Instant now = Instant.now();
        return subscription.points().stream()
            .map(
                point ->
                    new Reading(point, values[Integer.parseInt(point.name())], now, Quality.GOOD))
            .toList();
      }

      @Override
      public void close() {
        closed = true;
      }
    };
  }
}
