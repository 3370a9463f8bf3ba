package org.truebus.benchmarks;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.truebus.engine.TrueBus;

/** Reads RealGrid with TrueBus and with PowSyBl, each in a JVM of its own that has just started. */
public final class Cgmes {
  private static final String REAL_GRID = "public/entsoe-conformity/2.4.15/RealGrid.zip";
  private static final String OURS = "TrueBus";

  private Cgmes() {}

  /** Takes the folder of the reference data. A second argument names the one reader to run. */
  public static void main(String[] arguments)
      throws IOException, InterruptedException, ReflectiveOperationException {
    if (arguments.length > 1) {
      read(arguments[1], Path.of(arguments[0], REAL_GRID));
      return;
    }
    System.out.printf(
        "%-8s %8s %8s %8s %12s%n", "", "heap, MB", "wall, s", "CPU, s", "resident, MB");
    start(arguments[0], OURS, "-Xmx384m");
    start(arguments[0], "PowSyBl", "-Xmx2g");
  }

  private static void start(String shared, String reader, String heap)
      throws IOException, InterruptedException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classes = System.getProperty("java.class.path");
    Process child =
        new ProcessBuilder(
                java,
                heap,
                "-XX:+UseSerialGC",
                "-cp",
                classes,
                Cgmes.class.getName(),
                shared,
                reader)
            .inheritIO()
            .start();
    if (child.waitFor() != 0) {
      throw new IOException(reader + " could not read " + REAL_GRID);
    }
  }

  private static void read(String reader, Path set)
      throws IOException, ReflectiveOperationException {
    if (OURS.equals(reader)) {
      new TrueBus().withWarnings(warning -> {}).readGrid(set);
    } else {
      // The other benchmarks are built without PowSyBl.
      Class.forName("com.powsybl.iidm.network.Network")
          .getMethod("read", Path.class)
          .invoke(null, set);
    }
    System.out.printf(
        Locale.ROOT,
        "%-8s %8d %8.1f %8.1f %12s%n",
        reader,
        Runtime.getRuntime().maxMemory() >> 20,
        ManagementFactory.getRuntimeMXBean().getUptime() / 1e3,
        ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getProcessCpuTime() / 1e9,
        peakResident());
  }

  /** Only Linux tells. */
  private static String peakResident() throws IOException {
    Path status = Path.of("/proc/self/status");
    return (Files.exists(status) ? Files.readAllLines(status) : List.<String>of())
        .stream()
            .filter(line -> line.startsWith("VmHWM"))
            .map(line -> String.valueOf(Long.parseLong(line.replaceAll("\\D", "")) >> 10))
            .findFirst()
            .orElse("?");
  }
}
