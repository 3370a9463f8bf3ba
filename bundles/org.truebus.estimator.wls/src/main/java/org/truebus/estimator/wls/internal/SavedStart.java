package org.truebus.estimator.wls.internal;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.plugin.Memory;

/** The last good state in a memory, with a digest of the problems that can start from it. */
final class SavedStart {
  private static final String STATE = "state";
  private static final String SHAPE = "shape";

  private SavedStart() {}

  static void put(Memory memory, Estimate last) {
    memory.put(STATE, last.state().vector());
    memory.put(SHAPE, shape(last.problem()));
  }

  static void copy(Memory from, Memory to) {
    from.numberNames().forEach(name -> to.put(name, from.numbers(name)));
  }

  /** The saved state, if there is one and it is a start for this problem. */
  static Optional<State> of(Memory memory, Problem problem) {
    double[] vector = memory.numbers(STATE);
    return vector.length == problem.stateCount()
            && memory.number(SHAPE, Double.NaN) == shape(problem)
        ? Optional.of(State.of(problem.topology(), vector))
        : Optional.empty();
  }

  /** Covers what {@link Problem#canStartFrom} compares. */
  private static int shape(Problem problem) {
    Topology topology = problem.topology();
    return Objects.hash(
        digest(IntStream.range(0, topology.grid().busCount()).map(topology::node)),
        digest(IntStream.range(0, topology.grid().branchCount()).map(topology::tie)),
        digest(
            topology.grid().inService().stream()
                .mapToInt(topology.units()::stateIndex)
                .filter(index -> index != Topology.NONE)),
        digest(IntStream.range(0, problem.stateCount()).filter(problem::isFixed)));
  }

  private static int digest(IntStream numbers) {
    return Arrays.hashCode(numbers.toArray());
  }
}
