package org.truebus.study;

import java.util.List;
import org.truebus.study.internal.simulation.Simulation;

/** The studies that there are. */
public final class Studies {
  private Studies() {}

  public static List<Study> all() {
    return List.of(new Simulation());
  }

  /** The study with this id, which must be one of {@link #all}. */
  public static Study named(String id) {
    return all().stream().filter(study -> study.id().equals(id)).findFirst().orElseThrow();
  }
}
