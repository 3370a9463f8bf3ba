/**
 * Sparse linear algebra for plug-ins. Collect a {@link org.truebus.sparse.SparseMatrix}; solve a
 * square system, such as B′ or a load flow's Jacobian, with {@link org.truebus.sparse.Lu}; and fit
 * by weighted least squares, with exact rows and a prior, with {@link
 * org.truebus.sparse.NormalEquations}. Matrices and factors are immutable, so threads may share
 * them.
 */
package org.truebus.sparse;
