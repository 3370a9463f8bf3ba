package org.truebus.spark;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.LongAccumulator;
import org.truebus.core.plugin.PluginException;
import org.truebus.study.Cluster;
import org.truebus.study.Progress;

/**
 * Runs the blocks of a job on Apache Spark. Blocks can be repeated, so Spark may run those of a
 * lost worker again. The command line compiles this file against whichever Spark it finds.
 */
public final class SparkCluster implements Cluster {
  /** Enough tasks for an even load and a moving progress bar, and few enough to cost little. */
  private static final int TASKS = 200;

  private static final int POLL_MILLISECONDS = 100;

  private final String master;

  public SparkCluster(String master) {
    this.master = master;
  }

  /** A job in transit. Each executor unpacks it once, with the plug-ins that Spark has sent it. */
  private static final class Shipment implements Serializable {
    private static final long serialVersionUID = 1L;

    private final byte[] packed;
    private transient IntFunction<byte[]> job;

    Shipment(byte[] packed) {
      this.packed = packed;
    }

    synchronized IntFunction<byte[]> job() throws IOException {
      if (job == null) {
        job = Cluster.unpack(packed);
      }
      return job;
    }
  }

  @Override
  public List<byte[]> run(byte[] recipe, int blocks, Progress progress) throws IOException {
    SparkConf conf =
        new SparkConf()
            .setMaster(master)
            .setAppName("TrueBus study")
            .set("spark.ui.showConsoleProgress", "false");
    try (JavaSparkContext spark = start(conf)) {
      Broadcast<Shipment> shipment = spark.broadcast(new Shipment(recipe));
      LongAccumulator done = spark.sc().longAccumulator();
      int tasks = Math.min(blocks, Math.max(TASKS, 4 * spark.defaultParallelism()));
      JavaFutureAction<List<byte[]>> results =
          spark
              .parallelize(IntStream.range(0, blocks).boxed().toList(), tasks)
              .map(
                  block -> {
                    done.add(1);
                    return shipment.value().job().apply(block);
                  })
              .collectAsync();
      return await(results, done, blocks, progress);
    }
  }

  private JavaSparkContext start(SparkConf conf) throws IOException {
    try {
      return new JavaSparkContext(conf);
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      throw failure(e);
    }
  }

  private List<byte[]> await(
      JavaFutureAction<List<byte[]>> results, LongAccumulator done, int blocks, Progress progress)
      throws IOException {
    while (!progress.isRequested()) {
      try {
        return results.get(POLL_MILLISECONDS, TimeUnit.MILLISECONDS);
      } catch (TimeoutException e) {
        String label = done.isZero() ? "waiting for Spark's workers" : "on Spark";
        progress.report((double) done.sum() / blocks, label);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        break;
      } catch (ExecutionException e) {
        progress.check(); // Ctrl-C stops Spark too, which fails the job.
        throw failure(e.getCause());
      }
    }
    results.cancel(true);
    throw new CancellationException();
  }

  /** A plug-in's fault is reported as it would be on one machine. */
  private IOException failure(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof PluginException fault) {
        throw fault;
      }
    }
    String reason = String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
    return new IOException("Spark at " + master + " failed: " + reason, failure);
  }
}
