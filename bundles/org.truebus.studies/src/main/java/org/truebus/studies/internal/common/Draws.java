package org.truebus.studies.internal.common;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.RefusalException;
import org.truebus.study.Request;

/**
 * Random numbers that depend on nothing but a seed and the keys that led to them, so that any trial
 * or any one meter can be drawn alone, on any machine.
 */
public final class Draws {
  public static final Option<String> SEED =
      Option.text("seed", "1", "A whole number on which all random errors depend");

  private final long key;
  private final SplittableRandom random;

  public Draws(long key) {
    this.key = key;
    random = new SplittableRandom(key);
  }

  /** The draws of the user's seed. */
  public static Draws of(Request request) {
    try {
      return new Draws(0).at(Long.parseLong(request.get(SEED)));
    } catch (NumberFormatException e) {
      throw new RefusalException(
          "option seed must be a whole number, not '" + request.get(SEED) + "'", e);
    }
  }

  /** An independent stream for a trial or a scan. It does not advance this one. */
  public Draws at(long number) {
    return new Draws(
        new SplittableRandom(31 * key + new SplittableRandom(number).nextLong()).nextLong());
  }

  /** An independent stream for a name. */
  public Draws at(String name) {
    Draws draws = at(name.length());
    for (int k = 0; k < name.length(); k++) {
      draws = draws.at(name.charAt(k));
    }
    return draws;
  }

  /** Uniform from 0 to 1. */
  public double share() {
    return random.nextDouble();
  }

  /** Uniform from -1 to 1. */
  public double signed() {
    return 2 * share() - 1;
  }

  /** -1 or 1. */
  public int sign() {
    return share() < 0.5 ? -1 : 1;
  }

  /** Standard normal, by Box and Muller: the JDK's own method may change between releases. */
  public double normal() {
    return Math.sqrt(-2 * StrictMath.log(1 - share())) * StrictMath.cos(2 * Math.PI * share());
  }

  /** So many of the items, each at most once, in a random order. */
  public <T> List<T> sample(List<T> items, int count) {
    List<T> rest = new ArrayList<>(items);
    for (int k = 0; k < count; k++) {
      Collections.swap(rest, k, k + (int) (share() * (rest.size() - k)));
    }
    return rest.subList(0, count);
  }
}
