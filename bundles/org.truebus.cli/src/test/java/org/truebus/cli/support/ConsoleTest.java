package org.truebus.cli.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import org.junit.jupiter.api.Test;

class ConsoleTest {
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();

  private Console console(OutputStream out, boolean terminal) {
    return new Console(
        InputStream.nullInputStream(), out, new PrintStream(err, true, UTF_8), terminal);
  }

  private static OutputStream failing(String cause) {
    return new OutputStream() {
      @Override
      public void write(int value) throws IOException {
        throw new IOException(cause);
      }
    };
  }

  @Test
  void progressIsDrawnOnlyOnATerminalAndMakesWayForAWarning() throws InterruptedException {
    Console redirected = console(OutputStream.nullOutputStream(), false);
    Console terminal = console(OutputStream.nullOutputStream(), true);
    Thread.sleep(600); // A short job shows no bar.

    redirected.progress(0.5, () -> "7 scans");
    assertThat(err.size()).isZero();

    terminal.progress(0.5, () -> "7 scans");
    terminal.warn("late");
    assertThat(err.toString(UTF_8)).matches("\\[#{15}-{15}] 50%  7 scans\r +\rwarning: late\\R");
  }

  @Test
  void textFromAFileCannotSteerTheTerminal() {
    console(OutputStream.nullOutputStream(), true).error("bus \033[2J");

    assertThat(err.toString(UTF_8)).doesNotContain("\033");
  }

  @Test
  void closedPipeIsForgivenButAFullDiskIsNot() throws IOException {
    Console piped = console(failing("Broken pipe"), false);
    piped.say("result");
    piped.out().flush();
    assertThat(piped.readerLeft()).isTrue();

    Console full = console(failing("No space left on device"), false);
    full.say("result");
    assertThatIOException().isThrownBy(full.out()::flush).withMessageContaining("No space");
  }
}
