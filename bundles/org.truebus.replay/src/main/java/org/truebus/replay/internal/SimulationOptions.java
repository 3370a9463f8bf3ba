package org.truebus.replay.internal;

import org.truebus.replay.internal.programme.Simulation;
import picocli.CommandLine.Option;

/** The options of a simulation. */
final class SimulationOptions {
  @Option(
      names = "--simulate",
      order = 40,
      description = "Simulate, although the meter file has values.")
  boolean forced;

  @Option(
      names = "--day",
      order = 41,
      paramLabel = "SECONDS",
      description = "The simulated load goes through a day in this time (default: 1200).")
  double day = 1200;

  @Option(
      names = "--noise",
      order = 42,
      paramLabel = "X",
      description = "Simulated noise, as a multiple of each meter's sigma (default: 1).")
  double noise = 1;

  @Option(
      names = "--bad-meters",
      order = 43,
      paramLabel = "N",
      description = "How many simulated meters go bad for 15 s of each minute (default: 1).")
  int badMeters = 1;

  @Option(
      names = "--outages",
      order = 44,
      paramLabel = "N",
      description =
          "How many branches and banks are switched in turn, for 30 s of each minute (default: 3).")
  int outages = 3;

  @Option(
      names = "--seed",
      order = 45,
      paramLabel = "N",
      description = "The seed of the simulation (default: 1).")
  long seed = 1;

  Simulation.Plan plan(double step) {
    return new Simulation.Plan(
        step,
        Ranges.within("--day", day, 1, 1e9),
        Ranges.within("--noise", noise, 0, 1000),
        (int) Ranges.within("--bad-meters", badMeters, 0, 1000),
        (int) Ranges.within("--outages", outages, 0, 20),
        seed);
  }
}
