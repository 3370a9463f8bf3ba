package org.truebus.cli.study;

import java.io.File;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.truebus.cli.packaging.ClusterJars;
import org.truebus.cli.packaging.Installation;
import org.truebus.cli.packaging.SparkHome;
import org.truebus.cli.support.Console;
import org.truebus.core.plugin.RefusalException;
import org.truebus.study.Cluster;

/**
 * Takes a study to Spark, which does not run inside Equinox: the command is handed to {@code
 * spark-submit}, where it runs again on a plain class path that holds the job.
 */
final class Spark {
  private static final String JOB_CLASS = "org.truebus.spark.SparkCluster";
  private static final Pattern MASTER =
      Pattern.compile(
          "local(\\[(\\*|[1-9]\\d{0,3})(, ?\\d{1,4})?])?|yarn|k8s://.+|spark://(?<hosts>([^,/]+:\\d{1,5},?)+)");
  private static final Pattern ON_THIS_MACHINE =
      Pattern.compile("local.*|spark://(localhost|127\\.0\\.0\\.1):\\d+");
  private static final int CONNECT_MILLISECONDS = 5000;
  private static final int HIGHEST_PORT = 65_535;

  private Spark() {}

  /** The cluster, if this process was started by {@code spark-submit}. */
  static Optional<Cluster> cluster(String master) {
    try {
      return Optional.of(
          Class.forName(JOB_CLASS)
              .asSubclass(Cluster.class)
              .getConstructor(String.class)
              .newInstance(master));
    } catch (ClassNotFoundException e) {
      return Optional.empty();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Runs the same command under {@code spark-submit}, and returns its exit code. */
  static int submit(String master, List<String> arguments, Console console) throws IOException {
    requireMaster(master);
    Installation installation = Installation.running();
    SparkHome spark = SparkHome.find(installation, console::note);
    ClusterJars jars = ClusterJars.of(installation, spark);
    List<String> words = new ArrayList<>(java(installation));
    Collections.addAll(words, "-cp", spark.folder().resolve("jars") + File.separator + "*");
    Collections.addAll(
        words,
        "org.apache.spark.deploy.SparkSubmit",
        "--master",
        master,
        "--class",
        ClusterJars.MAIN_CLASS);
    Collections.addAll(
        words,
        "--jars",
        String.join(",", jars.libraries().stream().map(jar -> jar.toUri().toString()).toList()));
    boolean here = ON_THIS_MACHINE.matcher(master).matches();
    if (here) {
      Collections.addAll(words, "--conf", "spark.ui.enabled=false");
    }
    words.add(jars.job().toUri().toString());
    words.addAll(arguments);
    ProcessBuilder command = new ProcessBuilder(words).inheritIO();
    command.environment().put("SPARK_HOME", spark.folder().toString());
    if (here) {
      command
          .environment()
          .putIfAbsent("SPARK_LOCAL_IP", "127.0.0.1"); // It listens to no other machine.
    }
    return SparkHome.run(command);
  }

  /** This Java, with the user's heap and the distribution's defaults. */
  private static List<String> java(Installation installation) {
    List<String> words = new ArrayList<>();
    words.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    words.add(
        "-Xmx"
            + Math.max(Runtime.getRuntime().maxMemory() >> 20, 1024)
            + "m"); // Spark's least, with room.
    words.add("-Dfile.encoding=UTF-8");
    words.add(
        "-Dlog4j2.configurationFile="
            + ClusterJars.sources(installation).resolve("log4j2.properties").toUri());
    for (String key : System.getProperties().stringPropertyNames()) {
      if (key.startsWith("truebus.") || key.startsWith("spark.")) {
        words.add("-D" + key + "=" + System.getProperty(key));
      }
    }
    return words;
  }

  /** Spark itself takes a minute to give up on a master that is not there. */
  private static void requireMaster(String master) {
    Matcher form = MASTER.matcher(master);
    if (!form.matches()) {
      throw new RefusalException(
          "--spark takes a master such as local[2], spark://HOST:7077 or yarn, not '"
              + master
              + "'");
    }
    String hosts = form.group("hosts");
    if (hosts != null && Arrays.stream(hosts.split(",")).noneMatch(Spark::answers)) {
      throw new RefusalException("no Spark master answers at " + master);
    }
  }

  private static boolean answers(String address) {
    int colon = address.lastIndexOf(':');
    int port = Integer.parseInt(address.substring(colon + 1));
    if (port > HIGHEST_PORT) {
      return false;
    }
    try (Socket socket = new Socket()) {
      socket.connect(
          new InetSocketAddress(address.substring(0, colon), port), CONNECT_MILLISECONDS);
      return true;
    } catch (IOException e) {
      return false;
    }
  }
}
