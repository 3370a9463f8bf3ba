package org.truebus.format.cgmes.internal.rdf;

import java.util.List;
import org.truebus.io.InputException;
import org.truebus.io.Problem;

/** What is wrong at one place of a set. {@link Model} gathers these, so that one run lists many. */
public final class Fault extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final Problem problem;

  Fault(String file, int line, String message) {
    super(message, null, false, false);
    problem = new Problem(file, line, message.replaceAll("\\p{Cc}", "?"));
  }

  public Problem problem() {
    return problem;
  }

  /** This fault alone, as the end of the reading. */
  public InputException alone() {
    return new InputException(List.of(problem));
  }
}
