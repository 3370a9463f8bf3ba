package org.truebus.format.cgmes.internal.rdf;

import java.util.Optional;
import java.util.stream.Stream;

/** The releases of CGMES. */
public enum Version {
  V2("2.4.15", "CIM-schema-cim16#"),
  V3("3.0", "CIM100#");

  private final String number;
  private final String namespaceEnd;

  Version(String number, String namespaceEnd) {
    this.number = number;
    this.namespaceEnd = namespaceEnd;
  }

  static Optional<Version> of(String namespace) {
    return Stream.of(values()).filter(it -> namespace.endsWith(it.namespaceEnd)).findFirst();
  }

  @Override
  public String toString() {
    return number;
  }
}
