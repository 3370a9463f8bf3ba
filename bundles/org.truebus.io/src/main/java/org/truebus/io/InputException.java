package org.truebus.io;

import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;

/** Says that an input is at fault. The message lists every problem, one on a line. */
public class InputException extends IOException {
  private static final long serialVersionUID = 1L;

  private final Problem[] problems;

  public InputException(List<Problem> problems) {
    super(problems.stream().map(Problem::toString).collect(Collectors.joining("\n")));
    this.problems = problems.toArray(Problem[]::new);
  }

  /** The errors, in the order of their lines. */
  public List<Problem> problems() {
    return List.of(problems);
  }
}
