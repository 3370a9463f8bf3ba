package org.truebus.engine.result;

import org.truebus.core.grid.EquipmentId;

/**
 * The power of a generator, load or bank, in MW and Mvar. A load's is positive when it consumes,
 * and the others' when they inject. What the data do not determine is NaN, such as the shares of
 * two unmetered units at one bus.
 *
 * @param bus the id of its bus
 */
public record EquipmentResult(
    EquipmentId.Kind kind, String id, String bus, double p, double q, boolean inService) {}
