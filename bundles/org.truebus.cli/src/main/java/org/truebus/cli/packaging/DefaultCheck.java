package org.truebus.cli.packaging;

import java.util.Optional;

/** Judges the defaults that a distribution gives to options. */
@FunctionalInterface
public interface DefaultCheck {
  /** Why the option with this name, without dashes, cannot have this value; empty if it can. */
  Optional<String> fault(String option, String value);
}
