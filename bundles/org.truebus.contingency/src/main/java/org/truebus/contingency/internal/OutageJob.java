package org.truebus.contingency.internal;

import java.util.ArrayList;
import java.util.List;
import org.truebus.contingency.Contingency;
import org.truebus.contingency.Outage;
import org.truebus.contingency.Rules;
import org.truebus.contingency.Security;
import org.truebus.contingency.Snapshot;
import org.truebus.core.plugin.Cancellation;
import org.truebus.engine.TrueBus;
import org.truebus.study.Job;

/** The outages of one case, in blocks for cores or machines. */
record OutageJob(Security security, Plan plan) implements Job<OutageJob.Block> {
  private static final int OUTAGES_IN_A_BLOCK = 32;

  record Block(List<Contingency> results) {}

  /** The case is the snapshot after the actions, which are known to have a solution. */
  record Plan(Snapshot snapshot, Rules rules, List<String> actions, List<Outage> outages)
      implements Job.Recipe {
    @Override
    public Job<?> make(TrueBus truebus) {
      Security start = Security.of(snapshot, rules);
      return new OutageJob(actions.isEmpty() ? start : start.after(actions).orElseThrow(), this);
    }
  }

  @Override
  public int blocks() {
    return (plan.outages().size() + OUTAGES_IN_A_BLOCK - 1) / OUTAGES_IN_A_BLOCK;
  }

  @Override
  public Class<Block> resultType() {
    return Block.class;
  }

  @Override
  public Block run(int block, Cancellation cancellation) {
    int first = block * OUTAGES_IN_A_BLOCK;
    List<Contingency> results = new ArrayList<>();
    for (int k = first; k < Math.min(first + OUTAGES_IN_A_BLOCK, plan.outages().size()); k++) {
      cancellation.check();
      results.add(security.check(plan.outages().get(k)));
    }
    return new Block(results);
  }

  @Override
  public Recipe recipe() {
    return plan;
  }
}
