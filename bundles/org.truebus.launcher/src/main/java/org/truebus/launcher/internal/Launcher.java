package org.truebus.launcher.internal;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Starts Equinox on the bundles in {@code plugins} and {@code dropins}. Unlike Eclipse's launcher
 * it keeps no argument for itself, needs no p2 to find a new jar, and never writes to the
 * installation.
 */
public final class Launcher {
  private final Installation installation;
  private final List<File> bundles;
  private final Map<String, String> properties = new HashMap<>();

  private Launcher(Installation installation) throws IOException {
    this.installation = installation;
    bundles = installation.bundles();
    properties.putAll(installation.branding());
    properties.put("truebus.home", installation.home().toString());
    properties.put("truebus.dropins", installation.dropins().toString());
    properties.put("osgi.install.area", "file:" + installation.home() + "/");
  }

  public static void main(String[] arguments) {
    int code = 1;
    try {
      Launcher launcher = new Launcher(Installation.current());
      code =
          launcher.asksForWorkbench(arguments)
              ? launcher.workbench(Arrays.copyOfRange(arguments, 1, arguments.length))
              : launcher.commandLine(arguments);
    } catch (Exception | Error e) {
      System.err.println("error: TrueBus could not start; please report it with what follows");
      e.printStackTrace(System.err);
    } finally {
      System.exit(code); // Equinox's threads would keep the process alive.
    }
  }

  /** Help, and the news that there is no workbench, come from the command line. */
  private boolean asksForWorkbench(String[] arguments) {
    return arguments.length > 0
        && arguments[0].equals("workbench")
        && Arrays.stream(arguments).noneMatch(argument -> argument.startsWith("-"))
        && bundles.stream().anyMatch(file -> file.getName().startsWith("org.truebus.workbench"));
  }

  private int workbench(String[] arguments) throws Exception {
    properties.put("eclipse.application", "org.truebus.workbench.application");
    properties.put("eclipse.product", "org.truebus.workbench.product");
    Path workspace = Path.of(System.getProperty("user.home"), ".truebus", "workbench");
    properties.put("osgi.instance.area.default", "file:" + workspace + "/");
    return runRemembering("workbench", arguments);
  }

  private int commandLine(String[] arguments) throws Exception {
    properties.put("eclipse.application", "org.truebus.cli.application");
    properties.put("osgi.instance.area", "@none");
    // The parser would otherwise spend part of every start on types that no option has.
    properties.put("picocli.converters.excludes", "java.sql.*,java.time.*");
    properties.put("picocli.disable.closures", "true");
    return runRemembering("cli", arguments);
  }

  private int runRemembering(String application, String[] arguments) throws Exception {
    Path configuration = installation.configuration(application, bundles);
    if (Files.isWritable(configuration) && installation.cacheHasRoom()) {
      // Nothing changes from run to run, so there is nothing for an orderly stop to save.
      return start(configuration).run(arguments);
    }
    // Built aside and renamed, so that a simultaneous start never sees half a configuration.
    installation.abandoned().forEach(Launcher::delete);
    Path scratch = installation.scratch();
    try {
      Platform platform = start(scratch);
      int code = platform.run(arguments);
      platform.stop();
      if (installation.cacheHasRoom()) {
        keep(scratch, configuration);
      }
      return code;
    } finally {
      delete(scratch.toFile());
    }
  }

  private Platform start(Path configuration) throws Exception {
    Platform platform = new Platform(configuration, properties);
    platform.load(bundles);
    return platform;
  }

  private static void keep(Path scratch, Path configuration) {
    try {
      Files.move(scratch, configuration, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      // Another start was first, or the cache is read-only. Either way this run is complete.
    }
  }

  private static void delete(File file) {
    File[] children = file.listFiles();
    for (File child : children == null ? new File[0] : children) {
      delete(child);
    }
    file.delete();
  }
}
