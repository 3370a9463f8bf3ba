package org.truebus.report.table;

import java.util.Locale;
import org.truebus.core.plugin.Finding.Subject;

/**
 * An element of the network to which a row refers, so that a diagram can show the row.
 *
 * @param label a few words for the diagram, such as "112% loaded"; may be empty
 */
public record Element(Subject subject, String id, Role role, String label) {

  /** What the row says of the element. */
  public enum Role {
    /** The row is about it. */
    TOPIC,
    /** It is out of service in the row's case. */
    OUTAGE,
    /** It breaks a limit in the row's case. */
    VIOLATION
  }

  /** An element without a label. */
  public Element(Subject subject, String id, Role role) {
    this(subject, id, role, "");
  }

  /** The element that a row is about. */
  public static Element of(Subject subject, String id) {
    return new Element(subject, id, Role.TOPIC);
  }

  /** As users write it, such as {@code branch:7}. */
  @Override
  public String toString() {
    return subject.name().toLowerCase(Locale.ROOT) + ":" + id;
  }
}
