package org.truebus.model.edit.internal;

import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.emf.common.command.AbstractCommand;
import org.eclipse.emf.common.command.Command;
import org.eclipse.emf.common.command.CompoundCommand;
import org.eclipse.emf.common.util.EList;
import org.eclipse.emf.ecore.EAttribute;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EReference;
import org.eclipse.emf.ecore.EStructuralFeature;
import org.eclipse.emf.ecore.util.InternalEList;
import org.eclipse.emf.edit.command.SetCommand;
import org.eclipse.emf.edit.domain.EditingDomain;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.BusType;
import org.truebus.model.Element;
import org.truebus.model.Equipment;
import org.truebus.model.Generator;
import org.truebus.model.Indication;
import org.truebus.model.Load;
import org.truebus.model.Meter;
import org.truebus.model.Network;
import org.truebus.model.NetworkPackage.Literals;
import org.truebus.model.Property;
import org.truebus.model.Shunt;
import org.truebus.model.StudyCase;
import org.truebus.model.Substation;
import org.truebus.model.ThreeWindingTransformer;
import org.truebus.model.VoltageLevel;

/** One step of the undo history, put together from EMF commands. */
public final class Edit extends CompoundCommand {
  private static final Set<EStructuralFeature> DRAWING =
      Set.of(
          Literals.BUS__POSITION,
          Literals.BUS__BAR_LENGTH,
          Literals.BUS__VERTICAL,
          Literals.BRANCH__BEND_POINTS,
          Literals.EQUIPMENT__OFFSET,
          Literals.METER__OFFSET,
          Literals.INDICATION__OFFSET,
          Literals.SUBSTATION__POSITION);

  private final EditingDomain domain;
  private final Network network;
  private final Set<Slot> given = new HashSet<>();
  private final Map<Slot, Object> replaced = new LinkedHashMap<>();
  private boolean electrical;

  /** A feature of one object. */
  record Slot(EObject owner, EStructuralFeature feature) {}

  /**
   * For the consequences of another edit: each acts at once, and none overrides what a user gave.
   */
  private final Optional<Edit> cause;

  Edit(EditingDomain domain, Network network, String label) {
    this(domain, network, label, Optional.empty());
  }

  private Edit(EditingDomain domain, Network network, String label, Optional<Edit> cause) {
    super(label);
    this.domain = domain;
    this.network = network;
    this.cause = cause;
  }

  @Override
  public void append(Command command) {
    if (cause.isPresent() && command.canExecute()) {
      command.execute();
    }
    super.append(command);
  }

  @Override
  public void execute() {
    super.execute();
    if (!replaced.isEmpty()) {
      Edit consequences = new Edit(domain, network, label, Optional.of(this));
      Consequences.follow(consequences, replaced);
      commandList.add(consequences);
    }
  }

  @Override
  public boolean canUndo() {
    return true;
  }

  /** Notes that a user gave a value, so that what depends on it follows. */
  Edit enter(EObject owner, EStructuralFeature feature, Object value) {
    Slot slot = new Slot(owner, feature);
    given.add(slot);
    if (!value.equals(owner.eGet(feature))) {
      replaced.put(slot, owner.eGet(feature));
    }
    return set(owner, feature, value);
  }

  /** Notes that a user gave a value as it stands, so that no consequence changes it. */
  void keep(EObject owner, EStructuralFeature feature) {
    given.add(new Slot(owner, feature));
  }

  /** Multiplies numbers. The factor to or from an unknown base changes nothing. */
  Edit scale(EObject owner, double factor, EAttribute... numbers) {
    if (Double.isFinite(factor) && factor > 0 && factor != 1) {
      for (EAttribute number : numbers) {
        set(owner, number, Units.tidy((Double) owner.eGet(number) * factor));
      }
    }
    return this;
  }

  /** Lets the generators at a load bus hold its voltage. */
  public Edit regulate(Bus bus) {
    return bus != null && bus.getType() == BusType.PQ
        ? set(bus, Literals.BUS__TYPE, BusType.PV)
        : this;
  }

  public Network network() {
    return network;
  }

  /** Whether it changes more than the drawing and the list of study cases. */
  public boolean isElectrical() {
    return electrical;
  }

  /** Sets a feature, unless it has that value already. */
  public Edit set(EObject owner, EStructuralFeature feature, Object value) {
    if (cause.filter(edit -> edit.given.contains(new Slot(owner, feature))).isPresent()) {
      return this;
    }
    if (value == SetCommand.UNSET_VALUE
        ? !owner.eIsSet(feature)
        : value.equals(owner.eGet(feature))) {
      return this;
    }
    append(
        feature.isMany()
            ? new SetCommand(domain, owner, feature, value)
            : SetCommand.create(domain, owner, feature, value));
    boolean ofCases = owner instanceof StudyCase || feature == Literals.NETWORK__ACTIVE_CASE;
    electrical |= !DRAWING.contains(feature) && !ofCases;
    return this;
  }

  public Edit unset(EObject owner, EStructuralFeature feature) {
    return set(owner, feature, SetCommand.UNSET_VALUE);
  }

  /** Moves an end of a branch to another bus. The meters and points at that end go with it. */
  public Edit reconnect(Branch branch, EStructuralFeature end, Bus bus) {
    Object old = branch.eGet(end);
    for (Meter meter : network.getMeters()) {
      if (meter.getBranch() == branch && meter.getBus() == old) {
        set(meter, Literals.METER__BUS, bus);
      }
    }
    for (Indication point : network.getIndications()) {
      if (point.getBranch() == branch && point.getBus() == old) {
        set(point, Literals.INDICATION__BUS, bus);
      }
    }
    return enter(branch, end, bus);
  }

  /** Moves a generator, load or shunt to another bus. Its meters go with it. */
  public Edit reconnect(Equipment equipment, Bus bus) {
    for (Meter meter : network.getMeters()) {
      if (meter.getEquipment() == equipment) {
        set(meter, Literals.METER__BUS, bus);
      }
    }
    return set(equipment, Literals.EQUIPMENT__BUS, bus);
  }

  public Edit add(Collection<? extends Element> elements) {
    return replace(Set.of(), elements);
  }

  /** Removes elements, and all that cannot exist without them. */
  public Edit delete(Collection<? extends Element> elements) {
    Set<EObject> doomed = new HashSet<>(elements);
    doomed.addAll(Parts.withDependents(network, elements));
    // A three-winding transformer goes as a whole.
    List<Bus> stars =
        network.getThreeWindingTransformers().stream()
            .filter(group -> Parts.supports(group).stream().anyMatch(doomed::contains))
            .map(TransformerData::star)
            .flatMap(Optional::stream)
            .toList();
    if (!stars.isEmpty()) {
      doomed.addAll(Parts.withDependents(network, stars));
    }
    Parts.attached(network)
        .filter(element -> Parts.supports(element).stream().anyMatch(doomed::contains))
        .forEach(doomed::add);
    release(network.getGenerators(), Literals.GENERATOR__REGULATED_BUS, doomed);
    release(network.getBuses(), Literals.BUS__VOLTAGE_LEVEL, doomed);
    release(network.getVoltageLevels(), Literals.VOLTAGE_LEVEL__SUBSTATION, doomed);
    release(List.of(network), Literals.NETWORK__ACTIVE_CASE, doomed);
    forget(network.getSourceData(), doomed);
    for (StudyCase study : network.getStudyCases()) {
      forget(study.getOptions(), doomed);
      forget(study.getChanges(), doomed);
    }
    return replace(doomed, List.of());
  }

  /** Clears an optional reference where its owner stays and its target goes. */
  private void release(List<? extends EObject> owners, EReference reference, Set<EObject> doomed) {
    for (EObject owner : owners) {
      if (!doomed.contains(owner) && doomed.contains(owner.eGet(reference))) {
        unset(owner, reference);
      }
    }
  }

  private void forget(EList<Property> properties, Set<EObject> doomed) {
    Set<EObject> orphans =
        properties.stream()
            .filter(property -> doomed.contains(property.getElement()))
            .collect(Collectors.toSet());
    replace(properties, Property.class, orphans, List.of());
  }

  private Edit replace(Set<EObject> removed, Collection<? extends Element> added) {
    replace(network.getBuses(), Bus.class, removed, added);
    replace(network.getBranches(), Branch.class, removed, added);
    replace(network.getGenerators(), Generator.class, removed, added);
    replace(network.getLoads(), Load.class, removed, added);
    replace(network.getShunts(), Shunt.class, removed, added);
    replace(network.getMeters(), Meter.class, removed, added);
    replace(network.getIndications(), Indication.class, removed, added);
    replace(network.getSubstations(), Substation.class, removed, added);
    replace(network.getVoltageLevels(), VoltageLevel.class, removed, added);
    replace(network.getThreeWindingTransformers(), ThreeWindingTransformer.class, removed, added);
    replace(network.getStudyCases(), StudyCase.class, removed, added);
    return this;
  }

  private <E extends EObject> void replace(
      EList<E> list, Class<E> type, Set<EObject> removed, Collection<? extends Element> added) {
    List<E> fresh = added.stream().filter(type::isInstance).map(type::cast).toList();
    if (!fresh.isEmpty() || removed.stream().anyMatch(type::isInstance)) {
      append(new ListCommand<>((InternalEList<E>) list, removed, fresh));
      electrical |= type != StudyCase.class;
    }
  }

  /** Adds and removes in linear time; EMF's own commands take minutes over 60,000 meters. */
  private static final class ListCommand<E extends EObject> extends AbstractCommand {
    private final InternalEList<E> list;
    private final Set<EObject> removed;
    private final List<E> added;
    private List<E> before = List.of();

    ListCommand(InternalEList<E> list, Set<EObject> removed, List<E> added) {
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
