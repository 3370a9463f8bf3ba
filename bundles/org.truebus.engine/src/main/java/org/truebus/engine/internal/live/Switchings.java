package org.truebus.engine.internal.live;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntConsumer;

/** Says when changes of status call for a scan: one for each burst, and none for chatter. */
final class Switchings {
  /** A burst that goes on is cut off after this many settling times. */
  private static final int LONGEST_BURST = 5;

  /** Two unsuccessful reclosures are five changes. More, with no rest between, is chatter. */
  private static final int MOST_CHANGES = 5;

  /** In seconds. */
  private static final double REST = 10;

  private final double settle;
  private final IntConsumer chatters;
  private final Map<Integer, Contact> contacts = new HashMap<>();
  private double first = Timing.NEVER;
  private double last = Timing.NEVER;

  private static final class Contact {
    private double changed = Timing.LONG_AGO;
    private long changes;
    private boolean reported;
  }

  /** The listener is told once of each row that chatters. */
  Switchings(double settle, IntConsumer chatters) {
    this.settle = settle;
    this.chatters = chatters;
  }

  void changed(int tag, double now) {
    Contact contact = contacts.computeIfAbsent(tag, it -> new Contact());
    contact.changes = Math.abs(now - contact.changed) < REST ? contact.changes + 1 : 1;
    contact.changed = now;
    if (contact.changes <= MOST_CHANGES) {
      first = Math.min(first, now);
      last = now;
    } else if (!contact.reported) {
      contact.reported = true;
      chatters.accept(tag);
    }
  }

  /** When the changes so far are to make a scan. */
  double due() {
    return Math.min(last + settle, first + LONGEST_BURST * settle);
  }

  void clear() {
    first = Timing.NEVER;
    last = Timing.NEVER;
  }
}
