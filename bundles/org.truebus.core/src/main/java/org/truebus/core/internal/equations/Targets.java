package org.truebus.core.internal.equations;

import java.util.Arrays;
import java.util.BitSet;
import org.truebus.core.grid.Angles;
import org.truebus.core.meter.Scan;

/**
 * What the meters in use ask of each channel: the weighted mean of their readings, and their total
 * weight. Fitting these gives the same state as fitting each meter.
 */
public final class Targets {
  /** The weight of a typical power meter, where a scan has none to go by. */
  private static final double USUAL_WEIGHT = 1e4;

  final PortLayout layout;
  final double[] value;

  /** For an exact channel, a typical weight: it keeps the gain definite, and moves no optimum. */
  final double[] weight;

  final BitSet exact = new BitSet();
  private final int[] angleChannels;
  private final int[] ammeterChannels;

  public Targets(PortLayout layout, Scan scan, BitSet inUse) {
    this.layout = layout;
    value = new double[layout.channelCount()];
    weight = new double[layout.channelCount()];
    BitSet angles = new BitSet();
    BitSet ammeters = new BitSet();
    for (int i = inUse.nextSetBit(0); i >= 0; i = inUse.nextSetBit(i + 1)) {
      int channel = layout.channel(i);
      if (scan.sigma(i) == 0) {
        exact.set(channel);
        value[channel] = scan.value(i);
      } else if (!exact.get(channel)) {
        double own = 1 / (scan.sigma(i) * scan.sigma(i));
        double gap = scan.value(i) - value[channel];
        if (layout.isAngle(channel)) {
          angles.set(channel);
          gap = Angles.wrap(gap);
        } else if (layout.kind(channel / 2) == PortLayout.Kind.CURRENT) {
          ammeters.set(channel);
        }
        value[channel] += weight[channel] == 0 ? gap : gap * own / (weight[channel] + own);
        weight[channel] += own;
      }
    }
    angleChannels = angles.stream().toArray();
    ammeterChannels = ammeters.stream().toArray();
    if (!exact.isEmpty()) {
      double typical = medianPowerWeight();
      exact.stream().forEach(channel -> weight[channel] = typical);
    }
  }

  private Targets(Targets source, int channels, int[] angleChannels, int[] ammeterChannels) {
    layout = source.layout;
    value = Arrays.copyOf(source.value, channels);
    weight = Arrays.copyOf(source.weight, channels);
    this.angleChannels = angleChannels;
    this.ammeterChannels = ammeterChannels;
  }

  private double medianPowerWeight() {
    double[] found = new double[weight.length];
    int count = 0;
    for (int channel = 0; channel < weight.length; channel++) {
      if (weight[channel] > 0 && layout.kind(channel / 2) == PortLayout.Kind.POWER) {
        found[count++] = weight[channel];
      }
    }
    Arrays.sort(found, 0, count);
    return count == 0 ? USUAL_WEIGHT : found[count / 2];
  }

  /** A copy for a linear model: no channel is an angle, and exact ones have a typical weight. */
  Targets linear() {
    return new Targets(this, value.length, new int[0], new int[0]);
  }

  /** These targets without the ammeters that have no angle meter beside them. */
  Targets withoutLoneAmmeters() {
    int[] lone = Arrays.stream(ammeterChannels).filter(c -> !isPaired(c / 2)).toArray();
    if (lone.length == 0) {
      return this;
    }
    Targets rest = new Targets(this, value.length, angleChannels, ammeterChannels);
    rest.exact.or(exact);
    Arrays.stream(lone).forEach(channel -> rest.weight[channel] = 0);
    return rest;
  }

  /** These targets, followed by some that hold further unknowns at zero with a given sigma. */
  public Targets withPriors(int count, double sigma) {
    Targets more = new Targets(this, value.length + count, angleChannels, ammeterChannels);
    more.exact.or(exact);
    Arrays.fill(more.weight, value.length, more.weight.length, 1 / (sigma * sigma));
    return more;
  }

  /** Whether both parts of a port are metered. */
  boolean isPaired(int port) {
    return weight[2 * port] > 0 && weight[2 * port + 1] > 0;
  }

  /** For each channel, the mean of one number for each of the meters that made these targets. */
  public double[] means(Scan scan, BitSet inUse, double[] byMeter) {
    double[] means = new double[value.length];
    for (int i = inUse.nextSetBit(0); i >= 0; i = inUse.nextSetBit(i + 1)) {
      int channel = layout.channel(i);
      if (scan.sigma(i) == 0) {
        means[channel] = byMeter[i];
      } else if (!exact.get(channel)) {
        means[channel] += byMeter[i] / (scan.sigma(i) * scan.sigma(i) * weight[channel]);
      }
    }
    return means;
  }

  /** The weight of each channel. The caller must not change them. */
  public double[] weights() {
    return weight;
  }

  public int exactCount() {
    return exact.cardinality();
  }

  /** Sets each channel's target minus its value. */
  void residuals(Linearization at, double[] into) {
    for (int channel = 0; channel < value.length; channel++) {
      into[channel] = value[channel] - at.values[channel];
    }
    for (int channel : angleChannels) {
      into[channel] = Angles.wrap(into[channel]);
    }
    // Noise can make an idle ammeter read below zero, which would put the optimum on a cusp.
    for (int channel : ammeterChannels) {
      into[channel] -= Math.min(0, value[channel]);
    }
  }
}
