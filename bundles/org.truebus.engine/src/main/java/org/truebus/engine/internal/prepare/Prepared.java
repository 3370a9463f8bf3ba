package org.truebus.engine.internal.prepare;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.truebus.core.diagnosis.Case;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Finding;

/**
 * One scan, ready to be solved.
 *
 * @param recorded the network on record
 * @param given that network as the statuses and taps have it, and the readings with their
 *     supplements
 * @param firstPseudoMeter the index in the scan from which on all are pseudo-meters
 * @param faults the findings on indications that cannot be true
 * @param statusPoint the id of the point that gave the status of a branch
 */
public record Prepared(
    Grid recorded,
    Case given,
    MeterAnalysis analysis,
    int firstPseudoMeter,
    List<Finding> faults,
    IntFunction<Optional<String>> statusPoint) {
  /** The ids of the pseudo-meters that have a value in this scan. */
  public List<String> pseudoMeters() {
    return IntStream.range(firstPseudoMeter, given.scan().size())
        .filter(i -> !given.scan().isLost(i))
        .mapToObj(i -> given.scan().meter(i).id())
        .toList();
  }

  /** The analyst's own among some bad meters. A forecast that is off is not a bad meter. */
  public List<BadMeter> real(List<BadMeter> named) {
    return named.stream().filter(bad -> bad.meter() < firstPseudoMeter).toList();
  }
}
