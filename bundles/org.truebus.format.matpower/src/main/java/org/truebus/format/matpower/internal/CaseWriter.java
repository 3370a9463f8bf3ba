package org.truebus.format.matpower.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.PiSection;
import org.truebus.io.GridMapping;
import org.truebus.io.SolvedNetwork;
import org.truebus.io.text.BusBranchCase;
import org.truebus.io.text.Decimals;
import org.truebus.io.text.Losses;
import org.truebus.io.text.NativeOnly;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.CostModel;
import org.truebus.model.Element;
import org.truebus.model.Equipment;
import org.truebus.model.Generator;
import org.truebus.model.ImpedanceBranch;
import org.truebus.model.Load;
import org.truebus.model.Network;
import org.truebus.model.Shunt;
import org.truebus.model.Switch;
import org.truebus.model.Transformer;

/** Writes a network as a version 2 case, and says what a case cannot hold. */
final class CaseWriter {
  private static final int HIGHEST_NUMBER = 999_999_999;

  private final Network network;
  private final Grid grid;
  private final Losses losses;
  private final StringBuilder out = new StringBuilder();
  private final double[] numbers;

  /** For each bus: load in MW and Mvar, then shunt in MW and Mvar. */
  private final double[][] totals;

  CaseWriter(Network network, Losses losses) {
    this.network = network;
    this.grid = GridMapping.toGrid(network);
    this.losses = losses;
    this.numbers = new double[grid.busCount()];
    this.totals = new double[grid.busCount()][4];
  }

  /** A solved case, in which the buses keep their numbers even if one has been added. */
  static String solved(SolvedNetwork solved, Losses losses) {
    Network plain = BusBranchCase.of(solved, losses);
    BusBranchCase.numbers(plain.getBuses(), HIGHEST_NUMBER, losses).forEach(CaseWriter::renumber);
    String remarks =
        Objects.requireNonNullElse(plain.getDescription(), "")
            .lines()
            .map(line -> "% " + line + "\n")
            .collect(Collectors.joining());
    return new CaseWriter(plain, losses).text() + (remarks.isEmpty() ? "" : "\n" + remarks);
  }

  private static void renumber(Bus bus, int number) {
    if (!bus.getId().equals(Integer.toString(number))
        && Objects.requireNonNullElse(bus.getName(), "").isEmpty()) {
      bus.setName(bus.getId());
    }
    bus.setId(Integer.toString(number));
  }

  String text() {
    String name = grid.name().replaceAll("\\W+", "_");
    out.append("function mpc = ").append(name.matches("[A-Za-z].*") ? name : "case_" + name);
    out.append("\nmpc.version = '2';\nmpc.baseMVA = ");
    out.append(Decimals.format(network.getBaseMva())).append(";\n");
    boolean renumbered = numberBuses();
    List<double[]> branches =
        IntStream.range(0, grid.branchCount()).mapToObj(this::branch).toList();
    Map<Bus, Integer> index = new IdentityHashMap<>();
    network.getBuses().forEach(bus -> index.put(bus, index.size()));
    addEquipment(index);
    table(
        "bus",
        "bus_i type Pd Qd Gs Bs area Vm Va baseKV zone Vmax Vmin",
        IntStream.range(0, grid.busCount()).mapToObj(this::bus).toList());
    table(
        "gen",
        "bus Pg Qg Qmax Qmin Vg mBase status Pmax Pmin",
        network.getGenerators().stream().map(g -> generator(g, index.get(g.getBus()))).toList());
    table("branch", "fbus tbus r x b rateA rateB rateC ratio angle status angmin angmax", branches);
    costs();
    names("bus_name", network.getBuses(), renumbered);
    names("branch_name", network.getBranches(), false);
    names("gen_name", network.getGenerators(), false);
    network.getMeters().forEach(meter -> losses.add("a case holds no meters; left out", meter));
    NativeOnly.note(network, losses);
    NativeOnly.noteRevived(network, losses);
    losses.report();
    return out.toString();
  }

  private boolean numberBuses() {
    boolean numeric = grid.buses().stream().allMatch(bus -> bus.id().matches("[1-9]\\d{0,8}"));
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = numeric ? Integer.parseInt(grid.bus(i).id()) : i + 1;
      if (!Decimals.format(numbers[i]).equals(grid.bus(i).id())) {
        losses.add(
            "buses are numbered from 1 in list order; renumbered", network.getBuses().get(i));
      }
    }
    return !numeric;
  }

  private void addEquipment(Map<Bus, Integer> index) {
    for (Load load : network.getLoads()) {
      double v = grid.bus(index.get(load.getBus())).vm();
      double p = v * (load.getPCurrent() + v * load.getPImpedance());
      double q = v * (load.getQCurrent() + v * load.getQImpedance());
      if (p != 0 || q != 0) {
        losses.add("written as constant power at the stored voltage", load);
      }
      add(load, totals[index.get(load.getBus())], 0, load.getP() + p, load.getQ() + q);
    }
    for (Shunt shunt : network.getShunts()) {
      add(shunt, totals[index.get(shunt.getBus())], 2, shunt.getG(), shunt.getB());
    }
  }

  private void add(Equipment equipment, double[] total, int at, double real, double imaginary) {
    if (equipment.isInService()) {
      total[at] += real;
      total[at + 1] += imaginary;
    } else {
      losses.add("out of service, and left out", equipment);
    }
  }

  private double[] bus(int index) {
    Bus bus = network.getBuses().get(index);
    double[] total = totals[index];
    int type =
        switch (bus.getType()) {
          case PQ -> 1;
          case PV -> 2;
          case REFERENCE -> 3;
        };
    if (bus.isStarPoint()) {
      losses.add("a star point becomes an ordinary bus, which needs --zero-injection", bus);
    }
    return new double[] {
      numbers[index],
      bus.isInService() ? type : 4,
      total[0],
      total[1],
      total[2],
      total[3],
      bus.getArea(),
      bus.getVm(),
      bus.getVa(),
      bus.getBaseKv(),
      bus.getZone(),
      bus.getVmMax(),
      bus.getVmMin()
    };
  }

  private double[] generator(Generator g, int bus) {
    // MATPOWER's optimal power flow expects all 21 columns.
    return Arrays.copyOf(
        new double[] {
          numbers[bus],
          g.getP(),
          g.getQ(),
          g.getQMax(),
          g.getQMin(),
          g.getVoltageSetpoint(),
          g.getBaseMva(),
          g.isInService() ? 1 : 0,
          g.getPMax(),
          g.getPMin()
        },
        21);
  }

  private double[] branch(int index) {
    Branch branch = network.getBranches().get(index);
    var ends = grid.branch(index);
    PiSection pi = ends.section();
    double charging = branch instanceof ImpedanceBranch line ? line.getB() : 0;
    if (!branch.getId().equals(Integer.toString(index + 1))) {
      losses.add("a branch is known by its row; renumbered", branch);
    }
    if (branch instanceof Switch) {
      losses.add("a switch becomes a line of 1e-6 pu", branch);
    }
    if (branch.getFrom().isInService() && branch.getTo().isInService()) {
      moveShunts(branch, ends, charging);
    }
    double ratio = branch instanceof Transformer ? ends.ratio() : 0;
    double shift = branch instanceof Transformer transformer ? transformer.getShift() : 0;
    double x = branch instanceof Switch ? BusBranchCase.TIE_REACTANCE : pi.x();
    return new double[] {
      numbers[ends.from()],
      numbers[ends.to()],
      pi.r(),
      x,
      charging,
      branch.getRating(),
      0,
      0,
      ratio,
      shift,
      ends.closed() ? 1 : 0,
      -360,
      360
    };
  }

  /** What a case's branch cannot hold goes to the shunts of its buses, so voltages are kept. */
  private void moveShunts(Branch branch, org.truebus.core.grid.Branch ends, double charging) {
    PiSection pi = ends.section();
    Complex from = new Complex(pi.gFrom(), pi.bFrom());
    Complex to = new Complex(pi.gTo(), pi.bTo());
    Complex series = new Complex(pi.r(), pi.x());
    double tap = ends.ratio() * ends.ratio();
    if (ends.closed()) {
      Complex kept = new Complex(0, charging / 2);
      move(branch, ends.from(), from.subtract(kept).divide(tap));
      move(branch, ends.to(), to.subtract(kept));
    } else if (ends.fromClosed()) {
      move(branch, ends.from(), from.add(to.divide(series.multiply(to).add(1))).divide(tap));
    } else if (ends.toClosed()) {
      move(branch, ends.to(), to.add(from.divide(series.multiply(from).add(1))));
    }
  }

  private void move(Branch branch, int bus, Complex admittance) {
    if (admittance.abs() > 0) {
      totals[bus][2] += admittance.getReal() * grid.baseMva();
      totals[bus][3] += admittance.getImaginary() * grid.baseMva();
      losses.add("end shunts and half-open branches become bus shunts, changing flows", branch);
    }
  }

  private void costs() {
    List<Generator> generators = network.getGenerators();
    int width = generators.stream().mapToInt(g -> g.getCostTerms().size()).max().orElse(0);
    if (width == 0) {
      return;
    }
    List<double[]> rows = new ArrayList<>();
    for (Generator generator : generators) {
      boolean piecewise = generator.getCostModel() == CostModel.PIECEWISE_LINEAR;
      List<Double> terms = generator.getCostTerms();
      double[] row = new double[4 + width];
      row[0] = piecewise ? 1 : 2;
      row[1] = generator.getStartupCost();
      row[2] = generator.getShutdownCost();
      row[3] = piecewise ? terms.size() / 2 : Math.max(1, terms.size());
      for (int i = 0; i < terms.size(); i++) {
        row[4 + i] = terms.get(i);
      }
      rows.add(row);
    }
    table("gencost", "model startup shutdown n terms", rows);
  }

  private void table(String field, String heading, List<double[]> rows) {
    out.append("\n%\t").append(heading.replace(' ', '\t'));
    out.append("\nmpc.").append(field).append(" = [\n");
    for (double[] row : rows) {
      for (double value : row) {
        out.append('\t').append(Decimals.format(value).replace("Infinity", "Inf"));
      }
      out.append(";\n");
    }
    out.append("];\n");
  }

  private void names(String field, List<? extends Element> elements, boolean idIfUnnamed) {
    List<String> names = new ArrayList<>();
    for (Element element : elements) {
      String name = Objects.requireNonNullElse(element.getName(), "");
      names.add(name.isEmpty() && idIfUnnamed ? element.getId() : name);
    }
    if (names.stream().anyMatch(name -> !name.isEmpty())) {
      out.append("\nmpc.").append(field).append(" = {\n");
      for (String name : names) {
        out.append("\t'").append(name.replace("'", "''").replaceAll("\\R", " ")).append("';\n");
      }
      out.append("};\n");
    }
  }
}
