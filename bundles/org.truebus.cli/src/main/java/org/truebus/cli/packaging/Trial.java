package org.truebus.cli.packaging;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.File;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * What an installation finds when it is started: the only sure test that its plug-ins resolve and
 * load.
 */
record Trial(List<Found> plugins, List<String> problems) {
  private static final int TIME_LIMIT_SECONDS = 120;

  /** A plug-in that works, with the keys by which {@code --set} reaches its options. */
  record Found(String id, String bundle, List<String> setKeys) {}

  static Trial of(Installation installation) throws IOException {
    try (Scratch scratch = Scratch.temporary()) {
      Path lib = installation.home().resolve("lib");
      File answer = scratch.folder().resolve("plugins.json").toFile();
      ProcessBuilder command =
          new ProcessBuilder(
                  Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                  "-XX:TieredStopAtLevel=1",
                  "-cp",
                  lib.resolve("launcher.jar") + File.pathSeparator + lib.resolve("equinox.jar"),
                  "org.truebus.launcher.internal.Launcher",
                  "plugins",
                  "--json")
              .redirectOutput(answer)
              .redirectError(Redirect.DISCARD);
      command.environment().put("TRUEBUS_DROPINS", installation.dropins().toString());
      command.environment().put("TRUEBUS_CACHE", scratch.folder().toString());
      return succeeds(command.start()) && answer.length() > 0
          ? read(answer)
          : new Trial(List.of(), List.of("TrueBus does not start with these plug-ins"));
    }
  }

  private static boolean succeeds(Process process) throws InterruptedIOException {
    try {
      return process.waitFor(TIME_LIMIT_SECONDS, TimeUnit.SECONDS) && process.exitValue() == 0;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    } finally {
      process.destroyForcibly();
    }
  }

  private static Trial read(File answer) throws IOException {
    Trial trial = new Trial(new ArrayList<>(), new ArrayList<>());
    try (JsonParser json = new JsonFactory().createParser(answer)) {
      String id = "";
      for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
        // Such as /estimators/0/id or /problems/2.
        String[] path = json.getParsingContext().pathAsPointer().toString().split("/");
        if (token != JsonToken.VALUE_STRING) {
          continue;
        }
        if (path[1].equals("problems")) {
          trial.problems().add(json.getText());
        } else if (path[3].equals("id")) {
          id = json.getText();
        } else if (path[3].equals("bundle")) {
          trial.plugins().add(new Found(id, json.getText(), new ArrayList<>()));
        } else if (path[1].matches("estimators|badDataSchemes")
            && path[path.length - 1].equals("key")) {
          Found last = trial.plugins().get(trial.plugins().size() - 1);
          Collections.addAll(last.setKeys(), json.getText(), id + "." + json.getText());
        }
      }
    }
    return trial;
  }

  List<String> idsOf(String bundle) {
    return plugins.stream().filter(found -> found.bundle().equals(bundle)).map(Found::id).toList();
  }
}
