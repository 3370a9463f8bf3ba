package org.truebus.io.text;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.truebus.io.Problem;
import org.truebus.io.ProblemLog;
import org.truebus.model.Element;
import org.truebus.model.support.Elements;

/** Gathers what an importer or exporter changes or leaves out, into one warning for each reason. */
public final class Losses {
  private final Consumer<String> warnings;
  private final Map<String, Set<String>> byReason = new LinkedHashMap<>();

  public Losses(Consumer<String> warnings) {
    this.warnings = warnings;
  }

  /** Losses that are reported as warnings about a whole input. */
  public static Losses of(ProblemLog log) {
    return new Losses(message -> log.warn(Problem.WHOLE_FILE, message));
  }

  /** Notes that a reason applies to an element. */
  public void add(String reason, Element element) {
    add(reason, Elements.label(element));
  }

  /** Notes that a reason applies to something that is not an element of the network. */
  public void add(String reason, String what) {
    byReason.computeIfAbsent(reason, unused -> new LinkedHashSet<>()).add(what);
  }

  /** Gives the warnings, each in the form {@code reason: a, b and 12 more}. */
  public void report() {
    byReason.forEach((reason, what) -> warnings.accept(reason + ": " + ProblemLog.some(what)));
    byReason.clear();
  }
}
