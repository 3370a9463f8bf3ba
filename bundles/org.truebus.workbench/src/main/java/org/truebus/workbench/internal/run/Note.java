package org.truebus.workbench.internal.run;

import java.util.List;
import org.truebus.model.Element;

/** A problem or a finding, with the elements to which it leads. */
public record Note(Tone tone, String kind, String message, List<Element> elements) {
  /** How much something matters. */
  public enum Tone {
    DONE,
    INFO,
    WARNING,
    ERROR
  }

  public static Note warning(String kind, String message) {
    return new Note(Tone.WARNING, kind, message, List.of());
  }
}
