package org.truebus.model.validation;

import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EStructuralFeature;

/**
 * Something wrong with a network.
 *
 * @param element the element at fault, or the network itself
 * @param feature the attribute or reference to correct
 * @param message names the element and the cause
 */
public record Violation(
    Severity severity, EObject element, EStructuralFeature feature, String message) {

  /** How much a violation matters. */
  public enum Severity {
    /** The network cannot be computed. */
    ERROR,
    /** The network can be computed, but this is probably not what was meant. */
    WARNING
  }

  public boolean isError() {
    return severity == Severity.ERROR;
  }
}
