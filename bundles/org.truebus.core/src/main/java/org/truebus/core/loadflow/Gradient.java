package org.truebus.core.loadflow;

/**
 * The derivatives of one result of a load flow by all that it was given, in per unit and radians.
 * The arrays are the caller's own.
 *
 * @param byPower two for each bus: by the P and the Q that it injects at its solved voltage
 * @param byVoltage two for each bus: by the angle and the magnitude that it holds, or at which its
 *     voltage-dependent loads are stated. One bus stands for all those of a node.
 * @param byError four for each branch: by the relative errors of R, of X, and of the charging at
 *     its from and to ends
 */
public record Gradient(double[] byPower, double[] byVoltage, double[] byError) {}
