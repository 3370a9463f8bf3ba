package org.truebus.studies.internal.common;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.PiSection;
import org.truebus.core.grid.Shunt;
import org.truebus.core.grid.TapChanger;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Phrases;
import org.truebus.core.plugin.RefusalException;
import org.truebus.study.Request;
import org.truebus.study.Study.FileOption;

/** The network that an estimator is given in place of the true one. */
public final class AssumedGrid {
  public static final FileOption FILE =
      FileOption.input(
          "assumed", "The network that the estimator is given. By default the true one");

  private static final Option<String> R =
      Option.text(
              "scale-r",
              "",
              "Multiply the assumed resistances: 1.1 for all, or BRANCH=1.1,BRANCH=0.9")
          .repeatable();
  private static final Option<String> X =
      Option.text("scale-x", "", "Likewise the reactances").repeatable();
  private static final Option<String> B =
      Option.text("scale-b", "", "Likewise the line charging").repeatable();
  private static final Option<String> TAPS =
      Option.text(
              "move-taps",
              "",
              "Move the assumed ratios by a percentage: 1.25 for all transformers, or BRANCH=-2.5")
          .repeatable();

  public static final List<Option<?>> OPTIONS = List.of(R, X, B, TAPS);

  private AssumedGrid() {}

  /** The assumed network, in which each bus and branch of the true one has the same index. */
  public static Grid of(Request request) throws IOException {
    Optional<Path> file = request.file(FILE);
    Grid grid =
        file.isPresent()
            ? aligned(request.grid(), request.truebus().readGrid(file.get()), file.get())
            : request.grid();
    ByName r = new ByName(request, R);
    ByName x = new ByName(request, X);
    ByName b = new ByName(request, B);
    ByName taps = new ByName(request, TAPS);
    Stream.of(r, x, b).forEach(option -> option.requireAmong(ids(grid, branch -> true), "branch"));
    Set<String> transformers = ids(grid, branch -> branch.kind() == Branch.Kind.TRANSFORMER);
    taps.requireAmong(transformers, "transformer");
    if (!taps.isEmpty() && transformers.isEmpty()) {
      throw new RefusalException("option move-taps: the network has no transformer");
    }
    List<Branch> branches = new ArrayList<>();
    for (Branch branch : grid.branches()) {
      String id = branch.id();
      Branch changed =
          branch.withSection(scaled(branch.section(), r.factor(id), x.factor(id), 1, b.factor(id)));
      Optional<String> move = taps.text(id).filter(text -> transformers.contains(id));
      branches.add(move.map(text -> moved(changed, text)).orElse(changed));
    }
    return grid.withBranches(branches);
  }

  /** A section with its resistance, reactance, conductances and susceptances multiplied. */
  public static PiSection scaled(PiSection pi, double r, double x, double g, double b) {
    return new PiSection(
        r * pi.r(), x * pi.x(), g * pi.gFrom(), b * pi.bFrom(), g * pi.gTo(), b * pi.bTo());
  }

  private static Branch moved(Branch branch, String text) {
    double percent = Lists.number(TAPS, text.replaceFirst("%$", ""));
    if (percent <= -100) {
      throw new RefusalException(
          "option move-taps: a move of " + text + " percent leaves no ratio");
    }
    return branch.withTap(branch.ratio() * (1 + percent / 100), branch.shift());
  }

  private static Set<String> ids(Grid grid, Predicate<Branch> test) {
    return grid.branches().stream().filter(test).map(Branch::id).collect(Collectors.toSet());
  }

  /** The other network in the order, on the power base and with the angles of the true one. */
  private static Grid aligned(Grid truth, Grid other, Path file) {
    int[] index = busIndices(truth, other, file);
    double base = other.baseMva() / truth.baseMva();
    List<Bus> buses = new ArrayList<>(truth.buses());
    for (int k = 0; k < index.length; k++) {
      Bus bus = truth.bus(index[k]);
      buses.set(
          index[k],
          new Bus(
              bus.id(),
              bus.name(),
              bus.baseKv(),
              bus.role(),
              other.bus(k).inService(),
              bus.vm(),
              bus.va(),
              bus.vmMin(),
              bus.vmMax(),
              bus.substation(),
              bus.junction()));
    }
    List<Branch> branches = new ArrayList<>();
    for (Branch was : other.branches()) {
      PiSection section = scaled(was.section(), 1 / base, 1 / base, base, base);
      branches.add(
          new Branch(
              was.id(),
              was.name(),
              was.circuit(),
              was.kind(),
              index[was.from()],
              index[was.to()],
              section,
              was.ratio(),
              was.shift(),
              was.fromClosed(),
              was.toClosed(),
              base * was.rating(),
              rebased(was.tapChanger(), base)));
    }
    List<Shunt> shunts = other.shunts().stream().map(was -> rebased(was, index, base)).toList();
    List<Equipment> idle = new ArrayList<>(truth.outOfService());
    idle.removeIf(Shunt.class::isInstance);
    for (Equipment unit : other.outOfService()) {
      if (unit instanceof Shunt bank) {
        idle.add(rebased(bank, index, base));
      }
    }
    return new Grid(
        truth.name(),
        truth.baseMva(),
        buses,
        matched(truth, branches),
        truth.loads(),
        shunts,
        truth.generators(),
        idle);
  }

  private static TapChanger rebased(TapChanger was, double base) {
    return new TapChanger(
        was.lowest(), was.position(), was.steps(), base * was.gOutside(), base * was.bOutside());
  }

  private static Shunt rebased(Shunt was, int[] index, double base) {
    List<Shunt.Section> sections =
        was.sections().stream()
            .map(each -> new Shunt.Section(base * each.g(), base * each.b()))
            .toList();
    return new Shunt(index[was.bus()], base * was.g(), base * was.b(), was.id(), sections);
  }

  private static int[] busIndices(Grid truth, Grid other, Path file) {
    Map<String, Integer> unmatched = new LinkedHashMap<>();
    IntStream.range(0, truth.busCount()).forEach(bus -> unmatched.put(truth.bus(bus).id(), bus));
    int[] index = new int[other.busCount()];
    for (int k = 0; k < index.length; k++) {
      Integer bus = unmatched.remove(other.bus(k).id());
      if (bus == null) {
        throw new RefusalException(
            file + ": its bus " + other.bus(k).id() + " is not in the true network");
      }
      index[k] = bus;
    }
    if (!unmatched.isEmpty()) {
      throw new RefusalException(
          file
              + ": it lacks "
              + Phrases.named("bus", "buses", List.copyOf(unmatched.keySet()), 5)
              + " of the true network");
    }
    return index;
  }

  /**
   * Branches are paired by their buses, since ids that are row numbers shift when one is deleted.
   * One that the assumed network lacks is open there; those that it adds come last.
   */
  private static List<Branch> matched(Grid truth, List<Branch> others) {
    Map<List<Integer>, List<Branch>> spare =
        others.stream()
            .collect(
                Collectors.groupingBy(
                    AssumedGrid::ends,
                    LinkedHashMap::new,
                    Collectors.toCollection(ArrayList::new)));
    Map<List<Integer>, List<Branch>> wanted =
        truth.branches().stream().collect(Collectors.groupingBy(AssumedGrid::ends));
    Map<String, Branch> partner = new HashMap<>();
    wanted.forEach(
        (ends, group) -> {
          List<Branch> candidates = spare.getOrDefault(ends, new ArrayList<>());
          boolean sameIds =
              group.stream()
                  .map(Branch::id)
                  .toList()
                  .containsAll(candidates.stream().map(Branch::id).toList());
          for (Branch branch : group) {
            candidates.stream()
                .filter(other -> !sameIds || other.id().equals(branch.id()))
                .findFirst()
                .ifPresent(
                    other -> {
                      candidates.remove(other);
                      partner.put(branch.id(), named(other, branch.id()));
                    });
          }
        });
    List<Branch> branches = new ArrayList<>();
    truth
        .branches()
        .forEach(
            branch ->
                branches.add(partner.getOrDefault(branch.id(), branch.withStatus(false, false))));
    spare
        .values()
        .forEach(
            extra ->
                extra.forEach(branch -> branches.add(named(branch, branch.id() + " (assumed)"))));
    return branches;
  }

  private static List<Integer> ends(Branch branch) {
    return List.of(Math.min(branch.from(), branch.to()), Math.max(branch.from(), branch.to()));
  }

  private static Branch named(Branch was, String id) {
    return new Branch(
        id,
        was.name(),
        was.circuit(),
        was.kind(),
        was.from(),
        was.to(),
        was.section(),
        was.ratio(),
        was.shift(),
        was.fromClosed(),
        was.toClosed(),
        was.rating(),
        was.tapChanger());
  }
}
