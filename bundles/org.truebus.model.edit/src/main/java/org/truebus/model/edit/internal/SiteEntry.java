package org.truebus.model.edit.internal;

import java.util.List;
import org.eclipse.emf.ecore.EObject;
import org.truebus.model.Bus;
import org.truebus.model.Network;
import org.truebus.model.Substation;

/** The substation of a bus. */
record SiteEntry() implements Entry {
  @Override
  public String label() {
    return "Substation";
  }

  @Override
  public String help() {
    return "Choose a substation, or type the name of a new one. Its voltage levels follow its buses.";
  }

  @Override
  public Input input() {
    return Input.NAME;
  }

  @Override
  public String text(EObject owner) {
    return Sites.of((Bus) owner).map(Parts::caption).orElse("");
  }

  /** A list of thousands is slow to fill and no help in choosing. */
  @Override
  public List<String> choices(EObject owner) {
    List<Substation> all = ((Network) owner.eContainer()).getSubstations();
    return all.size() > 100
        ? List.of()
        : all.stream().map(Parts::caption).distinct().sorted().toList();
  }

  @Override
  public void enter(Edit edit, List<? extends EObject> owners, String text) {
    Sites.assign(
        edit,
        owners.stream()
            .filter(bus -> !text(bus).equals(text.strip()))
            .map(Bus.class::cast)
            .toList(),
        text.strip());
  }
}
