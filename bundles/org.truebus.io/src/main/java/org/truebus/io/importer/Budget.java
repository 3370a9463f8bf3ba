package org.truebus.io.importer;

import org.truebus.io.Input;
import org.truebus.io.InputException;
import org.truebus.io.ProblemLog;

/** Bounds the memory that one file can claim, however densely it packs its records. */
public final class Budget {
  /** With the file's own text, this leaves a third of the heap for everything else. */
  private static final int SIZE_LIMITS = 6;

  private final ProblemLog log;
  private long bytesLeft = SIZE_LIMITS * Input.sizeLimit();

  /** The allowance for the file whose faults go to this log. */
  public Budget(ProblemLog log) {
    this.log = log;
  }

  public ProblemLog log() {
    return log;
  }

  /** Accounts for memory that is about to be taken for something on the given line. */
  public void spend(long bytes, int line) throws InputException {
    bytesLeft -= bytes;
    if (bytesLeft < 0) {
      throw log.fatal(line, "too large: the Java heap cannot hold this many records");
    }
  }
}
