package org.truebus.model.validation;

import java.util.ArrayList;
import java.util.List;
import org.eclipse.emf.ecore.EAttribute;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EReference;
import org.eclipse.emf.ecore.EStructuralFeature;
import org.truebus.model.Element;
import org.truebus.model.Network;
import org.truebus.model.support.Elements;

/** Collects violations, and holds the checks that many kinds of element share. */
final class Violations {
  private final Network network;
  private final List<Violation> found = new ArrayList<>();

  Violations(Network network) {
    this.network = network;
  }

  List<Violation> list() {
    return List.copyOf(found);
  }

  void error(EObject element, EStructuralFeature feature, String cause) {
    add(Violation.Severity.ERROR, element, feature, cause);
  }

  void warning(EObject element, EStructuralFeature feature, String cause) {
    add(Violation.Severity.WARNING, element, feature, cause);
  }

  /** Reports a reference that is absent or leads out of the network, and says if it is sound. */
  boolean requireMember(EObject element, EReference reference) {
    if (!(element.eGet(reference) instanceof Element target)) {
      error(element, reference, "'" + reference.getName() + "' is not set");
      return false;
    }
    boolean member = network.equals(target.eContainer());
    if (!member) {
      error(element, reference, Elements.label(target) + " is not in the network");
    }
    return member;
  }

  void requireMemberIfSet(EObject element, EReference reference) {
    if (element.eIsSet(reference)) {
      requireMember(element, reference);
    }
  }

  void requireScaling(Element element, EAttribute multiplier, EAttribute correction) {
    requireFinite(element, multiplier, correction);
    require(element, multiplier, number(element, multiplier) != 0, "other than 0");
  }

  void requireFinite(EObject element, EAttribute... attributes) {
    for (EAttribute attribute : attributes) {
      require(element, attribute, Double.isFinite(number(element, attribute)), "a finite number");
    }
  }

  void requireNumber(EObject element, EAttribute... attributes) {
    for (EAttribute attribute : attributes) {
      require(element, attribute, !Double.isNaN(number(element, attribute)), "a number");
    }
  }

  void requirePositive(EObject element, EAttribute attribute) {
    double value = number(element, attribute);
    require(element, attribute, Double.isFinite(value) && value > 0, "positive");
  }

  void requireNotNegative(EObject element, EAttribute... attributes) {
    for (EAttribute attribute : attributes) {
      double value = number(element, attribute);
      require(element, attribute, Double.isFinite(value) && value >= 0, "0 or more");
    }
  }

  private void require(EObject element, EAttribute attribute, boolean met, String expected) {
    if (!met) {
      String value = String.valueOf(element.eGet(attribute));
      error(element, attribute, attribute.getName() + " must be " + expected + ", not " + value);
    }
  }

  private static double number(EObject element, EAttribute attribute) {
    return ((Number) element.eGet(attribute)).doubleValue();
  }

  private void add(
      Violation.Severity severity, EObject element, EStructuralFeature feature, String cause) {
    // A step, block or nameplate has no id, so its fault is that of the element that holds it.
    EObject owner = element;
    while (!(owner instanceof Element) && owner.eContainer() != null) {
      owner = owner.eContainer();
    }
    String label = owner instanceof Element named ? Elements.label(named) : "the network";
    found.add(new Violation(severity, owner, feature, label + ": " + cause));
  }
}
