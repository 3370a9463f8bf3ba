package org.truebus.format.matpower.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.truebus.format.matpower.internal.Value.Matrix;
import org.truebus.io.Input;
import org.truebus.io.InputException;
import org.truebus.io.Problem;
import org.truebus.io.ProblemLog;
import org.truebus.io.importer.Budget;
import org.truebus.io.text.Decimals;
import org.truebus.model.Bus;
import org.truebus.model.BusType;
import org.truebus.model.CostModel;
import org.truebus.model.Element;
import org.truebus.model.Generator;
import org.truebus.model.ImpedanceBranch;
import org.truebus.model.Load;
import org.truebus.model.Network;
import org.truebus.model.Transformer;
import org.truebus.model.support.Elements;

/** Builds a network from the tables of a case. Column numbers here start at 0. */
final class CaseReader {
  /** Fields that describe a case without changing its network. */
  private static final Set<String> LABELS = Set.of("version", "areas", "gentype", "genfuel");

  /** The memory of the elements that a row becomes: a bus brings its load and shunt. */
  private static final int BUS_BYTES = 800;

  private static final int ROW_BYTES = 400;

  private final Budget budget;
  private final int lastLine;
  private final Map<String, Value> fields;
  private final ProblemLog log;
  private final Network network;
  private final Map<Double, Bus> buses = new HashMap<>();

  /**
   * Takes the fields of a case.
   *
   * @param name empty if the file gives none
   * @param lastLine where a missing table is reported
   */
  CaseReader(String name, Map<String, Value> fields, int lastLine, Input input) {
    this.budget = new Budget(input.log());
    this.lastLine = lastLine;
    this.fields = fields;
    this.log = input.log();
    this.network = Elements.network(name.isEmpty() ? input.baseName() : name, 0);
  }

  Network read() throws InputException {
    Matrix base = required("baseMVA", 1);
    network.setBaseMva(base.isScalar() ? base.get(0, 0) : Double.NaN);
    Matrix busTable = required("bus", 10);
    Matrix branchTable = required("branch", 11);
    Matrix generatorTable = required("gen", 8);
    for (int row = 0; row < busTable.rows(); row++) {
      readBus(busTable, row);
    }
    for (int row = 0; row < branchTable.rows(); row++) {
      readBranch(branchTable, row);
    }
    for (int row = 0; row < generatorTable.rows(); row++) {
      readGenerator(generatorTable, row);
    }
    readDcLines(table("dcline", 7));
    log.failOnErrors(network);
    readCosts(table("gencost", 4));
    name("bus_name", network.getBuses());
    name("branch_name", network.getBranches());
    name("gen_name", network.getGenerators());
    fields.keySet().removeAll(LABELS);
    if (!fields.isEmpty()) {
      log.warn(Problem.WHOLE_FILE, "not imported: " + ProblemLog.some(fields.keySet()));
    }
    return network;
  }

  private Matrix required(String name, int columns) throws InputException {
    if (!fields.containsKey(name)) {
      throw log.fatal(
          lastLine, "the file ends without defining mpc." + name + "; is it truncated?");
    }
    return table(name, columns);
  }

  private Matrix table(String name, int columns) throws InputException {
    Value value = fields.remove(name);
    if (value == null) {
      return new Matrix(0, 0, new double[0], new int[0]);
    }
    if (!(value instanceof Matrix table)) {
      throw log.fatal(Problem.WHOLE_FILE, "mpc." + name + " must hold numbers");
    }
    if (table.rows() > 0 && table.columns() < columns) {
      String counts = " has " + table.columns() + " columns, but needs at least " + columns;
      throw log.fatal(table.line(0), "mpc." + name + counts);
    }
    budget.spend((long) table.rows() * ("bus".equals(name) ? BUS_BYTES : ROW_BYTES), table.line(0));
    return table;
  }

  private void readBus(Matrix table, int row) throws InputException {
    int line = table.line(row);
    double number = table.get(row, 0);
    String id = Decimals.format(number);
    Bus bus = log.locate(Elements.addBus(network, id, table.get(row, 9)), line);
    if (number != Math.rint(number) || number < 0) {
      log.error(line, "a bus number must be a whole number, not " + id);
    } else if (buses.put(number, bus) != null) {
      log.error(line, "bus " + id + " is defined twice");
    }
    double type = table.get(row, 1);
    if (type != 1 && type != 2 && type != 3 && type != 4) {
      log.error(line, "bus " + id + ": the type must be from 1 to 4, not " + Decimals.format(type));
    }
    bus.setType(type == 2 ? BusType.PV : type == 3 ? BusType.REFERENCE : BusType.PQ);
    bus.setInService(type != 4);
    bus.setArea((int) table.get(row, 6));
    bus.setVm(table.get(row, 7));
    bus.setVa(table.get(row, 8));
    bus.setZone((int) table.get(row, 10, 1));
    bus.setVmMax(table.get(row, 11, bus.getVmMax()));
    bus.setVmMin(table.get(row, 12, bus.getVmMin()));
    if (table.get(row, 2) != 0 || table.get(row, 3) != 0) {
      log.locate(Elements.addLoad(network, id, bus, table.get(row, 2), table.get(row, 3)), line);
    }
    if (table.get(row, 4) != 0 || table.get(row, 5) != 0) {
      log.locate(Elements.addShunt(network, id, bus, table.get(row, 4), table.get(row, 5)), line);
    }
  }

  private Optional<Bus> bus(Matrix table, int row, int column, String kind) throws InputException {
    Bus bus = buses.get(table.get(row, column));
    if (bus == null) {
      String number = Decimals.format(table.get(row, column));
      log.error(table.line(row), kind + " " + (row + 1) + ": unknown bus " + number);
    }
    return Optional.ofNullable(bus);
  }

  private void readBranch(Matrix table, int row) throws InputException {
    Optional<Bus> from = bus(table, row, 0, "branch");
    Optional<Bus> to = bus(table, row, 1, "branch");
    if (from.isEmpty() || to.isEmpty()) {
      return;
    }
    String id = Integer.toString(row + 1);
    double ratio = table.get(row, 8);
    double shift = table.get(row, 9);
    ImpedanceBranch branch;
    if (ratio == 0 && shift == 0) {
      branch = Elements.addLine(network, id, from.get(), to.get());
    } else {
      Transformer transformer = Elements.addTransformer(network, id, from.get(), to.get());
      transformer.setRatio(ratio == 0 ? 1 : ratio);
      transformer.setShift(shift);
      branch = transformer;
    }
    branch.setR(table.get(row, 2));
    branch.setX(table.get(row, 3));
    branch.setB(table.get(row, 4));
    branch.setRating(Double.isInfinite(table.get(row, 5)) ? 0 : table.get(row, 5));
    Elements.setClosed(branch, table.get(row, 10) != 0);
    log.locate(branch, table.line(row));
  }

  private void readGenerator(Matrix table, int row) throws InputException {
    Optional<Bus> bus = bus(table, row, 0, "generator");
    if (bus.isEmpty()) {
      return;
    }
    Generator generator =
        Elements.addGenerator(
            network, Integer.toString(row + 1), bus.get(), table.get(row, 1), table.get(row, 2));
    generator.setQMax(table.get(row, 3));
    generator.setQMin(table.get(row, 4));
    generator.setVoltageSetpoint(table.get(row, 5));
    generator.setBaseMva(table.get(row, 6));
    generator.setInService(table.get(row, 7) > 0);
    generator.setPMax(table.get(row, 8, generator.getPMax()));
    generator.setPMin(table.get(row, 9, generator.getPMin()));
    log.locate(generator, table.line(row));
  }

  private void readDcLines(Matrix table) throws InputException {
    for (int row = 0; row < table.rows(); row++) {
      Optional<Bus> from = bus(table, row, 0, "DC line");
      Optional<Bus> to = bus(table, row, 1, "DC line");
      if (from.isPresent() && to.isPresent()) {
        String id = "dc" + (row + 1);
        for (Load end :
            List.of(
                Elements.addLoad(
                    network, id + "-from", from.get(), table.get(row, 3), -table.get(row, 5)),
                Elements.addLoad(
                    network, id + "-to", to.get(), -delivered(table, row), -table.get(row, 6)))) {
          log.locate(end, table.line(row)).setInService(table.get(row, 2) > 0);
        }
        log.warn(
            table.line(row),
            "DC line "
                + (row + 1)
                + " is imported as a fixed load at each of its ends, which hold no voltage");
      }
    }
  }

  /** MATPOWER works PT out from PF and the losses, whatever its column says. */
  private static double delivered(Matrix table, int row) {
    double sent = table.get(row, 3);
    return table.columns() > 16
        ? sent - (table.get(row, 15) + table.get(row, 16) * sent)
        : table.get(row, 4);
  }

  private void readCosts(Matrix table) {
    List<Generator> generators = network.getGenerators();
    for (int row = 0; row < Math.min(table.rows(), generators.size()); row++) {
      boolean piecewise = table.get(row, 0) == 1;
      double count = table.get(row, 3) * (piecewise ? 2 : 1);
      if (!(count >= 0 && 4 + count <= table.columns())) {
        log.warn(table.line(row), "not imported: a cost with fewer terms than it declares");
        continue;
      }
      Generator generator = generators.get(row);
      generator.setCostModel(piecewise ? CostModel.PIECEWISE_LINEAR : CostModel.POLYNOMIAL);
      generator.setStartupCost(table.get(row, 1));
      generator.setShutdownCost(table.get(row, 2));
      for (int term = 0; term < (int) count; term++) {
        generator.getCostTerms().add(table.get(row, 4 + term));
      }
    }
    if (table.rows() > generators.size()) {
      log.warn(table.line(generators.size()), "not imported: the costs of reactive power");
    }
  }

  private void name(String field, List<? extends Element> elements) {
    if (fields.get(field) instanceof Value.Cells cells && cells.names().size() == elements.size()) {
      fields.remove(field);
      for (int i = 0; i < elements.size(); i++) {
        elements.get(i).setName(cells.names().get(i).strip());
      }
    }
  }
}
