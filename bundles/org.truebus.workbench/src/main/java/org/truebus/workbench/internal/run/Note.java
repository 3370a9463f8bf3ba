package org.truebus.workbench.internal.run;

import java.util.List;
import java.util.Optional;
import org.truebus.model.Element;

/** A problem or a finding, with the elements to which it leads. */
public record Note(
    Tone tone, String kind, String message, List<Element> elements, Optional<Remedy> remedy) {
  public Note(Tone tone, String kind, String message, List<Element> elements) {
    this(tone, kind, message, elements, Optional.empty());
  }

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
