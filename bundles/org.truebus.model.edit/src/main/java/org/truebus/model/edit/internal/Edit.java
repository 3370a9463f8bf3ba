package org.truebus.model.edit.internal;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.emf.common.command.AbstractCommand;
import org.eclipse.emf.common.command.CompoundCommand;
import org.eclipse.emf.common.util.EList;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EStructuralFeature;
import org.eclipse.emf.ecore.util.InternalEList;
import org.eclipse.emf.edit.command.SetCommand;
import org.eclipse.emf.edit.domain.EditingDomain;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Generator;
import org.truebus.model.Load;
import org.truebus.model.Meter;
import org.truebus.model.Network;
import org.truebus.model.NetworkPackage.Literals;
import org.truebus.model.Shunt;

/** One step of the undo history, put together from EMF commands. */
public final class Edit extends CompoundCommand {
  private static final Set<EStructuralFeature> DRAWING =
      Set.of(
          Literals.BUS__POSITION,
          Literals.BUS__BAR_LENGTH,
          Literals.BUS__VERTICAL,
          Literals.BRANCH__BEND_POINTS,
          Literals.EQUIPMENT__OFFSET,
          Literals.METER__OFFSET);

  private final EditingDomain domain;
  private final Network network;
  private boolean electrical;

  Edit(EditingDomain domain, Network network, String label) {
    super(label);
    this.domain = domain;
    this.network = network;
  }

  public Network network() {
    return network;
  }

  /** Whether it changes more than the drawing. */
  public boolean isElectrical() {
    return electrical;
  }

  /** Sets a feature, unless it has that value already. */
  public Edit set(EObject owner, EStructuralFeature feature, Object value) {
    if (value == SetCommand.UNSET_VALUE
        ? !owner.eIsSet(feature)
        : value.equals(owner.eGet(feature))) {
      return this;
    }
    append(
        feature.isMany()
            ? new SetCommand(domain, owner, feature, value)
            : SetCommand.create(domain, owner, feature, value));
    electrical |= !DRAWING.contains(feature);
    return this;
  }

  public Edit unset(EObject owner, EStructuralFeature feature) {
    return set(owner, feature, SetCommand.UNSET_VALUE);
  }

  /** Moves an end of a branch to another bus. The meters at that end go with it. */
  public Edit reconnect(Branch branch, EStructuralFeature end, Bus bus) {
    Object old = branch.eGet(end);
    for (Meter meter : network.getMeters()) {
      if (meter.getBranch() == branch && meter.getBus() == old) {
        set(meter, Literals.METER__BUS, bus);
      }
    }
    return set(branch, end, bus);
  }

  public Edit add(Collection<? extends Element> elements) {
    return replace(Set.of(), elements);
  }

  /** Removes elements, and all that cannot exist without them. */
  public Edit delete(Collection<? extends Element> elements) {
    Set<Element> doomed = Parts.withDependents(network, elements);
    for (Generator generator : network.getGenerators()) {
      if (!doomed.contains(generator) && doomed.contains(generator.getRegulatedBus())) {
        unset(generator, Literals.GENERATOR__REGULATED_BUS);
      }
    }
    return replace(new HashSet<>(doomed), List.of());
  }

  private Edit replace(Set<Element> removed, Collection<? extends Element> added) {
    replace(network.getBuses(), Bus.class, removed, added);
    replace(network.getBranches(), Branch.class, removed, added);
    replace(network.getGenerators(), Generator.class, removed, added);
    replace(network.getLoads(), Load.class, removed, added);
    replace(network.getShunts(), Shunt.class, removed, added);
    replace(network.getMeters(), Meter.class, removed, added);
    return this;
  }

  private <E extends Element> void replace(
      EList<E> list, Class<E> type, Set<Element> removed, Collection<? extends Element> added) {
    List<E> fresh = added.stream().filter(type::isInstance).map(type::cast).toList();
    if (!fresh.isEmpty() || removed.stream().anyMatch(type::isInstance)) {
      append(new ListCommand<>((InternalEList<E>) list, removed, fresh));
      electrical = true;
    }
  }

  /** Adds and removes in linear time; EMF's own commands take minutes over 60,000 meters. */
  private static final class ListCommand<E extends Element> extends AbstractCommand {
    private final InternalEList<E> list;
    private final Set<Element> removed;
    private final List<E> added;
    private List<E> before = List.of();

    ListCommand(InternalEList<E> list, Set<Element> removed, List<E> added) {
      this.list = list;
      this.removed = removed;
      this.added = added;
    }

    @Override
    protected boolean prepare() {
      return true;
    }

    @Override
    public void execute() {
      before = List.copyOf(list);
      list.clear();
      list.addAllUnique(before.stream().filter(element -> !removed.contains(element)).toList());
      list.addAllUnique(added);
    }

    @Override
    public void undo() {
      list.clear();
      list.addAllUnique(before);
    }

    @Override
    public void redo() {
      execute();
    }
  }
}
