package org.truebus.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;

/**
 * What a command reads and writes.
 *
 * @param out results, in UTF-8
 * @param err warnings and progress
 * @param terminal whether a person is watching {@code err}
 */
public record Streams(InputStream in, OutputStream out, PrintStream err, boolean terminal) {

  /** The streams of this process. Unlike {@code System.out}, this output reports a closed pipe. */
  static Streams standard() {
    System.setOut(System.err); // What a plug-in prints must not get into the results.
    // Java cannot tell that standard error is a terminal when the output is redirected.
    boolean terminal = Boolean.getBoolean("truebus.terminal");
    return new Streams(System.in, new FileOutputStream(FileDescriptor.out), System.err, terminal);
  }
}
