package org.truebus.history;

import org.truebus.core.plugin.Settings;
import org.truebus.io.MeterTable;
import org.truebus.model.Network;

/**
 * What a service estimates with.
 *
 * @param meters the table from which its scans are made
 * @param options the values of the options of {@code estimate}; other keys are not stored
 */
public record Setup(Network network, MeterTable meters, Settings options) {}
