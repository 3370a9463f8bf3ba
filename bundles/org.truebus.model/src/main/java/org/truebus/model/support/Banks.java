package org.truebus.model.support;

import org.truebus.model.BankBlock;
import org.truebus.model.NetworkFactory;
import org.truebus.model.Shunt;

/** The sections of capacitor and reactor banks. */
public final class Banks {
  /** The most sections that a bank may have. */
  public static final int MAX_SECTIONS = 256;

  private Banks() {}

  /** Adds equal sections, each of which consumes {@code g} MW and injects {@code b} Mvar. */
  public static BankBlock addBlock(Shunt bank, int count, double g, double b) {
    BankBlock block = NetworkFactory.eINSTANCE.createBankBlock();
    block.setCount(count);
    block.setG(g);
    block.setB(b);
    bank.getBlocks().add(block);
    return block;
  }

  /** How many sections a bank has; one if it is switched as a whole. */
  public static long sectionCount(Shunt bank) {
    return Math.max(1, bank.getBlocks().stream().mapToLong(BankBlock::getCount).sum());
  }
}
