package org.truebus.workbench.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The runs of one network, oldest first, and the one with which the others are compared. */
public final class KeptRuns {
  private static final int MOST_UNNAMED = 20;

  private final List<Run> runs = new ArrayList<>();
  private Optional<Run> base = Optional.empty();
  private int count;

  /** A run, with its name and the scan at which it was left. */
  public static final class Run {
    private final Outcome outcome;
    private String name;
    private boolean renamed;
    private int scan;

    private Run(String name, Outcome outcome) {
      this.name = name;
      this.outcome = outcome;
    }

    public String name() {
      return name;
    }

    public Outcome outcome() {
      return outcome;
    }

    public int scan() {
      return scan;
    }

    public void leaveAt(int index) {
      scan = index;
    }

    public void rename(String other) {
      name = other;
      renamed = true;
    }

    /** Its scan at the time of another run's scan, or else the one at which it was left. */
    private int scanBeside(Outcome other, int index) {
      return IntStream.range(0, other.scans().isEmpty() ? 0 : outcome.scans().size())
          .filter(
              k ->
                  outcome
                      .scans()
                      .get(k)
                      .scan()
                      .time()
                      .equals(other.scans().get(index).scan().time()))
          .findFirst()
          .orElse(scan);
    }
  }

  public List<Run> all() {
    return List.copyOf(runs);
  }

  public Optional<Run> of(Outcome outcome) {
    return runs.stream().filter(run -> run.outcome == outcome).findFirst();
  }

  /** Keeps a run. Old ones make room: first those without a name of the user's. */
  public void keep(String title, Outcome outcome) {
    List<Run> spare =
        runs.stream().filter(run -> !run.renamed && !base.equals(Optional.of(run))).toList();
    spare.stream().limit(Math.max(0, spare.size() + 1 - MOST_UNNAMED)).forEach(this::forget);
    List<Run> older = Stream.concat(spare.stream(), runs.stream()).toList();
    runs.add(new Run(++count + ". " + title, outcome));
    for (Run run : older) {
      // The next series may take half the memory.
      if (runs.stream().mapToLong(each -> each.outcome.rows()).sum() > Computations.room() / 2) {
        forget(run);
      }
    }
  }

  public void forget(Run run) {
    runs.remove(run);
    base = base.filter(runs::contains);
  }

  public Optional<Run> base() {
    return base;
  }

  public void compareWith(Optional<Run> run) {
    base = run;
  }

  /** The run that was made before another. */
  public Optional<Run> before(Outcome outcome) {
    return of(outcome).map(runs::indexOf).filter(at -> at > 0).map(at -> runs.get(at - 1));
  }

  /** Compares a frame with the base run, unless there is none or it is the frame's own. */
  public Optional<Comparison> compare(Outcome outcome, int scan, Frame frame) {
    return base.filter(run -> run.outcome != outcome)
        .map(
            run ->
                new Comparison(
                    run.name,
                    run.outcome.frames().apply(run.scanBeside(outcome, scan)).overlay(),
                    frame.overlay()));
  }
}
