package org.truebus.diagram.internal.scene;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Equipment;

/**
 * A drawing that is worked out for one view, and never stored. What it lacks is not drawn.
 *
 * @param drops for each generator, load and shunt, the way from its busbar to its symbol
 * @param titles what labels say in the place of a name; an empty title leaves the label out
 * @param bare the buses whose own meters are left out
 * @param signs for a bus at the end of a bay, where its label begins and which way it grows
 * @param marks the buses that stand for their stations, and are drawn as discs
 */
public record Plan(
    Map<Bus, Route> bars,
    Map<Branch, Route> wires,
    Map<Equipment, Route> drops,
    Map<Element, String> titles,
    Set<Bus> bare,
    Map<Bus, Route.Station> signs,
    Set<Bus> marks) {
  public static Plan blank() {
    return new Plan(
        new LinkedHashMap<>(),
        new LinkedHashMap<>(),
        new LinkedHashMap<>(),
        new HashMap<>(),
        new HashSet<>(),
        new HashMap<>(),
        new HashSet<>());
  }
}
