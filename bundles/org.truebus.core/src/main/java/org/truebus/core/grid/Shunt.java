package org.truebus.core.grid;

import java.util.List;

/**
 * An admittance {@code g + jb} from a bus to ground, per unit. A capacitor has positive b.
 *
 * @param sections the admittance of each section of a bank, in the order in which they are switched
 *     in; empty if the bank is switched as a whole
 */
public record Shunt(int bus, double g, double b, String id, List<Section> sections)
    implements Equipment {
  /** The admittance that one section of a bank adds. */
  public record Section(double g, double b) {}

  /** Copies the list, so that the shunt cannot change. */
  public Shunt {
    sections = List.copyOf(sections);
  }

  /** A shunt without an id or sections. */
  public Shunt(int bus, double g, double b) {
    this(bus, g, b, "", List.of());
  }

  @Override
  public EquipmentId.Kind kind() {
    return EquipmentId.Kind.SHUNT;
  }

  /** How many sections it has; one if it is switched as a whole. */
  public int sectionCount() {
    return Math.max(1, sections.size());
  }

  /** This bank with its first {@code count} sections in service. It must have {@link #sections}. */
  public Shunt withSections(int count) {
    List<Section> on = sections.subList(0, count);
    return withAdmittance(
        on.stream().mapToDouble(Section::g).sum(), on.stream().mapToDouble(Section::b).sum());
  }

  /** This shunt with another admittance. */
  public Shunt withAdmittance(double newG, double newB) {
    return new Shunt(bus, newG, newB, id, sections);
  }

  @Override
  public Shunt at(int otherBus) {
    return new Shunt(otherBus, g, b, id, sections);
  }
}
