package org.truebus.service.internal.api;

import java.io.IOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.truebus.report.Part;
import org.truebus.service.internal.http.Body;

/**
 * Results as JSON. One is written when a client first asks for it, and is then shared. They are
 * written one at a time, so that any number of clients take one core at most.
 */
final class Renderings {
  private static final int MOST_KEPT = 32;

  private final long room = Runtime.getRuntime().maxMemory() / 50;
  private final Map<Key, Body> kept = new LinkedHashMap<>();
  private final Lock turn = new ReentrantLock(true);

  private record Key(long id, Set<Part> parts) {}

  Body of(long id, Set<Part> parts, Body.Content content) throws IOException, InterruptedException {
    Key key = new Key(id, parts);
    Optional<Body> ready = find(key);
    if (ready.isPresent()) {
      return ready.get();
    }
    turn.lockInterruptibly();
    try {
      ready = find(key);
      return ready.isPresent() ? ready.get() : keep(key, Body.of(content));
    } finally {
      turn.unlock();
    }
  }

  private synchronized Optional<Body> find(Key key) {
    return Optional.ofNullable(kept.get(key));
  }

  /** The newest always stays, and so does the one before, which may be other clients' tables. */
  private synchronized Body keep(Key key, Body body) {
    kept.put(key, body);
    long bytes = kept.values().stream().mapToLong(Body::size).sum();
    Iterator<Body> oldest = kept.values().iterator();
    while (kept.size() > MOST_KEPT || kept.size() > 2 && bytes > room) {
      bytes -= oldest.next().size();
      oldest.remove();
    }
    return body;
  }
}
