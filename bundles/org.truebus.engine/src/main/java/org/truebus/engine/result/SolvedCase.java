package org.truebus.engine.result;

import java.util.List;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;

/**
 * An estimate or a load flow, as a case that a load flow solves to the same state.
 *
 * @param grid with the statuses, taps, impedances and split buses as they were solved. Its stored
 *     voltages and set-points are those of the state, and each live load and generator has its
 *     solved power. Buses and branches keep their indices; what is dead keeps its schedule.
 * @param state the solution of that grid, at every live bus
 * @param filledBuses the ids of the buses whose voltage comes from the case's schedules, since the
 *     meters do not determine it
 * @param notes sentences on what had to be assumed or added, the filled buses included
 */
public record SolvedCase(Grid grid, State state, List<String> filledBuses, List<String> notes) {
  /** Copies the lists, so that the case cannot change. */
  public SolvedCase {
    filledBuses = List.copyOf(filledBuses);
    notes = List.copyOf(notes);
  }
}
