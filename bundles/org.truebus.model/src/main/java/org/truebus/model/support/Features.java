package org.truebus.model.support;

import java.util.Objects;
import java.util.Optional;
import org.eclipse.emf.ecore.EStructuralFeature;
import org.eclipse.emf.ecore.util.EcoreUtil;

/** What the metamodel says about its attributes and references, for editors and messages. */
public final class Features {
  private Features() {}

  /** The unit of an attribute, such as {@code MW}; empty if it has none or the meter decides. */
  public static Optional<String> unit(EStructuralFeature feature) {
    return Optional.ofNullable(EcoreUtil.getAnnotation(feature, "urn:truebus:quantity", "unit"));
  }

  /** A sentence or two that explain a feature. */
  public static String documentation(EStructuralFeature feature) {
    return Objects.requireNonNullElse(EcoreUtil.getDocumentation(feature), "");
  }
}
