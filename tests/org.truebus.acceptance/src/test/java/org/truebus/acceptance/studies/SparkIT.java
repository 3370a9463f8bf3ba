package org.truebus.acceptance.studies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.truebus.acceptance.studies.Examples.TEN_BUS;
import static org.truebus.acceptance.studies.Examples.arguments;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.acceptance.Cli;
import org.truebus.acceptance.Product;
import org.truebus.acceptance.Shared;
import org.truebus.acceptance.packaging.TestJar;
import org.truebus.core.estimation.LeastSquares;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Settings;

/**
 * Studies on Spark, in the built product, with a third party's estimator. All of it on loopback.
 */
class SparkIT {
  private static final String LOOPBACK = "127.0.0.1";
  private static final Duration PATIENCE = Duration.ofMinutes(10);

  @TempDir static Path folder;
  private static Product truebus;
  private static Path sparkHome;

  private final List<Process> started = new ArrayList<>();

  @BeforeAll
  static void fetchSpark() throws IOException {
    TestJar.write(folder.resolve("dropins"), "third-party", ThirdParty.class);
    TestJar.write(folder.resolve("dropins"), "throwing", TestJar.Throwing.class);
    truebus =
        Product.built(folder)
            .with("SPARK_HOME", "")
            .with("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1");
    assertThat(truebus.run("study", "jars", "jars").exits(0).err())
        .contains("Fetching Apache Spark");
    sparkHome =
        folder
            .resolve("cache")
            .toFile()
            .listFiles(file -> file.getName().startsWith("spark-"))[0]
            .toPath();
  }

  /** Least squares, which waits while a file says so: the test decides when a run may end. */
  public static final class ThirdParty implements Estimator {
    @Override
    public Session open(Settings settings) {
      return (problem, cancellation) -> {
        String gate = System.getenv("TRUEBUS_TEST_GATE");
        while (gate != null && new File(gate).exists()) {
          new File(gate + "-reached").mkdir();
          java.util.concurrent.locks.LockSupport.parkNanos(50_000_000);
        }
        return new LeastSquares().solve(problem, cancellation);
      };
    }
  }

  @AfterEach
  void stopAll() {
    started.forEach(SparkIT::kill);
  }

  private static void kill(Process process) {
    List<ProcessHandle> children = process.descendants().toList();
    process.destroyForcibly().onExit().join();
    children.forEach(ProcessHandle::destroyForcibly);
  }

  private static Object[] identification(String more) {
    return arguments(
        "study identification",
        "--estimator third-party --size 6 --trials 600 --json " + more,
        TEN_BUS);
  }

  @Test
  void localSparkGivesTheSameResultAsThreads() {
    String options = "--estimators wls,third-party --sweep impedance-error=1,3 --trials 60 --json";
    Cli spark =
        truebus.run(arguments("study accuracy", options + " --spark local[2]", TEN_BUS)).exits(0);

    assertThat(spark.out())
        .isEqualTo(truebus.run(arguments("study accuracy", options, TEN_BUS)).exits(0).out());
    assertThat(spark.err()).doesNotContain("Fetching", "INFO", "WARN");
  }

  @Test
  void outagesOfAnEstimateOnSparkAreThoseOnThreads() {
    Path network = Shared.project("examples/twelve_bus.m");
    Path meters = Shared.project("examples/tutorial/corrected.csv");

    assertThat(
            truebus
                .run("contingency", network, meters, "--json", "--spark", "local[2]")
                .exits(0)
                .out())
        .isEqualTo(truebus.run("contingency", network, meters, "--json").exits(0).out());
  }

  @Test
  void pluginThatFailsOnSparkIsNamed() {
    Cli run =
        truebus.run(
            arguments(
                "study accuracy", "--estimators throwing --trials 2 --spark local[2]", TEN_BUS));

    assertThat(run.exits(1).err()).containsPattern("error: plug-in 'throwing'.*out of cheese");
  }

  @Test
  void productHoldsNoSpark() throws IOException {
    try (Stream<Path> files = Files.walk(Product.home())) {
      assertThat(files.map(file -> file.getFileName().toString()))
          .noneMatch(name -> name.matches("(spark|scala|hadoop).*\\.jar"));
    }
  }

  @Test
  void documentedSubmitLineWorks() {
    String line =
        "--master local[2] --conf spark.ui.enabled=false --class org.truebus.cli.Main --jars jars/lib-*.jar jars/truebus-job.jar";
    Cli run = spark().run(sparkArguments("SparkSubmit", line, identification("--spark local[2]")));

    assertThat(run.exits(0).out()).isEqualTo(truebus.run(identification("")).exits(0).out());
  }

  @Test
  void standaloneClusterSurvivesTheLossOfAWorker() throws Exception {
    int port = freePort();
    String master = "spark://" + LOOPBACK + ":" + port;
    assertThat(truebus.run(identification("--spark " + master)).exits(2).err())
        .contains("no Spark master answers");
    start(
        "master",
        spark()
            .command(
                sparkArguments(
                    "master.Master", "--host " + LOOPBACK + " --webui-port 0 --port " + port)));
    await(() -> log("master").contains("New state: ALIVE"));
    Process doomed = startWorker("first", master);
    startWorker("second", master);
    await(
        () ->
            log("first").contains("Successfully registered")
                && log("second").contains("Successfully registered"));

    Path out = folder.resolve("out.json");
    Process run =
        start(
            "run",
            truebus.command(identification("--spark " + master)).redirectOutput(out.toFile()));
    await(
        () ->
            Stream.of("first", "second")
                .allMatch(name -> Files.exists(folder.resolve(name + "-gate-reached"))));
    kill(doomed); // In the middle of a trial, as is the other.
    Files.delete(folder.resolve("second-gate"));

    assertThat(run.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();
    assertThat(run.exitValue()).as(log("run")).isZero();
    assertThat(log("run")).contains("Lost executor");
    assertThat(Files.readString(out)).isEqualTo(truebus.run(identification("")).exits(0).out());
  }

  private Process startWorker(String name, String master) throws IOException {
    Path gate = Files.createFile(folder.resolve(name + "-gate"));
    String options =
        "--host "
            + LOOPBACK
            + " --webui-port 0 --cores 1 --memory 1g --work-dir "
            + name
            + " "
            + master;
    return start(
        name,
        spark()
            .with("TRUEBUS_TEST_GATE", gate.toString())
            .command(sparkArguments("worker.Worker", options)));
  }

  private static Product spark() {
    return Product.tool(Path.of(System.getProperty("java.home"), "bin", "java").toString(), folder)
        .with("SPARK_HOME", sparkHome.toString())
        .with("SPARK_SCALA_VERSION", "2.13")
        .with("SPARK_LOCAL_IP", LOOPBACK)
        .with("SPARK_LOCAL_DIRS", folder.resolve("spill").toString())
        .with("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -Dspark.master.rest.enabled=false");
  }

  private static Object[] sparkArguments(String main, String options, Object... more) {
    Stream<Object> start =
        Stream.of(
            "-cp",
            sparkHome.resolve("jars") + File.separator + "*",
            "org.apache.spark.deploy." + main);
    return Stream.concat(Stream.concat(start, Stream.of(options.split(" "))), Stream.of(more))
        .toArray();
  }

  private Process start(String name, ProcessBuilder command) throws IOException {
    Process process = command.redirectError(folder.resolve(name + ".log").toFile()).start();
    started.add(process);
    return process;
  }

  private static String log(String name) {
    try {
      return Files.readString(folder.resolve(name + ".log"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void await(BooleanSupplier condition) throws InterruptedException {
    Instant deadline = Instant.now().plus(PATIENCE);
    while (!condition.getAsBoolean()) {
      assertThat(started)
          .as("processes; the master's log:%n%s", log("master"))
          .allMatch(Process::isAlive);
      assertThat(Instant.now()).isBefore(deadline);
      Thread.sleep(200);
    }
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 0, InetAddress.getByName(LOOPBACK))) {
      return socket.getLocalPort();
    }
  }
}
