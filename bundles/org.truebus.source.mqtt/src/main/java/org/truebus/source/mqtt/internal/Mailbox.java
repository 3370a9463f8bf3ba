package org.truebus.source.mqtt.internal;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.truebus.io.feed.Point;
import org.truebus.io.feed.Reading;

/** Takes readings from Paho's thread to the reader's. When it is full, the broker has to wait. */
final class Mailbox {
  private static final int SPARE = 10_000;

  private final int capacity;
  private List<Reading> readings = new ArrayList<>();
  private boolean attended;
  private Optional<IOException> end = Optional.empty();

  Mailbox(int points) {
    capacity = 2 * points + SPARE;
  }

  synchronized void put(List<Reading> message) throws InterruptedException {
    while (readings.size() >= capacity && end.isEmpty()) {
      if (attended) {
        wait();
      } else {
        keepNewest();
      }
    }
    if (end.isEmpty()) {
      readings.addAll(message);
      notifyAll();
    }
  }

  /** The answers to a subscription come on the same thread, so until then it must not wait. */
  private void keepNewest() {
    Map<Point, Reading> newest = new LinkedHashMap<>();
    readings.forEach(reading -> newest.put(reading.point(), reading));
    readings = new ArrayList<>(newest.values());
  }

  /** Waits for readings. Those that came before the end are still given. */
  synchronized List<Reading> take() throws IOException {
    attended = true;
    try {
      while (readings.isEmpty()) {
        if (end.isPresent()) {
          throw end.get();
        }
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw (IOException) new InterruptedIOException("it was interrupted").initCause(e);
    }
    List<Reading> taken = readings;
    readings = new ArrayList<>();
    notifyAll();
    return taken;
  }

  synchronized void end(IOException cause) {
    end = end.or(() -> Optional.of(cause));
    notifyAll();
  }
}
