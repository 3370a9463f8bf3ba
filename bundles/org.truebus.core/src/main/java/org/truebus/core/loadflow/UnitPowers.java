package org.truebus.core.loadflow;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.math3.complex.Complex;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.Load;
import org.truebus.core.grid.Shunt;
import org.truebus.core.grid.State;

/**
 * What the meters on single units read at a load flow. Loads draw their schedule at its voltage,
 * and the generators of a bus share equally what it injects beyond theirs.
 */
public final class UnitPowers {
  private final State state;
  private final Map<Integer, List<Equipment>> byBus;

  public UnitPowers(State state) {
    this.state = state;
    byBus =
        state.topology().grid().inService().stream().collect(Collectors.groupingBy(Equipment::bus));
  }

  /** What a P meter on the equipment at a bus reads; 0 if it is out of service or dead. */
  public double p(int bus, EquipmentId key) {
    return of(bus, key).getReal();
  }

  /** What a Q meter reads, likewise. */
  public double q(int bus, EquipmentId key) {
    return of(bus, key).getImaginary();
  }

  private Complex of(int bus, EquipmentId key) {
    List<Equipment> here =
        state.topology().isLive(bus) ? byBus.getOrDefault(bus, List.of()) : List.of();
    Equipment unit = here.stream().filter(each -> each.key().equals(key)).findFirst().orElse(null);
    if (unit instanceof Shunt bank) {
      return new Complex(-bank.g(), bank.b()).multiply(state.vm(bus) * state.vm(bus));
    }
    if (unit == null) {
      return Complex.ZERO;
    }
    // A reference bus may have no generator; what it supplies is then taken off its loads.
    boolean generates = here.stream().anyMatch(Generator.class::isInstance);
    List<Equipment> sharing =
        here.stream()
            .filter(each -> generates ? each instanceof Generator : each instanceof Load)
            .toList();
    Complex excess =
        here.stream()
            .map(this::scheduled)
            .reduce(new Complex(state.p(bus), state.q(bus)), Complex::subtract);
    Complex injected =
        scheduled(unit).add(sharing.contains(unit) ? excess.divide(sharing.size()) : Complex.ZERO);
    return unit instanceof Load ? injected.negate() : injected;
  }

  private Complex scheduled(Equipment unit) {
    if (unit instanceof Load load) {
      return new Complex(-load.pAt(state.vm(load.bus())), -load.qAt(state.vm(load.bus())));
    }
    return unit instanceof Generator machine ? new Complex(machine.p(), machine.q()) : Complex.ZERO;
  }
}
