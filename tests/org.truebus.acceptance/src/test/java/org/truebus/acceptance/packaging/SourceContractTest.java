package org.truebus.acceptance.packaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.net.URI;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.truebus.core.meter.Quality;
import org.truebus.io.feed.Point;
import org.truebus.io.feed.Reading;
import org.truebus.io.feed.Source;
import org.truebus.io.feed.Subscription;
import org.truebus.testkit.Check;
import org.truebus.testkit.SourceContract;

/** The suite passes a sound source, and names the rule that a faulty one breaks. */
class SourceContractTest {
  /** The wire to the latest client, on which an empty message is its end. */
  private volatile BlockingQueue<Optional<Reading>> wire = new LinkedBlockingQueue<>();

  private volatile boolean listening;

  enum Fault {
    NONE,
    WRONG_CLOCK,
    DROPS_QUALITY,
    DELIVERS_ALL,
    THROWS_UNCHECKED
  }

  private final class Peer implements SourceContract.Peer {
    Peer() {
      listening = true;
    }

    @Override
    public URI uri() {
      return URI.create("memory:peer");
    }

    @Override
    public List<Point> points() {
      return List.of(new Point("a", "p", "MW"), new Point("b", "v", "kV"));
    }

    @Override
    public void send(Point point, double value, Quality quality) {
      wire.add(Optional.of(new Reading(point, value, Instant.now(), quality)));
    }

    @Override
    public void hangUp() {
      wire.add(Optional.empty());
    }

    @Override
    public void close() {
      listening = false;
    }
  }

  private record Client(BlockingQueue<Optional<Reading>> wire, Subscription asked, Fault fault)
      implements Source.Connection {
    @Override
    public List<Reading> read() throws IOException {
      Reading sent;
      try {
        sent = wire.take().orElseThrow(() -> new IOException("closed"));
      } catch (InterruptedException e) {
        throw new IOException(e);
      }
      Instant time = sent.time().plusSeconds(fault == Fault.WRONG_CLOCK ? 3600 : 0);
      Quality quality = fault == Fault.DROPS_QUALITY ? Quality.GOOD : sent.quality();
      return fault == Fault.DELIVERS_ALL || asked.points().contains(sent.point())
          ? List.of(new Reading(sent.point(), sent.value(), time, quality))
          : List.of();
    }

    @Override
    public void close() {
      wire.add(Optional.empty());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "NONE, ''",
    "WRONG_CLOCK, 'it delivers each value, in order and with its time'",
    "DROPS_QUALITY, a value flagged bad is not delivered as usable",
    "DELIVERS_ALL, it delivers only the points that were asked for",
    "THROWS_UNCHECKED, it reports a peer that is not there"
  })
  void exactlyTheBrokenRuleFails(Fault fault, String rule) {
    Source source =
        subscription -> {
          if (!listening && fault == Fault.THROWS_UNCHECKED) {
            throw new IllegalStateException("refused");
          } else if (!listening) {
            throw new IOException("refused");
          }
          wire = new LinkedBlockingQueue<>();
          return new Client(wire, subscription, fault);
        };

    List<String> failed =
        SourceContract.checks(source, Peer::new).stream()
            .filter(check -> catchThrowable(check::run) != null)
            .map(Check::name)
            .toList();

    assertThat(String.join("; ", failed)).isEqualTo(rule);
  }
}
