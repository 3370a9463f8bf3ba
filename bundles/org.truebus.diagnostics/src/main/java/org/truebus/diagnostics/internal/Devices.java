package org.truebus.diagnostics.internal;

import static org.truebus.core.plugin.Phrases.rounded;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.truebus.core.diagnosis.Case;
import org.truebus.core.diagnosis.CaseSchedule;
import org.truebus.core.diagnosis.Change;
import org.truebus.core.diagnosis.Diagnostic;
import org.truebus.core.diagnosis.Effect;
import org.truebus.core.diagnosis.Hypothesis;
import org.truebus.core.diagnosis.Trouble;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.grid.Angles;
import org.truebus.core.grid.Bus;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Finding.Kind;
import org.truebus.core.plugin.Finding.Subject;

/** RTUs and PMUs that fail as a whole, or whose clock is off. */
public final class Devices implements Diagnostic {
  /** The meters that one RTU or PMU delivers. */
  private record Device(String id, String words, List<Integer> meters, List<Integer> buses) {
    Finding finding(Case of, List<Integer> wrong, String message) {
      return Finding.of(Kind.PLAUSIBILITY, Subject.DEVICE, id, message)
          .withMeters(of.meterIds(wrong));
    }

    Finding failed(Case of, String sign) {
      return finding(
          of,
          meters,
          "The RTU %s seems to have failed: its %d readings %s."
              .formatted(words, meters.size(), sign));
    }
  }

  @Override
  public List<Hypothesis> propose(Trouble trouble) {
    Case given = trouble.given();
    List<Hypothesis> found = new ArrayList<>();
    for (Device device :
        trouble.meters().size() > 1
            ? devicesOf(trouble.meters(), given, trouble.estimate().problem().equations())
            : List.<Device>of()) {
      List<Integer> angles =
          device.meters().stream().filter(i -> given.scan().meter(i).type().isAngle()).toList();
      if (angles.size() > 1) {
        found.add(new Clock(device, angles));
      }
      if (device.meters().size() > 2) {
        found.add(new Failure(device));
      }
    }
    return found;
  }

  /**
   * The zeros of a failed RTU agree with each other, so in an estimate they would outvote the
   * healthy meters around them.
   */
  @Override
  public List<Hypothesis> inspect(Case given, MeterEquations equations) {
    Scan scan = given.scan();
    List<Integer> off =
        equations
            .metersOf(MeterType.V)
            .filter(i -> scan.value(i) == 0 && scan.showsNoVoltage(i) && equations.isEnergized(i))
            .boxed()
            .toList();
    // Where no voltmeter shows anything, the cause is not one device.
    if (off.isEmpty()
        || IntStream.range(0, scan.size())
            .noneMatch(
                i ->
                    scan.meter(i).type() == MeterType.V
                        && !scan.isLost(i)
                        && !scan.showsNoVoltage(i))) {
      return List.of();
    }
    CaseSchedule schedule = new CaseSchedule(given.grid());
    return devicesOf(off, given, equations).stream()
        .filter(
            device ->
                device.meters().size() > 1
                    && device.meters().stream().allMatch(i -> scan.value(i) == 0))
        .<Hypothesis>map(
            device -> new Zeros(device, device.buses().stream().allMatch(schedule::isPassive)))
        .toList();
  }

  private static List<Device> devicesOf(List<Integer> some, Case given, MeterEquations equations) {
    Scan scan = given.scan();
    Map<String, Device> devices = new LinkedHashMap<>();
    for (int one : some) {
      Meter meter = scan.meter(one);
      Bus bus = given.grid().bus(meter.bus());
      String id =
          meter.device().isEmpty()
              ? bus.substation().isEmpty() ? bus.id() : bus.substation()
              : meter.device();
      devices.computeIfAbsent(
          words(given, one),
          words -> {
            boolean atOneBus = meter.device().isEmpty() && bus.substation().isEmpty();
            List<Integer> meters =
                (atOneBus ? equations.metersAt(meter.bus()) : IntStream.range(0, scan.size()))
                    .filter(
                        i ->
                            isSameDevice(given, i, one)
                                && scan.sigma(i) > 0
                                && !scan.isLost(i)
                                && equations.isEnergized(i))
                    .boxed()
                    .toList();
            return new Device(
                id,
                words,
                meters,
                meters.stream().map(i -> scan.meter(i).bus()).distinct().toList());
          });
    }
    return List.copyOf(devices.values());
  }

  private static boolean isSameDevice(Case given, int first, int second) {
    Meter a = given.scan().meter(first);
    Meter b = given.scan().meter(second);
    return a.device().equals(b.device())
        && (!a.device().isEmpty()
            || given
                .grid()
                .bus(a.bus())
                .substation()
                .equals(given.grid().bus(b.bus()).substation()));
  }

  private static String words(Case given, int index) {
    Meter meter = given.scan().meter(index);
    Bus bus = given.grid().bus(meter.bus());
    if (!meter.device().isEmpty()) {
      return meter.device();
    }
    return bus.substation().isEmpty() ? "at bus " + bus.id() : "of substation " + bus.substation();
  }

  /** All the angles of a PMU are ahead by the amount. */
  private record Clock(Device device, List<Integer> angles) implements Hypothesis {
    @Override
    public List<Integer> buses() {
      return device.buses();
    }

    @Override
    public double price(double badMeter, double amount) {
      return badMeter + Prices.CLOCK;
    }

    @Override
    public boolean hasAmount() {
      return true;
    }

    @Override
    public Case apply(Case before, double amount) {
      double[] values = before.scan().values();
      angles.forEach(i -> values[i] -= amount);
      return before.with(before.scan().withValues(values));
    }

    @Override
    public Optional<Effect> effect(Estimate estimate) {
      return Optional.of(
          Effect.free(
              List.of(Change.sum(angles.stream().map(i -> Change.ofReading(i, 1)).toList()))));
    }

    @Override
    public Finding finding(Case before, double amount, double sigma) {
      double degrees = Math.toDegrees(Angles.wrap(amount));
      String message =
          "The clock of the PMU %s looks wrong: its %d angles are all %s degrees %s (sigma %s)."
              .formatted(
                  device.words(),
                  angles.size(),
                  rounded(Math.abs(degrees), 3),
                  degrees > 0 ? "ahead" : "behind",
                  rounded(Math.toDegrees(sigma), 2));
      return device.finding(before, angles, message).withValue(degrees);
    }
  }

  /** None of a device's readings can be trusted. */
  private record Failure(Device device) implements Hypothesis {
    @Override
    public List<Integer> buses() {
      return device.buses();
    }

    @Override
    public double price(double badMeter, double amount) {
      return 2 * badMeter + Prices.RTU_READING * device.meters().size();
    }

    @Override
    public Case apply(Case before, double amount) {
      return before.rejecting(device.meters(), "one of the readings of the RTU " + device.words());
    }

    @Override
    public Optional<Effect> effect(Estimate estimate) {
      return Optional.of(
          Effect.free(device.meters().stream().map(i -> Change.ofReading(i, 1)).toList()));
    }

    @Override
    public Finding finding(Case before, double amount, double sigma) {
      return device.failed(before, "contradict those around it, and may be frozen or mixed up");
    }
  }

  /** A device sends zeros for all its readings. */
  private record Zeros(Device device, boolean isIdle) implements Hypothesis {
    @Override
    public List<Integer> buses() {
      return device.buses();
    }

    @Override
    public double price(double badMeter, double amount) {
      return badMeter + (isIdle ? Prices.ZEROS : -Prices.ZEROS);
    }

    @Override
    public Case apply(Case before, double amount) {
      return before.rejecting(
          device.meters(), "exactly 0, like every reading of the RTU " + device.words());
    }

    @Override
    public Finding finding(Case before, double amount, double sigma) {
      return device.failed(before, "are all exactly 0");
    }
  }
}
