package org.truebus.io;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.eclipse.emf.ecore.EObject;
import org.truebus.model.Network;
import org.truebus.model.validation.NetworkValidator;
import org.truebus.model.validation.Violation;

/** Collects the errors of one input, so that they are listed together, and passes on warnings. */
public final class ProblemLog {
  private static final int MAX_ERRORS = 1000;
  private static final int MAX_QUOTED = 60;
  private static final int MAX_LISTED = 8;

  private final String file;
  private final Consumer<Problem> warnings;
  private final List<Problem> errors = new ArrayList<>();
  private final Map<EObject, Integer> lines = new IdentityHashMap<>();
  private int noted;

  ProblemLog(String file, Consumer<Problem> warnings) {
    this.file = file;
    this.warnings = warnings;
  }

  /** A file's text made fit for a message: quoted, short, and without control characters. */
  public static String quote(String text) {
    String start = text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text;
    return "'" + printable(start) + "'";
  }

  /** The first few of some names, and how many more there are. */
  public static String some(Collection<String> names) {
    String first = names.stream().limit(MAX_LISTED).collect(Collectors.joining(", "));
    int more = names.size() - MAX_LISTED;
    return more > 0 ? first + " and " + more + " more" : first;
  }

  private static String printable(String text) {
    return text.replaceAll("\\p{Cc}", "?");
  }

  /** Tells the user of something that was left out or assumed. */
  public void warn(int line, String message) {
    warnings.accept(new Problem(file, line, printable(message)));
  }

  /**
   * Notes an error, after which reading goes on.
   *
   * @throws InputException when there are so many errors that reading on is of no use
   */
  public void error(int line, String message) throws InputException {
    Problem problem = new Problem(file, line, printable(message));
    if (!errors.contains(problem)) {
      errors.add(problem);
    }
    if (++noted >= MAX_ERRORS) {
      throw fatal(line, "stopped after " + MAX_ERRORS + " errors");
    }
  }

  /** The exception for an error that ends the reading. It includes the errors noted so far. */
  public InputException fatal(int line, String message) {
    errors.add(new Problem(file, line, printable(message)));
    return failure();
  }

  /** As {@link #fatal(int, String)}, for an error that a library reported. */
  public InputException fatal(int line, String message, Throwable cause) {
    InputException failure = fatal(line, message);
    failure.initCause(cause);
    return failure;
  }

  /** Throws the errors noted so far, if there are any. */
  public void failOnErrors() throws InputException {
    if (!errors.isEmpty()) {
      throw failure();
    }
  }

  /**
   * Throws the errors noted so far, if there are any, and with them whatever else is wrong with the
   * network that was being built, so that one run lists all.
   */
  public void failOnErrors(Network unfinished) throws InputException {
    if (errors.isEmpty()) {
      return;
    }
    Set<Integer> faulty = errors.stream().map(Problem::line).collect(Collectors.toSet());
    for (Violation violation : NetworkValidator.validate(unfinished)) {
      Integer line = lines.get(violation.element());
      // What else is wrong on a faulty line is most likely a consequence.
      if (violation.isError() && line != null && !faulty.contains(line)) {
        error(line, violation.message());
      }
    }
    throw failure();
  }

  /** Remembers the line that defines an element, for the messages of {@link #validate}. */
  public <T extends EObject> T locate(T element, int line) {
    lines.put(element, line);
    return element;
  }

  /** Validates a network, then throws its errors together with those noted so far. */
  public void validate(Network network) throws InputException {
    for (Violation violation : NetworkValidator.validate(network)) {
      int line = lines.getOrDefault(violation.element(), Problem.WHOLE_FILE);
      if (violation.isError()) {
        error(line, violation.message());
      } else {
        warn(line, violation.message());
      }
    }
    lines.clear();
    failOnErrors();
  }

  private InputException failure() {
    errors.sort(Comparator.comparingInt(Problem::line));
    InputException failure = new InputException(errors);
    errors.clear();
    return failure;
  }
}
