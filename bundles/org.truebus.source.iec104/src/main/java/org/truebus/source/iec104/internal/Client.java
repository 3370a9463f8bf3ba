package org.truebus.source.iec104.internal;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.truebus.io.feed.Reading;
import org.truebus.io.feed.Source;
import org.truebus.source.iec104.internal.wire.Asdu;
import org.truebus.source.iec104.internal.wire.Link;
import org.truebus.source.iec104.internal.wire.Session;

/** An open connection. The only ASDU that it can send is an interrogation. */
final class Client implements Source.Connection {
  private final Link link;
  private final Stations stations;
  private List<Reading> readings = new ArrayList<>();
  private boolean hasMessage;
  private Optional<IOException> failure = Optional.empty();

  private Client(Link link, Stations stations) {
    this.link = link;
    this.stations = stations;
  }

  /** Waits until the peer has started its transfer of data. */
  static Client start(Link link, Stations stations) throws IOException {
    Client client = new Client(link, stations);
    try {
      while (!link.session().isStarted()) {
        client.exchange();
      }
      client.interrogate();
      link.flush();
    } catch (IOException e) {
      link.close();
      if (!client.hasMessage) {
        throw e;
      }
      client.failure = Optional.of(e);
    }
    return client;
  }

  /** All that has arrived is returned together. What came before a failure is still good. */
  @Override
  public List<Reading> read() throws IOException {
    try {
      while (!hasMessage && failure.isEmpty()) {
        exchange();
      }
    } catch (IOException e) {
      failure = Optional.of(e);
    }
    if (readings.isEmpty() && failure.isPresent()) {
      throw failure.get();
    }
    List<Reading> message = readings;
    readings = new ArrayList<>();
    hasMessage = false;
    return message;
  }

  private void exchange() throws IOException {
    interrogate();
    link.exchange(link.session().canSend() ? stations.nextLook() : Session.NEVER, this::take);
  }

  private void interrogate() {
    Session session = link.session();
    long now = Link.now();
    while (session.canSend() && now >= stations.nextLook()) {
      stations
          .look(now)
          .ifPresent(station -> session.send(Asdu.interrogation(Asdu.ACTIVATION, 0, station), now));
    }
  }

  private void take(Asdu asdu) throws IOException {
    hasMessage |= stations.take(asdu, Link.now(), Instant.now(), readings::add);
  }

  @Override
  public void close() throws IOException {
    link.close();
  }
}
