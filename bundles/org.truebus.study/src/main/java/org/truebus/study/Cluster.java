package org.truebus.study;

import java.io.IOException;
import java.util.List;
import java.util.function.IntFunction;
import org.truebus.core.plugin.Cancellation;
import org.truebus.engine.TrueBus;

/** Other machines that run the blocks of a {@link Job}. A study never calls it. */
@FunctionalInterface
public interface Cluster {

  /**
   * Runs every block, and returns their packed results in the order of the blocks.
   *
   * @param recipe for each machine to {@link #unpack}
   */
  List<byte[]> run(byte[] recipe, int blocks, Progress progress) throws IOException;

  /** Makes a job again on this machine, as a function from a block to its packed result. */
  static IntFunction<byte[]> unpack(byte[] recipe) throws IOException {
    Job<?> job = Parcel.unpack(recipe, Job.Recipe.class).make(new TrueBus());
    return block -> Parcel.pack(job.run(block, Cancellation.NEVER));
  }
}
