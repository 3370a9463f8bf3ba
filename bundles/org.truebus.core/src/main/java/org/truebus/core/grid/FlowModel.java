package org.truebus.core.grid;

/**
 * The equations that give a network's flows from its state. Those of a {@link Topology} hold for
 * its states, meters, observability and residuals alike.
 */
public final class FlowModel {
  /** The full equations of a balanced network. */
  public static final FlowModel AC = new FlowModel(false, 0);

  /**
   * Active power and angles alone: a branch carries (θ_from − θ_to − shift) / (x · ratio), without
   * loss. A state keeps its layout, but its magnitudes and reactive powers are fixed and unknown.
   */
  public static final FlowModel DC = dc(1);

  private final boolean dc;
  private final double allowance;

  private FlowModel(boolean dc, double allowance) {
    this.dc = dc;
    this.allowance = allowance;
  }

  /** The {@link #DC} model with another {@link #allowance}. */
  public static FlowModel dc(double allowance) {
    if (!(allowance >= 0 && Double.isFinite(allowance))) {
      throw new IllegalArgumentException("the allowance must be 0 or more, not " + allowance);
    }
    return new FlowModel(true, allowance);
  }

  public boolean isDc() {
    return dc;
  }

  /**
   * How much of this model's usual error the statistics allow for: 1 on a real network, and 0 where
   * the readings follow the model exactly.
   */
  public double allowance() {
    return allowance;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof FlowModel model && dc == model.dc && allowance == model.allowance;
  }

  @Override
  public int hashCode() {
    return Boolean.hashCode(dc) + 31 * Float.hashCode((float) allowance + 0f);
  }

  @Override
  public String toString() {
    return dc ? "DC" : "AC";
  }
}
