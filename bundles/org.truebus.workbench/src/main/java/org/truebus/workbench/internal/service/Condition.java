package org.truebus.workbench.internal.service;

import java.util.Optional;

/**
 * How a connection is doing.
 *
 * @param outage why the newest result is not the present state, as a sentence
 * @param health empty while the service does not tell
 */
public record Condition(Optional<String> outage, Optional<Health> health) {}
