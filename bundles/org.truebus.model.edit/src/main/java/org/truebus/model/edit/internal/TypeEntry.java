package org.truebus.model.edit.internal;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.emf.ecore.EObject;
import org.truebus.core.plugin.RefusalException;
import org.truebus.model.Branch;
import org.truebus.model.Network;

/** The choice of a type from the library. */
record TypeEntry(TypeLibrary library) implements Entry {
  @Override
  public String label() {
    return "Type";
  }

  @Override
  public String help() {
    return "Fills in the data sheet from the library of types.";
  }

  @Override
  public Input input() {
    return Input.CHOICE;
  }

  @Override
  public String text(EObject owner) {
    return DataSheet.shown(owner).map(TypeLibrary::name).orElse("");
  }

  private Map<String, EObject> types(EObject owner) {
    return library.types(
        owner instanceof Branch branch ? Units.network(branch) : (Network) owner.eContainer(),
        DataSheet.windings(owner));
  }

  @Override
  public List<String> choices(EObject owner) {
    return Stream.concat(types(owner).keySet().stream(), Stream.of(text(owner)))
        .filter(name -> !name.isEmpty())
        .distinct()
        .toList();
  }

  @Override
  public void enter(Edit edit, List<? extends EObject> owners, String text) {
    owners.forEach(owner -> DataSheet.apply(edit, owner, sheet(owner, text)));
  }

  /** The sheet that an element would have with a type. */
  EObject sheet(EObject owner, String name) {
    EObject type = types(owner).get(name);
    if (type == null) {
      throw new RefusalException("The library has no type '" + name + "'.");
    }
    return DataSheet.ofType(owner, type);
  }
}
