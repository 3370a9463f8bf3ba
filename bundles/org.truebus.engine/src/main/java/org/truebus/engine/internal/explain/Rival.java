package org.truebus.engine.internal.explain;

import java.util.Optional;
import org.truebus.core.diagnosis.Hypothesis;
import org.truebus.core.plugin.Finding;

/**
 * An explanation that was not adopted, but fits nearly as well.
 *
 * @param statement what its hypothesis says
 * @param of the hypothesis that was adopted instead; empty if that was bad meters or nothing
 * @param behind by how much it costs more
 */
public record Rival(
    Hypothesis hypothesis, Finding statement, Optional<Hypothesis> of, double behind) {}
