package org.truebus.io;

import java.nio.file.Path;
import java.util.List;
import org.truebus.core.grid.State;
import org.truebus.model.Network;

/**
 * A solved case, as a {@link NetworkWriter} takes it.
 *
 * @param network a copy of the network on record, changed to the solved case. What was added to it
 *     comes last in its list.
 * @param state the solution, in which buses and branches have the indices of that network
 * @param sources the files that the case comes from, the network's first; empty if they are not
 *     known. A format can write its result against them.
 */
public record SolvedNetwork(Network network, State state, List<Path> sources) {
  /** Copies the list. */
  public SolvedNetwork {
    sources = List.copyOf(sources);
  }

  /** The solved case whose grid is that of a state. The network on record is left as it is. */
  public static SolvedNetwork of(Network recorded, State state, List<Path> sources) {
    return new SolvedNetwork(
        SolvedMapping.toNetwork(recorded, state.topology().grid()), state, sources);
  }
}
