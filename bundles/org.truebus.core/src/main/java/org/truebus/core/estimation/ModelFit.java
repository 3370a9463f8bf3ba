package org.truebus.core.estimation;

import org.truebus.core.grid.Grid;

/**
 * What the readings say of uncertain branches.
 *
 * @param objective the sum of the squares of the parameters' fitted errors, in sigmas
 * @param determined how many parameters the readings have settled in effect: Σ(1 - fitted variance
 *     / prior variance). It is what that sum should be.
 * @param grid the grid with the fitted parameters
 */
public record ModelFit(double objective, double determined, Grid grid) {}
