package org.truebus.format.psse.internal;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.util.Precision;
import org.truebus.io.importer.Entry;
import org.truebus.model.BankBlock;
import org.truebus.model.Shunt;
import org.truebus.model.support.Banks;

/** Turns the blocks of a switched shunt into the sections of a bank, and back. */
final class SwitchedShunts {
  static final int BLOCKS = 8;

  /** A block has at most so many steps. */
  private static final int STEPS = 9;

  record Block(int count, double b) {}

  private SwitchedShunts() {}

  /**
   * Reactors and capacitors are never in service together, so the first section of the other sign
   * also takes out those before it.
   */
  static void addBlocks(Entry entry, Shunt bank) {
    double total = 0;
    for (Block block : blocks(entry)) {
      int count = block.count;
      if (total * block.b < 0) {
        Banks.addBlock(bank, 1, 0, block.b - total);
        total = block.b;
        count--;
      }
      if (count > 0) {
        Banks.addBlock(bank, count, 0, block.b);
        total += count * block.b;
      }
    }
    if (Banks.sectionCount(bank) > Banks.MAX_SECTIONS) {
      bank.getBlocks().clear();
    }
    bank.setSectionsInService(nearestCount(bank));
  }

  /** The blocks that give the sections of a bank; none if a switched shunt cannot hold them. */
  static List<Block> blocksOf(Shunt bank) {
    List<Block> blocks = new ArrayList<>();
    double total = 0;
    for (BankBlock block : bank.getBlocks()) {
      for (int i = 0; i < block.getCount(); i++) {
        double next = total + block.getB();
        double step = total < 0 && next > 0 ? next : block.getB();
        if (block.getG() != 0 || step * next <= 0 || total > 0 && step < 0) {
          return List.of();
        }
        addStep(blocks, step);
        total = next;
      }
    }
    return blocks.size() > BLOCKS || bank.getG() != 0 ? List.of() : blocks;
  }

  private static void addStep(List<Block> blocks, double b) {
    int last = blocks.size() - 1;
    if (last >= 0
        && blocks.get(last).count < STEPS
        && Precision.equalsWithRelativeTolerance(blocks.get(last).b, b, 1e-12)) {
      blocks.set(last, new Block(blocks.get(last).count + 1, b));
    } else {
      blocks.add(new Block(1, b));
    }
  }

  /** The list ends at the first block without steps or size. */
  private static List<Block> blocks(Entry entry) {
    List<Block> blocks = new ArrayList<>();
    for (int k = 1; k <= BLOCKS; k++) {
      Block block = new Block((int) entry.remark("n" + k, 0), entry.remark("b" + k, 0));
      if (block.count <= 0 || block.b == 0) {
        break;
      }
      if (entry.remark("s" + k, 1) != 0) {
        blocks.add(block);
      }
    }
    return blocks;
  }

  private static int nearestCount(Shunt bank) {
    int nearest = 0;
    int count = 0;
    double missing = bank.getB();
    double least = Math.abs(missing);
    for (BankBlock block : bank.getBlocks()) {
      for (int i = 0; i < block.getCount(); i++) {
        count++;
        missing -= block.getB();
        if (Math.abs(missing) < least) {
          least = Math.abs(missing);
          nearest = count;
        }
      }
    }
    return nearest;
  }
}
