package org.truebus.study;

import java.io.IOException;
import org.truebus.core.plugin.Cancellation;
import org.truebus.engine.TrueBus;

/**
 * Work that is cut into numbered blocks, for {@link Request#run} to share among cores or machines.
 * A block may run anywhere, in any order and more than once, so its result must depend on its
 * number alone. Thread-safe.
 *
 * <p>Results and the {@link Recipe} travel between machines. They may be made of records, lists,
 * maps, arrays, optionals and anything serializable; a grid and its meters are such records.
 *
 * @param <T> the result of a block
 */
public interface Job<T> {

  int blocks();

  Class<T> resultType();

  T run(int block, Cancellation cancellation);

  /** Asked for only when the job goes to a cluster. */
  Recipe recipe();

  /** A record of all that another machine needs to make the same job. */
  interface Recipe {

    /** Called once on each machine, with the plug-ins that are installed there. */
    Job<?> make(TrueBus truebus) throws IOException;
  }
}
