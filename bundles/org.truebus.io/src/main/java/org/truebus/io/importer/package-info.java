/**
 * Helpers for writing a {@link org.truebus.io.NetworkReader}. Parse the file into {@link
 * org.truebus.io.importer.Entries}, by {@link org.truebus.io.importer.Json} or by your own code,
 * within a {@link org.truebus.io.importer.Budget}. Then build the network with an {@link
 * org.truebus.io.importer.Importer}. Every fault is reported with its line, and all in one run.
 */
package org.truebus.io.importer;
