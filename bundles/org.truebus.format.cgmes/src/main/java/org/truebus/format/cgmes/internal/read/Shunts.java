package org.truebus.format.cgmes.internal.read;

import java.util.Comparator;
import org.truebus.format.cgmes.internal.rdf.Model;
import org.truebus.format.cgmes.internal.rdf.Resource;
import org.truebus.io.InputException;
import org.truebus.model.BankBlock;
import org.truebus.model.Shunt;
import org.truebus.model.support.Banks;
import org.truebus.model.support.Elements;

/** Reads linear and non-linear banks, and equivalent shunts. */
final class Shunts {
  private final Conversion conversion;
  private final Model model;
  private final Nodes nodes;

  Shunts(Conversion conversion) {
    this.conversion = conversion;
    model = conversion.model();
    nodes = conversion.nodes();
  }

  void read() throws InputException {
    model.each(
        model.all("LinearShuntCompensator", "NonlinearShuntCompensator", "EquivalentShunt"),
        this::add);
  }

  private void add(Resource object) {
    Resource terminal = nodes.terminals(object, 1).get(0);
    double square = Math.pow(nodes.kv(terminal), 2);
    Shunt bank = Elements.addShunt(conversion.network(), object.id(), nodes.bus(terminal), 0, 0);
    conversion.attach(bank, object);
    if (object.is("EquivalentShunt")) {
      bank.setG(object.number("g", 0) * square);
      bank.setB(object.number("b", 0) * square);
      return;
    }
    double assumed = object.number("sections", object.number("normalSections", 0));
    double solved =
        model
            .referrer("SvShuntCompensatorSections", "ShuntCompensator", object)
            .map(it -> it.number("sections"))
            .orElse(assumed);
    if (Math.min(assumed, solved) < 0) {
      throw object.fault("its count of sections in service is negative; give 0 or more");
    }
    if (object.is("LinearShuntCompensator")) {
      double count =
          Math.max(Math.max(1, Math.ceil(solved)), object.number("maximumSections", assumed));
      Banks.addBlock(
          bank,
          (int) count,
          object.number("gPerSection", 0) * square,
          object.number("bPerSection") * square);
    } else {
      model
          .referring("NonlinearShuntCompensatorPoint", "NonlinearShuntCompensator", object)
          .stream()
          .sorted(Comparator.comparingDouble(point -> point.number("sectionNumber")))
          .forEach(
              point ->
                  Banks.addBlock(
                      bank, 1, point.number("g", 0) * square, point.number("b") * square));
    }
    // Some exporters write 1 to SV for any bank that is on, which its flow gives away.
    if (misfit(bank, terminal, assumed) < misfit(bank, terminal, solved)) {
      conversion.note("SV and SSH differ, and the flow in SV confirms the setting in SSH", object);
      switchIn(bank, assumed);
    } else {
      switchIn(bank, conversion.setting(object, assumed, solved));
    }
    if (Banks.sectionCount(bank) > Banks.MAX_SECTIONS) {
      conversion.note("a bank of so many sections is switched as a whole", object);
      bank.getBlocks().clear();
      bank.setSectionsInService(0);
    }
  }

  /** How far a bank with so many sections is from the flow in SV; 0 if there is none. */
  private double misfit(Shunt bank, Resource terminal, double sections) {
    switchIn(bank, sections);
    double q = -bank.getB() * Math.pow(bank.getBus().getVm(), 2);
    return model
        .referrer("SvPowerFlow", "Terminal", terminal)
        .map(flow -> Math.abs(flow.number("q", q) - q))
        .orElse(0.0);
  }

  private static void switchIn(Shunt bank, double sections) {
    double left = sections;
    bank.setG(0);
    bank.setB(0);
    for (BankBlock block : bank.getBlocks()) {
      double count = Math.min(left, block.getCount());
      bank.setG(bank.getG() + count * block.getG());
      bank.setB(bank.getB() + count * block.getB());
      left -= count;
    }
    bank.setSectionsInService((int) Math.round(sections - left));
  }
}
