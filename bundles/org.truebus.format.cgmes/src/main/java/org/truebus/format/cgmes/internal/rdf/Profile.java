package org.truebus.format.cgmes.internal.rdf;

import java.util.List;
import java.util.stream.Stream;

/** The parts into which CGMES divides a model. */
public enum Profile {
  BOUNDARY("Boundary"),
  EQ("EquipmentCore", "CoreEquipment"),
  OP("Operation"),
  SC("ShortCircuit"),
  SSH("SteadyStateHypothesis"),
  TP("Topology"),
  SV("StateVariables"),
  DL("DiagramLayout"),
  GL("GeographicalLocation"),
  /** Dynamics, contingencies and the like, which say nothing of the steady state. */
  OTHER("");

  private final List<String> words;

  Profile(String... words) {
    this.words = List.of(words);
  }

  /** The profile that a header names. */
  static Profile of(String uri) {
    return Stream.of(values())
        .filter(profile -> profile.words.stream().anyMatch(uri::contains))
        .findFirst()
        .orElseThrow();
  }
}
