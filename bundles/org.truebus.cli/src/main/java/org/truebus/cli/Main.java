package org.truebus.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import org.truebus.cli.command.Commands;
import org.truebus.cli.support.Console;
import org.truebus.cli.support.ExitCode;
import org.truebus.core.plugin.PluginException;
import org.truebus.core.plugin.RefusalException;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The command line: runs a command, and turns every failure into a message and an exit code. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    System.exit(run(Streams.standard(), arguments));
  }

  /** Runs one command, and returns its exit code. */
  public static int run(Streams streams, String... arguments) {
    Console console = new Console(streams.in(), streams.out(), streams.err(), streams.terminal());
    try {
      int code = Commands.run(console, arguments);
      console.out().flush();
      return code;
    } catch (ParameterException e) {
      return misused(console, e);
    } catch (RefusalException e) {
      return refused(console, e.getMessage());
    } catch (IOException e) {
      return refused(console, describe(e));
    } catch (UncheckedIOException e) {
      return refused(console, describe(e.getCause()));
    } catch (PluginException e) {
      console.error(e.getMessage());
      if (Boolean.getBoolean("truebus.trace")) {
        e.printStackTrace(streams.err());
      }
    } catch (OutOfMemoryError e) {
      long megabytes = Runtime.getRuntime().maxMemory() >> 20;
      console.error("out of memory at " + megabytes + " MB; allow more with JAVA_OPTS=-Xmx4g");
    } catch (RuntimeException | Error e) {
      console.error("a fault in TrueBus itself; please report it with what follows");
      e.printStackTrace(streams.err());
    }
    return ExitCode.FAULT;
  }

  private static int misused(Console console, ParameterException e) {
    console.error(e.getMessage());
    CommandLine command = e.getCommandLine();
    UnmatchedArgumentException.printSuggestions(e, command.getErr());
    console.note("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return ExitCode.BAD_INPUT;
  }

  private static int refused(Console console, String message) {
    console.error(message);
    return ExitCode.BAD_INPUT;
  }

  /** The message of many file exceptions is only the file's name. */
  private static String describe(IOException e) {
    if (e instanceof FileSystemException failure && failure.getReason() == null) {
      if (e instanceof AccessDeniedException) {
        return failure.getFile() + ": no permission";
      }
      if (e instanceof NoSuchFileException) {
        return failure.getFile() + ": no such file or folder";
      }
      if (e instanceof FileAlreadyExistsException) {
        return failure.getFile() + ": it already exists";
      }
    }
    return Objects.requireNonNullElse(e.getMessage(), e.toString());
  }
}
