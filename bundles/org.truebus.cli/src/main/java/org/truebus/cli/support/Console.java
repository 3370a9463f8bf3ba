package org.truebus.cli.support;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.function.Supplier;
import org.truebus.engine.run.Runner;
import org.truebus.report.table.Page;

/** Results go to standard output; warnings and progress share standard error. */
public final class Console {
  private static final int BAR_WIDTH = 30;
  private static final long FIRST_DRAW_NANOS = 500_000_000;
  private static final long REDRAW_NANOS = 100_000_000;

  private final InputStream in;
  private final OutputStream out;
  private final PrintStream err;
  private final boolean terminal;
  private boolean readerLeft;
  private long nextDraw = System.nanoTime() + FIRST_DRAW_NANOS;
  private String bar = "";
  private boolean barShown;

  /** Progress is shown only if {@code err} is a terminal. */
  @SuppressWarnings("resource") // The streams belong to the process.
  public Console(InputStream in, OutputStream out, PrintStream err, boolean terminal) {
    this.in = in;
    this.out = new BufferedOutputStream(new Results(out), 1 << 16);
    this.err = err;
    this.terminal = terminal;
  }

  public InputStream in() {
    return in;
  }

  /** Standard output. It is buffered, and is flushed when the command ends. */
  public OutputStream out() {
    return out;
  }

  /** Standard error, for libraries that print by themselves. */
  public PrintStream err() {
    return err;
  }

  /** Whether nothing reads the output any more, as after {@code | head}. */
  public boolean readerLeft() {
    return readerLeft;
  }

  /** A line on standard output. */
  public void say(String line) throws IOException {
    out.write((Page.printable(line) + "\n").getBytes(StandardCharsets.UTF_8));
  }

  public void error(String message) {
    message.lines().forEach(line -> note("error: " + line));
  }

  /** A warning about a scan that is read ahead waits for the results of those before it. */
  public void warn(String message) {
    Runner.inTurn(() -> message.lines().forEach(line -> note("warning: " + line)));
  }

  /** A line on standard error. */
  public synchronized void note(String line) {
    clearProgress();
    err.println(Page.printable(line));
  }

  /**
   * Shows progress on a terminal. It may be called often, and from any thread.
   *
   * @param fraction from 0 to 1, or NaN when the end is unknown
   */
  public synchronized void progress(double fraction, Supplier<String> label) {
    if (!terminal) {
      return;
    }
    long now = System.nanoTime();
    if (now - nextDraw >= 0) {
      nextDraw = now + REDRAW_NANOS;
      clearProgress();
      bar = (Double.isNaN(fraction) ? "" : bar(fraction)) + label.get();
    }
    if (!barShown && !bar.isEmpty()) {
      err.print(bar);
      err.flush();
      barShown = true;
    }
  }

  private static String bar(double fraction) {
    double done = Math.max(0, Math.min(1, fraction));
    int filled = (int) (done * BAR_WIDTH);
    return "["
        + "#".repeat(filled)
        + "-".repeat(BAR_WIDTH - filled)
        + "] "
        + (int) (100 * done)
        + "%  ";
  }

  /** Takes the progress bar off the terminal. */
  public synchronized void clearProgress() {
    if (barShown) {
      err.print("\r" + " ".repeat(bar.length()) + "\r");
      err.flush();
      barShown = false;
    }
  }

  /** Makes way for results, which may go to the same terminal, and forgives a closed pipe. */
  private final class Results extends OutputStream {
    private final OutputStream target;

    Results(OutputStream target) {
      this.target = target;
    }

    @Override
    public void write(int value) throws IOException {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int start, int length) throws IOException {
      clearProgress();
      try {
        if (!readerLeft) {
          target.write(bytes, start, length);
          target.flush();
        }
      } catch (IOException e) {
        readerLeft = String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT).contains("pipe");
        if (!readerLeft) {
          throw new IOException("standard output: " + e.getMessage(), e);
        }
      }
    }
  }
}
