package org.truebus.engine.internal.prepare;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.truebus.core.diagnosis.Case;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.Finding;

/**
 * One scan, ready to be solved.
 *
 * @param recorded the network on record
 * @param given that network as the statuses and taps have it, and the readings with their
 *     supplements
 * @param pseudoMeters the ids of those that fill gaps
 * @param faults the findings on indications that cannot be true
 * @param statusPoint the id of the point that gave the status of a branch
 */
public record Prepared(
    Grid recorded,
    Case given,
    MeterAnalysis analysis,
    List<String> pseudoMeters,
    List<Finding> faults,
    IntFunction<Optional<String>> statusPoint) {}
