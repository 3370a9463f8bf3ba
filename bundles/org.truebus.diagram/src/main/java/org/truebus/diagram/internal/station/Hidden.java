package org.truebus.diagram.internal.station;

import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.edit.internal.Parts;
import org.truebus.model.edit.internal.TransformerData;

/** The voltage levels and areas that a diagram leaves out. */
public record Hidden(Set<Double> levels, Set<Integer> areas) {
  public static final Hidden NOTHING = new Hidden(Set.of(), Set.of());

  public Hidden toggleLevel(double kv) {
    return new Hidden(toggled(levels, kv), areas);
  }

  public Hidden toggleArea(int area) {
    return new Hidden(levels, toggled(areas, area));
  }

  private static <T> Set<T> toggled(Set<T> set, T member) {
    Set<T> next = new HashSet<>(set);
    if (!next.remove(member)) {
      next.add(member);
    }
    return Set.copyOf(next);
  }

  /** An element is shown if all its buses are, and a star point if any of its windings is. */
  public boolean shows(Element element) {
    if (element instanceof Bus bus) {
      return TransformerData.of(bus)
          .map(
              data ->
                  data.legs().stream()
                      .map(leg -> leg.getFrom() == bus ? leg.getTo() : leg.getFrom())
                      .filter(Objects::nonNull)
                      .anyMatch(this::has))
          .orElseGet(() -> has(bus));
    }
    return Parts.supports(element).stream().allMatch(this::shows);
  }

  private boolean has(Bus bus) {
    return !levels.contains(bus.getBaseKv()) && !areas.contains(bus.getArea());
  }
}
