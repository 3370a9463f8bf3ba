package org.truebus.studies.internal.common;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Shunt;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.loadflow.UnitPowers;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Quality;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Phrases;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.Accuracy;
import org.truebus.io.Channel;
import org.truebus.io.MeterRow;
import org.truebus.report.table.Numbers;
import org.truebus.study.Request;

/** Chooses the meters of a study: the user's, or generated ones. */
public final class Placement {
  private static final Option<String> KIND =
      Option.choice(
          "placement",
          List.of("given", "full", "line-flows"),
          "given: your meters, or full if there are none. full: V, P and Q at every bus, and flows at both ends of every branch. line-flows: those flows, and V at the reference bus");
  private static final Option<Double> REDUNDANCY =
      Option.number(
          "redundancy",
          0,
          0,
          100,
          "Generate an observable placement with this many meters for each state; 0 does not");
  private static final Option<Integer> SEED =
      Option.integer(
          "placement-seed",
          1,
          0,
          Integer.MAX_VALUE,
          "Chooses among the placements of one redundancy");
  private static final Option<Double> OF_READING =
      Option.number(
          "percent-of-reading",
          0.5,
          0,
          100,
          "The part of a generated power meter's sigma that grows with its reading");
  private static final Option<Double> OF_SCALE =
      Option.number(
          "percent-of-scale",
          0.25,
          1e-6,
          100,
          "The part of a generated meter's sigma that is a share of its full scale");
  public static final Option<Double> CLASS =
      Option.number(
          "meter-class",
          1,
          1e-6,
          1e6,
          "Multiplies every sigma: 2 stands for meters that are half as accurate");

  public static final List<Option<?>> OPTIONS =
      List.of(KIND, REDUNDANCY, SEED, OF_READING, OF_SCALE, CLASS);

  private static final double VOLTMETER_SCALE = 1.2;
  private static final double HEADROOM = 1.25;

  private final Request request;
  private final State state;
  private final Topology topology;
  private final Grid grid;
  private final double leastScale;

  /** A voltmeter, or a pair of active and reactive power meters. */
  private record Site(boolean voltage, int bus, int branch) {}

  private Placement(Request request, State state) {
    this.request = request;
    this.state = state;
    topology = state.topology();
    grid = topology.grid();
    // An idle line still has a meter of ordinary size.
    double[] flows =
        IntStream.range(0, grid.branchCount())
            .mapToDouble(k -> Math.hypot(state.flow(k).pFrom(), state.flow(k).qFrom()))
            .filter(flow -> flow > 1e-7)
            .sorted()
            .toArray();
    leastScale = flows.length == 0 ? 1 : flows[flows.length / 2];
  }

  static List<MeterRow> of(Request request, State state) {
    List<MeterRow> rows =
        isGiven(request) ? request.meters() : new Placement(request, state).generate();
    return rows.stream().map(row -> ofClass(row, request.get(CLASS))).toList();
  }

  /** Whether the meters are the user's own. */
  public static boolean isGiven(Request request) {
    return request.get(KIND).equals("given")
        && request.get(REDUNDANCY) == 0
        && !request.meters().isEmpty();
  }

  /** Meters of P and Q on each generator and load given, and of Q on each bank. */
  public static List<MeterRow> onUnits(Request request, State state, List<Equipment> units) {
    Placement placement = new Placement(request, state);
    UnitPowers powers = new UnitPowers(state);
    List<MeterRow> rows = new ArrayList<>();
    for (Equipment unit : units) {
      Site site = new Site(false, unit.bus(), Meter.AT_BUS);
      Complex power =
          new Complex(powers.p(unit.bus(), unit.key()), powers.q(unit.bus(), unit.key()));
      Accuracy accuracy = placement.forPower(power.abs());
      for (MeterType type :
          unit instanceof Shunt ? List.of(MeterType.Q) : List.of(MeterType.P, MeterType.Q)) {
        MeterRow row =
            placement
                .row(type, site, accuracy)
                .on(unit.key())
                .withId(type.code() + "@" + unit.key());
        rows.add(ofClass(row, request.get(CLASS)));
      }
    }
    return rows;
  }

  /** The numbers that an estimator has to find. */
  static int unknowns(Topology topology) {
    return topology.stateCount() - topology.islandCount();
  }

  private static MeterRow ofClass(MeterRow row, double factor) {
    Accuracy was = row.accuracy();
    Accuracy accuracy =
        new Accuracy(
            factor * was.sigma(),
            factor * was.percentOfReading(),
            factor * was.percentOfScale(),
            was.fullScale());
    return withAccuracy(row, accuracy);
  }

  /**
   * A meter with another accuracy. A study makes its readings, which need no flag or correction.
   */
  public static MeterRow withAccuracy(MeterRow row, Accuracy accuracy) {
    return new MeterRow(
        row.id(),
        row.type(),
        row.bus(),
        row.branch(),
        row.unit(),
        row.channel().reading(row.value()),
        accuracy,
        row.biasSigma(),
        row.min(),
        row.max(),
        row.equipment(),
        Quality.GOOD,
        new Channel(1, 0, row.channel().device(), row.channel().address()));
  }

  private List<MeterRow> generate() {
    List<List<Site>> byBus =
        IntStream.range(0, grid.busCount())
            .filter(topology::isLive)
            .mapToObj(this::sitesAt)
            .toList();
    Stream<Site> sites = byBus.stream().flatMap(List::stream);
    if (request.get(REDUNDANCY) > 0) {
      sites = sites.filter(choose(byBus, request.get(REDUNDANCY))::contains);
    }
    return sites.flatMap(this::meters).toList();
  }

  private List<Site> sitesAt(int bus) {
    List<Site> sites = new ArrayList<>();
    boolean flowsOnly = request.get(KIND).equals("line-flows");
    boolean real = grid.bus(bus).role() != Bus.Role.STAR_POINT;
    if (isReference(bus) || real && !flowsOnly) {
      sites.add(new Site(true, bus, Meter.AT_BUS));
    }
    if (real && !flowsOnly) {
      sites.add(new Site(false, bus, Meter.AT_BUS));
    }
    for (int k = 0; k < topology.degree(bus); k++) {
      int branch = topology.branchAt(bus, k);
      if (topology.isEnergized(branch, bus)) {
        sites.add(new Site(false, bus, branch));
      }
    }
    return sites.stream().distinct().toList();
  }

  private boolean isReference(int bus) {
    return topology.referenceBus(topology.island(topology.node(bus))) == bus;
  }

  /**
   * The flows on a spanning tree and a voltmeter in each island are just enough. Then the buses
   * take turns to add a site, so a higher redundancy has all the meters of a lower one.
   */
  private Set<Site> choose(List<List<Site>> byBus, double redundancy) {
    Draws draws = new Draws(0).at(request.get(SEED));
    List<Integer> branches = IntStream.range(0, grid.branchCount()).boxed().toList();
    BitSet tree = topology.spanningTree(draws.sample(branches, branches.size()));
    Set<Site> chosen = new HashSet<>();
    for (int k : branches) {
      if (tree.get(k) || topology.tie(k) != Topology.NONE) {
        chosen.add(
            new Site(false, draws.sign() > 0 ? grid.branch(k).from() : grid.branch(k).to(), k));
      }
    }
    for (int island = 0; island < topology.islandCount(); island++) {
      chosen.add(new Site(true, topology.referenceBus(island), Meter.AT_BUS));
    }
    Map<Site, Integer> turn = new LinkedHashMap<>();
    for (List<Site> sites : draws.sample(byBus, byBus.size())) {
      int round = 0;
      for (Site site : draws.sample(sites, sites.size())) {
        if (!chosen.contains(site)) {
          turn.put(site, round++);
        }
      }
    }
    long wanted = Math.round(redundancy * unknowns(topology));
    long count = size(chosen);
    requireWithin(redundancy, count + size(turn.keySet()));
    for (Site site : turn.keySet().stream().sorted(Comparator.comparing(turn::get)).toList()) {
      if (count < wanted) {
        chosen.add(site);
        count += site.voltage() ? 1 : 2;
      }
    }
    return chosen;
  }

  private static long size(Set<Site> sites) {
    return sites.stream().mapToLong(site -> site.voltage() ? 1 : 2).sum();
  }

  private void requireWithin(double redundancy, long sites) {
    double most = (double) sites / unknowns(topology);
    if (redundancy < 1 || redundancy > most) {
      throw new RefusalException(
          "on this network a placement has a redundancy from 1 to %s, not %s"
              .formatted(
                  Numbers.fixed(Math.floor(100 * most) / 100, 2), Phrases.rounded(redundancy, 6)));
    }
  }

  private Stream<MeterRow> meters(Site site) {
    if (site.voltage()) {
      return Stream.of(
          row(
              MeterType.V,
              site,
              new Accuracy(Double.NaN, 0, request.get(OF_SCALE), VOLTMETER_SCALE)));
    }
    Accuracy accuracy = forPower(Readings.power(state, site.bus(), site.branch()).abs());
    return Stream.of(row(MeterType.P, site, accuracy), row(MeterType.Q, site, accuracy));
  }

  private Accuracy forPower(double power) {
    double scale = HEADROOM * Math.max(power, leastScale) * grid.baseMva();
    return new Accuracy(Double.NaN, request.get(OF_READING), request.get(OF_SCALE), scale);
  }

  private MeterRow row(MeterType type, Site site, Accuracy accuracy) {
    String id =
        type.code()
            + "@"
            + grid.bus(site.bus()).id()
            + (site.branch() == Meter.AT_BUS ? "" : "/" + grid.branch(site.branch()).id());
    double none = Double.POSITIVE_INFINITY;
    return new MeterRow(
        id,
        type,
        site.bus(),
        site.branch(),
        type.defaultUnit(),
        Double.NaN,
        accuracy,
        0,
        -none,
        none);
  }
}
