package org.truebus.core.diagnosis;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;

/**
 * Compares power readings with each other, without any state: an injection with the flows that
 * leave its bus, and one end of a branch with the other. Losses and shunts are taken at 1 pu, with
 * an allowance for the voltage being otherwise.
 */
public final class PowerBalances {
  private static final int NONE = PowerPlaces.NONE;

  /** The share by which a shunt's power may differ from its value at 1 pu. */
  private static final double VOLTAGE_ALLOWANCE = 0.6;

  /** A bus without a voltmeter may be at this share of the lowest voltage that is read. */
  private static final double BELOW_LOWEST = 0.8;

  /** In pu. A voltmeter under this is at fault, or on a dead bus. */
  private static final double LOWEST_VOLTAGE = 0.5;

  /** A reading beside what its neighbours say. It is reused from one comparison to the next. */
  public static final class Balance {
    private int meter;
    private double expected;
    private double variance;
    private double allowance;

    private double metered;

    private Balance() {}

    public int meter() {
      return meter;
    }

    public double expected() {
      return expected;
    }

    /** That of the neighbours' readings. */
    public double variance() {
      return variance;
    }

    /** By how much the expected value may be off, since the voltage is not known. */
    public double allowance() {
      return allowance;
    }

    /** The neighbours' readings alone, which scale with a wrong unit where losses do not. */
    public double metered() {
      return metered;
    }
  }

  private final Topology topology;
  private final Grid grid;
  private final Scan scan;
  private final PowerPlaces places;
  private final boolean biased;

  /** The square of the lowest voltage to allow for. */
  private final double sag;

  private final double shuntAllowance;

  /** The first P and Q meter at each bus, and at each end of each branch. */
  private final int[] atBus;

  private final int[] atEnd;
  private final Balance balance = new Balance();

  public PowerBalances(MeterEquations equations, Scan scan) {
    topology = equations.topology();
    grid = topology.grid();
    this.scan = scan;
    biased = equations.hasBiasedMeters();
    places = equations.derived(PowerPlaces.class, PowerPlaces::new);
    atBus = places.atBus(scan);
    atEnd = places.atEnd(scan);
    double lowest =
        equations
            .metersOf(MeterType.V)
            .mapToDouble(scan::value)
            .filter(vm -> vm > LOWEST_VOLTAGE)
            .reduce(1, Math::min);
    sag = Math.min(0.5, Math.pow(BELOW_LOWEST * lowest, 2));
    shuntAllowance = Math.max(VOLTAGE_ALLOWANCE, 1 - sag);
  }

  /** Visits each injection whose bus has a flow reading on every branch. */
  public void forEachBus(Consumer<Balance> visitor) {
    forEveryNthBus(0, 1, visitor);
  }

  /** The same for the first bus, and for every n-th from there. */
  public void forEveryNthBus(int first, int n, Consumer<Balance> visitor) {
    for (int bus = first; bus < grid.busCount(); bus += n) {
      for (int part = 0; part < 2; part++) {
        if (atBus[2 * bus + part] != NONE && sumFlows(bus, part)) {
          visitor.accept(balance);
        }
      }
    }
  }

  /** Visits each from-end reading whose branch is metered at the to end as well. */
  public void forEachBranch(Consumer<Balance> visitor) {
    for (int slot = 0; slot < atEnd.length; slot++) {
      if (slot % 4 < 2 && atEnd[slot] != NONE && atEnd[slot + 2] != NONE) {
        begin(atEnd[slot]);
        if (addFarEnd(slot - slot % 2, slot % 2)) {
          visitor.accept(balance);
        }
      }
    }
  }

  /** The meters that take part in the comparison of a reading. */
  public List<Integer> partners(int meter) {
    Meter own = scan.meter(meter);
    int part = own.type() == MeterType.P ? 0 : 1;
    List<Integer> found = new ArrayList<>(List.of(meter));
    for (int k = 0; k < topology.degree(own.bus()); k++) {
      int branch = topology.branchAt(own.bus(), k);
      int near = PowerPlaces.end(grid, branch, own.bus()) + part;
      if (own.isInjection() && atEnd[near] != NONE) {
        found.add(atEnd[near]);
      } else if (own.isInjection() || branch == own.branch()) {
        found.add(atEnd[near ^ 2]);
        found.add(atEnd[near ^ 3]);
      }
    }
    found.removeIf(index -> index == NONE);
    return found;
  }

  /** The apparent power that is read where a meter sits; NaN unless both P and Q are. */
  public double apparentPowerAt(Meter meter) {
    int[] slots = meter.isFlow() ? atEnd : atBus;
    int slot = PowerPlaces.slot(grid, meter);
    return slots[slot] == NONE || slots[slot + 1] == NONE
        ? Double.NaN
        : Math.hypot(scan.value(slots[slot]), scan.value(slots[slot + 1]));
  }

  private void begin(int meter) {
    balance.meter = meter;
    balance.expected = 0;
    balance.metered = 0;
    balance.allowance = 0;
    balance.variance = 0;
  }

  private boolean sumFlows(int bus, int part) {
    begin(atBus[2 * bus + part]);
    addUncertain(part == 0 ? topology.shuntG(bus) : -topology.shuntB(bus));
    for (int e = places.ends.start(bus); e < places.ends.end(bus); e++) {
      int end = places.ends.column(e);
      if (atEnd[end + part] != NONE) {
        addReading(atEnd[end + part], 1);
      } else if (!addFarEnd(end, part)) {
        return false;
      }
    }
    return true;
  }

  /** Adds the flow at one end of a branch, worked out from the readings at the other. */
  private boolean addFarEnd(int end, int part) {
    int far = end ^ 2;
    if (atEnd[far] == NONE || atEnd[far + 1] == NONE) {
      return false;
    }
    addReading(atEnd[far + part], -1);
    int branch = end / 4;
    double p = scan.value(atEnd[far]);
    double q = Math.abs(scan.value(atEnd[far + 1])) + places.charging[far / 2];
    double loss = places.series[2 * branch + part] * (p * p + q * q);
    double shunts = places.shunts[2 * branch + part];
    balance.expected += loss + shunts;
    balance.allowance += (places.behindTap[branch] / sag - 1) * Math.abs(loss);
    balance.allowance += (places.behindTap[branch] - 1 + shuntAllowance) * Math.abs(shunts);
    return true;
  }

  private void addReading(int meter, double sign) {
    balance.expected += sign * scan.value(meter);
    balance.metered += sign * scan.value(meter);
    balance.variance += variance(meter);
  }

  private void addUncertain(double power) {
    balance.expected += power;
    balance.allowance += shuntAllowance * Math.abs(power);
  }

  /** The variance of a reading, with its bias. */
  public double variance(int meter) {
    double bias = biased ? scan.meter(meter).biasSigma() : 0;
    return scan.sigma(meter) * scan.sigma(meter) + bias * bias;
  }
}
